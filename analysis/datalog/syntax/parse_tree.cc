#include "analysis/datalog/syntax/parse_tree.h"

#include <algorithm>

#include "grammar/datalog.h"

namespace delprop {
namespace {

/// The text to give to tree-sitter: the tokens at their offsets, with comments and the contents of strings
/// blanked and modulo's `%` written as `*`. So the parser cannot take for a comment or a string anything that
/// the scanner did not.
std::string bare_text(const TokenRun& tokens) {
  const Span whole = tokens.span();
  std::string text(whole.end - whole.begin, ' ');
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    const std::string_view token = tokens.text(i);
    const std::size_t at = tokens[i].span.begin - whole.begin;
    if (tokens.is(i, TokenKind::String)) {
      text[at] = text[at + token.size() - 1] = '"';
    } else {
      std::ranges::copy(token == "%" ? "*" : token, &text[at]);
    }
  }
  if (tokens.text(0) == ".comp") text += '}';
  return text;
}

/// Parses the text, giving up soon after its first error, because tree-sitter's error recovery takes
/// quadratic time at worst. The text is fed in pieces, and is cut off once recovery has taken more steps than
/// it does on the dead ends of a valid statement.
TSTree* parse_to_first_error(TSParser* parser, std::string_view text) {
  struct Feed {
    std::string_view text;
    unsigned first_step = tree_sitter_datalog_recovery_steps();
    std::size_t served = 0;
  } feed{text};
  const auto read = [](void* payload, std::uint32_t offset, TSPoint /*point*/, std::uint32_t* size) {
    constexpr std::size_t kPieceBytes = 256;
    constexpr unsigned kMaxRecoverySteps = 500;
    Feed& own = *static_cast<Feed*>(payload);
    if (tree_sitter_datalog_recovery_steps() - own.first_step > kMaxRecoverySteps)
      own.text = own.text.substr(0, own.served);
    const std::string_view piece =
        own.text.substr(std::min<std::size_t>(offset, own.text.size()), kPieceBytes);
    own.served = std::max(own.served, offset + piece.size());
    *size = static_cast<std::uint32_t>(piece.size());
    return piece.data();
  };
  return ts_parser_parse(parser, nullptr, {&feed, read, TSInputEncodingUTF8});
}

/// Walks a tree-sitter tree of the statement at `whole`, and gives spans as offsets into the whole file.
class Cursor {
 public:
  Cursor(TSNode root, Span whole) : cursor_(ts_tree_cursor_new(root)), whole_(whole) {}
  Cursor(const Cursor&) = delete;
  Cursor& operator=(const Cursor&) = delete;
  ~Cursor() { ts_tree_cursor_delete(&cursor_); }

  Span span_of(TSNode node) const {
    return {std::min(whole_.end, whole_.begin + ts_node_start_byte(node)),
            std::min(whole_.end, whole_.begin + ts_node_end_byte(node))};
  }

  Span first_error() {
    for (bool more = true; more;) {
      const TSNode node = ts_tree_cursor_current_node(&cursor_);
      if (ts_node_is_missing(node) || std::string_view(ts_node_type(node)) == "ERROR") return span_of(node);
      more = ts_node_has_error(node) ? ts_tree_cursor_goto_first_child(&cursor_)
                                     : ts_tree_cursor_goto_next_sibling(&cursor_);
    }
    return span_of(ts_tree_cursor_current_node(&cursor_));
  }

  std::vector<ParseNode> list_nodes() {
    std::vector<ParseNode> nodes;
    std::vector<std::size_t> ancestors;
    while (true) {
      const TSNode node = ts_tree_cursor_current_node(&cursor_);
      const char* field = ts_tree_cursor_current_field_name(&cursor_);
      if (field != nullptr || ts_node_is_named(node)) {
        nodes.push_back({ts_node_type(node), field != nullptr ? field : "", span_of(node)});
        if (ts_tree_cursor_goto_first_child(&cursor_)) {
          ancestors.push_back(nodes.size() - 1);
          continue;
        }
      }
      while (!ts_tree_cursor_goto_next_sibling(&cursor_)) {
        if (!ts_tree_cursor_goto_parent(&cursor_)) return nodes;
        nodes[ancestors.back()].size = static_cast<std::uint32_t>(nodes.size() - ancestors.back());
        ancestors.pop_back();
      }
    }
  }

 private:
  TSTreeCursor cursor_;
  Span whole_;
};

}  // namespace

std::vector<const ParseNode*> ParseNode::children(std::string_view wanted_field) const {
  std::vector<const ParseNode*> found;
  for (const ParseNode* node = this + 1; node != this + size; node += node->size) {
    if (wanted_field == node->field) found.push_back(node);
  }
  return found;
}

const ParseNode* ParseNode::child(std::string_view wanted_field) const {
  for (const ParseNode* node = this + 1; node != this + size; node += node->size) {
    if (wanted_field == node->field) return node;
  }
  return nullptr;
}

StatementParser::StatementParser() : parser_(ts_parser_new(), ts_parser_delete) {
  ts_parser_set_language(parser_.get(), tree_sitter_datalog());
}

ParseTree StatementParser::parse(const TokenRun& tokens) {
  const std::string text = bare_text(tokens);
  const std::unique_ptr<TSTree, void (*)(TSTree*)> tree(parse_to_first_error(parser_.get(), text),
                                                        ts_tree_delete);
  const TSNode root = ts_tree_root_node(tree.get());
  Cursor whole(root, tokens.span());
  const std::uint32_t statements = ts_node_named_child_count(root);
  if (statements > 1 && !ts_node_has_error(ts_node_named_child(root, 0))) {
    return {.error = whole.span_of(ts_node_named_child(root, 1))};
  }
  if (statements == 0 || ts_node_has_error(root)) return {.error = whole.first_error()};
  return {.nodes = Cursor(ts_node_named_child(root, 0), tokens.span()).list_nodes()};
}

}  // namespace delprop
