// Edits of the query file that resolve a warning about its data. No fix is offered where it would be unsafe.
#pragma once

#include <string_view>
#include <vector>

#include "data/link/link.h"

namespace delprop::data {

class QuickFixes {
 public:
  /// `text` is the query file's text. If it is empty, no fix is offered.
  QuickFixes(const Query& query, std::string_view text) : query_(query), text_(text) {}

  /// Adds a fix that sets an option, such as "copy=true", in the link's `.input`.
  void set_option(const Link& link, const std::string& option, std::vector<Fix>& fixes) const;
  /// Adds a fix that puts the relation of `kept` in place of that of `dropped`, in every atom.
  void use_twice(const Link& kept, const Link& dropped, std::vector<Fix>& fixes) const;
  /// Adds a fix that extends the link's relation by these cells of its source.
  void take_columns(const Link& link, const std::vector<std::size_t>& cells, std::vector<Fix>& fixes) const;

 private:
  std::optional<TextEdit> option_edit(const Link& link, const std::string& option) const;
  /// Returns the spans of the relation's atoms, or none unless each is written with its name and brackets.
  std::vector<Span> atoms_of(RelationId relation) const;

  const Query& query_;
  std::string_view text_;
};

}  // namespace delprop::data
