// The grammar by itself, as an editor runs it.
#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <memory>
#include <string>
#include <utility>

#include "grammar/datalog.h"

namespace delprop {

inline std::string read_grammar_file(const std::filesystem::path& path) {
  std::ifstream file(DELPROP_GRAMMAR / path);
  return {std::istreambuf_iterator<char>(file), {}};
}

class Parsed {
 public:
  explicit Parsed(std::string text) : text_(std::move(text)) {
    const std::unique_ptr<TSParser, void (*)(TSParser*)> parser(ts_parser_new(), ts_parser_delete);
    ts_parser_set_language(parser.get(), tree_sitter_datalog());
    tree_.reset(ts_parser_parse_string(parser.get(), nullptr, text_.data(), text_.size()));
  }

  TSNode root() const { return ts_tree_root_node(tree_.get()); }

  std::string text_of(TSNode node) const {
    return text_.substr(ts_node_start_byte(node), ts_node_end_byte(node) - ts_node_start_byte(node));
  }

  std::string s_expression() const {
    return std::unique_ptr<char, void (*)(void*)>(ts_node_string(root()), std::free).get();
  }

 private:
  std::string text_;
  std::unique_ptr<TSTree, void (*)(TSTree*)> tree_{nullptr, ts_tree_delete};
};

}  // namespace delprop
