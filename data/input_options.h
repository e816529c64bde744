#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "analysis/model/query.h"
#include "base/fault.h"
#include "data/text/dates.h"
#include "data/text/numbers.h"

namespace delprop::data {

/// A fault in linking a relation to its source, with the code that the editor shows it under.
class LinkFault : public Fault {
 public:
  LinkFault(const char* code, const std::string& message, Span span)
      : Fault(message, {.span = span}), code_(code) {}
  const char* code() const { return code_; }

 private:
  const char* code_;
};

/// The options of one `.input`, checked.
struct InputOptions {
  std::optional<std::string> filename;
  bool is_database = false;  ///< `filename` is the path or the address of a database.
  std::optional<std::string> table;
  std::optional<std::string> delimiter;
  std::optional<bool> headers;
  std::optional<std::vector<std::string>> columns;
  std::optional<bool> quoting;
  bool comments = true;
  std::optional<std::string> encoding;
  std::optional<std::string> null;
  std::optional<std::string> cost_column;
  std::optional<std::string> protected_column;
  bool is_protected = false;
  bool is_copy = false;
  bool is_distinct = false;
  std::optional<DecimalMark> decimal_mark;
  std::optional<DateOrder> date_order;
  std::size_t skip = 0;
  std::optional<std::size_t> footer;
  bool backslash = false;

  Span span;
  std::map<std::string, Span> spans;  ///< The span of each option, by its key in lower case.

  /// The span of the option if it was given, and else that of the directive.
  Span span_of(const std::string& key) const { return spans.contains(key) ? spans.at(key) : span; }
};

/// Checks the options of an `.input`, or throws LinkFault. Soufflé's `compress` is ignored, since gzip is
/// detected.
InputOptions parse_options(const Input& input);
/// The options of each table that these texts of `--input` name. Throws LinkFault.
std::map<std::string, InputOptions> parse_inputs(const std::vector<std::string>& texts);

/// Checks one option and stores it in `options`. Throws LinkFault.
void set_option(InputOptions& options, const InputOption& option);

/// Reads a column's number or a count of lines. Returns nothing unless the text is digits that fit in 32
/// bits.
std::optional<std::size_t> parse_index(const std::string& text);

}  // namespace delprop::data
