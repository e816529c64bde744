#pragma once

#include <string_view>
#include <vector>

#include "analysis/datalog/syntax/parse_tree.h"
#include "analysis/datalog/syntax/preprocessing.h"
#include "analysis/datalog/syntax/shift.h"

namespace delprop {

/// The tokens and statements of a text. Scanning is cheap, so it starts afresh after each change; parsing is
/// not, so a statement with the same tokens as before is kept.
class Syntax {
 public:
  /// Reads `text`, which differs by `change` from the text of the previous call.
  void update(std::string_view text, const Change& change);

  const std::vector<Token>& tokens() const { return tokens_; }
  const std::vector<Statement>& statements() const { return statements_; }
  /// The diagnostics that belong to no one statement: on comments, components and the limits of the file.
  const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }
  const Preprocessing& preprocessing() const { return preprocessing_; }

 private:
  void read_statements(const TokenRun& code, const Change& change);
  void check_comment(std::string_view text, const Token& comment);
  void refuse(std::string message, Span span);

  StatementParser parser_;
  std::vector<Token> tokens_;
  std::vector<Statement> statements_;
  std::vector<std::uint64_t> signatures_;  ///< A hash of each statement's tokens.
  std::vector<Diagnostic> diagnostics_;
  Preprocessing preprocessing_;
  std::uint64_t last_id_ = 0;
};

}  // namespace delprop
