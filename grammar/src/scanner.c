// Keeps a half-typed statement from swallowing the next one. Before a line that begins a rule or a directive,
// the scanner gives empty `unfinished` tokens, which the grammar takes for whatever is missing. Where it
// takes none, the head's name is a token that only a head accepts, so that error recovery starts afresh
// there.
//
// It also tells modulo from a comment: `%` is modulo only on the line of the value before it.
#include <stdbool.h>

#include "tree_sitter/parser.h"

enum { HEAD_NAME, UNFINISHED, MODULO };

#ifdef DATALOG_COUNTS_RECOVERY
static _Thread_local unsigned recovery_steps;

unsigned tree_sitter_datalog_recovery_steps(void) {
  return recovery_steps;
}
#endif

static bool is_blank(int32_t code) {
  return code == ' ' || code == '\t';
}

static bool is_line_end(int32_t code) {
  return code == '\n' || code == '\r';
}

static bool is_letter(int32_t code) {
  return (code >= 'a' && code <= 'z') || (code >= 'A' && code <= 'Z') || code == '_' ||
         (code >= 0xC0 && code < 0x2000) || (code >= 0x3040 && code < 0xD800);
}

static bool take_modulo(TSLexer* lexer) {
  lexer->result_symbol = MODULO;
  lexer->advance(lexer, false);
  lexer->mark_end(lexer);
  return true;
}

static bool skip_to_new_line(TSLexer* lexer) {
  bool found = false;
  while (is_blank(lexer->lookahead) || is_line_end(lexer->lookahead)) {
    found |= is_line_end(lexer->lookahead);
    lexer->advance(lexer, true);
  }
  return found;
}

static bool pass_name(TSLexer* lexer) {
  if (!is_letter(lexer->lookahead)) return false;
  while (is_letter(lexer->lookahead) || (lexer->lookahead >= '0' && lexer->lookahead <= '9')) {
    lexer->advance(lexer, false);
  }
  return true;
}

static bool pass_arguments(TSLexer* lexer) {
  if (lexer->lookahead != '(') return false;
  int depth = 0;
  do {
    if (lexer->eof(lexer) || is_line_end(lexer->lookahead)) return false;
    depth += (lexer->lookahead == '(') - (lexer->lookahead == ')');
    lexer->advance(lexer, false);
  } while (depth > 0);
  return true;
}

static bool pass_neck(TSLexer* lexer) {
  while (is_blank(lexer->lookahead)) lexer->advance(lexer, false);
  if (lexer->lookahead != ':') return lexer->lookahead == 0x2190;  // A left arrow.
  lexer->advance(lexer, false);
  return lexer->lookahead == '-';
}

bool tree_sitter_datalog_external_scanner_scan(void* payload, TSLexer* lexer, const bool* valid_symbols) {
  (void)payload;
  const bool recovering = valid_symbols[UNFINISHED] && valid_symbols[HEAD_NAME];  // Then all are valid.
#ifdef DATALOG_COUNTS_RECOVERY
  recovery_steps += recovering;
#endif
  // A head may come only where the statement before it is whole.
  const bool unfinished = valid_symbols[UNFINISHED] && !valid_symbols[HEAD_NAME];
  lexer->result_symbol = unfinished ? UNFINISHED : HEAD_NAME;
  lexer->mark_end(lexer);
  while (is_blank(lexer->lookahead)) lexer->advance(lexer, true);
  if (lexer->lookahead == '%') return valid_symbols[MODULO] && !recovering && take_modulo(lexer);
  if (!skip_to_new_line(lexer)) return false;
  if (unfinished && lexer->lookahead == '.') {
    lexer->advance(lexer, false);
    return is_letter(lexer->lookahead);
  }
  if (!pass_name(lexer)) return false;
  if (!unfinished) lexer->mark_end(lexer);
  return pass_arguments(lexer) && pass_neck(lexer);
}

// The scanner has no state.

void* tree_sitter_datalog_external_scanner_create(void) {
  return NULL;
}

void tree_sitter_datalog_external_scanner_destroy(void* payload) {
  (void)payload;
}

unsigned tree_sitter_datalog_external_scanner_serialize(void* payload, char* buffer) {
  (void)payload;
  (void)buffer;
  return 0;
}

void tree_sitter_datalog_external_scanner_deserialize(void* payload, const char* buffer, unsigned length) {
  (void)payload;
  (void)buffer;
  (void)length;
}
