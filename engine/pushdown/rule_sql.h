// A rule over a database's tables, as SQL again.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "analysis/model/schema.h"

namespace delprop {

/// Over the unqualified columns of its table.
std::string column_sql(const Column& column);
/// What the atom's constants ask of one row, in the same terms.
std::vector<std::string> atom_filters(const Query& query, const Atom& atom);

class RuleSql {
 public:
  /// `extra` has more expressions for some atoms of the body to yield, by the atom's place.
  RuleSql(const Query& query, const Rule& rule, std::map<std::size_t, std::vector<std::string>> extra);

  /// "FROM ... WHERE ...", with a row for each match.
  const std::string& matches() const { return matches_; }
  static std::string extra_column(std::size_t atom, std::size_t place);
  std::string term(const Term& term) const;
  std::string number(const Expression& expression) const;

 private:
  std::string condition(const Expression& expression) const;
  std::string table(const Atom& atom, const std::string& alias, const std::vector<std::string>& extra,
                    std::vector<std::string>& joins, bool binds);

  const Query& query_;
  std::map<VariableId, std::string> variables_;
  std::string matches_;
};

}  // namespace delprop
