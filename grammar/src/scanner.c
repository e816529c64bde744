// Keeps a half-typed statement from swallowing the rule on the next line. A name that starts a line and is
// followed by arguments and `:-` gets a token of its own, which only a rule's head accepts; so the parser
// gives up on the unfinished statement at that point, and starts afresh.
#include <stdbool.h>

#include "tree_sitter/parser.h"

enum { HEAD_NAME };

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

static bool skip_to_new_line(TSLexer *lexer) {
  bool found = false;
  while (is_blank(lexer->lookahead) || is_line_end(lexer->lookahead)) {
    found |= is_line_end(lexer->lookahead);
    lexer->advance(lexer, true);
  }
  return found;
}

static bool take_name(TSLexer *lexer) {
  if (!is_letter(lexer->lookahead)) return false;
  while (is_letter(lexer->lookahead) || (lexer->lookahead >= '0' && lexer->lookahead <= '9')) {
    lexer->advance(lexer, false);
  }
  lexer->mark_end(lexer);
  return true;
}

static bool pass_arguments(TSLexer *lexer) {
  if (lexer->lookahead != '(') return false;
  int depth = 0;
  do {
    if (lexer->eof(lexer) || is_line_end(lexer->lookahead)) return false;
    depth += (lexer->lookahead == '(') - (lexer->lookahead == ')');
    lexer->advance(lexer, false);
  } while (depth > 0);
  return true;
}

static bool pass_neck(TSLexer *lexer) {
  while (is_blank(lexer->lookahead)) lexer->advance(lexer, false);
  if (lexer->lookahead != ':') return lexer->lookahead == 0x2190;  // A left arrow.
  lexer->advance(lexer, false);
  return lexer->lookahead == '-';
}

bool tree_sitter_datalog_external_scanner_scan(void *payload, TSLexer *lexer, const bool *valid_symbols) {
  (void)payload;
  (void)valid_symbols;
  lexer->result_symbol = HEAD_NAME;
  return skip_to_new_line(lexer) && take_name(lexer) && pass_arguments(lexer) && pass_neck(lexer);
}

// The scanner has no state.

void *tree_sitter_datalog_external_scanner_create(void) {
  return NULL;
}

void tree_sitter_datalog_external_scanner_destroy(void *payload) {
  (void)payload;
}

unsigned tree_sitter_datalog_external_scanner_serialize(void *payload, char *buffer) {
  (void)payload;
  (void)buffer;
  return 0;
}

void tree_sitter_datalog_external_scanner_deserialize(void *payload, const char *buffer, unsigned length) {
  (void)payload;
  (void)buffer;
  (void)length;
}
