// Edits of the query file that settle a warning about its data. Each is empty where it cannot be made safely.
#pragma once

#include <string_view>
#include <vector>

#include "data/link/link.h"

namespace delprop::data {

class QuickFixes {
 public:
  /// There are none without the text of the query's file.
  QuickFixes(const Query& query, std::string_view text) : query_(query), text_(text) {}

  /// `option` is such as "copy=true".
  void set_option(const Link& link, const std::string& option, std::vector<Fix>& fixes) const;
  /// Puts the relation of `kept` in place of that of `dropped`.
  void use_twice(const Link& kept, const Link& dropped, std::vector<Fix>& fixes) const;
  void take_columns(const Link& link, const std::vector<std::size_t>& cells, std::vector<Fix>& fixes) const;

 private:
  std::optional<TextEdit> option_edit(const Link& link, const std::string& option) const;
  /// Empty unless each atom of the relation is written with its name and brackets.
  std::vector<Span> atoms_of(RelationId relation) const;

  const Query& query_;
  std::string_view text_;
};

}  // namespace delprop::data
