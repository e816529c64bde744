#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "analysis/datalog/program/catalog.h"
#include "analysis/datalog/syntax/shift.h"

namespace delprop {

/// The queries of a file. Each has a fingerprint of the statements that it was worked out from, those of its
/// relations and views too; after a change, a query with the same fingerprint only has its spans moved.
class QuerySet {
 public:
  /// Fills in `resolved` and `cause` of the catalog's queries, and poses each with its settings.
  void update(const Catalog& catalog, std::vector<std::vector<Setting>> settings, const Change& change);

  std::vector<QueryEntry>& entries() { return entries_; }
  /// The query's errors, or else its verdict.
  const std::vector<Diagnostic>& diagnostics(std::size_t query) const { return details_[query].diagnostics; }

 private:
  struct Details {
    std::uint64_t fingerprint = 0;
    std::vector<Diagnostic> diagnostics;
    std::string cause;
    std::size_t unfolded = 0;
  };

  std::uint64_t fingerprint_of(const Catalog& catalog, const Definition& definition,
                               const std::vector<Setting>& settings, std::size_t allowance) const;

  std::vector<QueryEntry> entries_;
  std::vector<Details> details_;
};

/// The views that the query's rules use directly, with repeats.
std::vector<const Definition*> views_used(const Catalog& catalog, const Definition& query);

}  // namespace delprop
