#pragma once

#include <string>
#include <vector>

#include "analysis/datalog/program/catalog.h"
#include "analysis/datalog/syntax/shift.h"

namespace delprop {

/// The queries of a file, cached across edits. Each has a fingerprint of the statements that it was resolved
/// from, including those of its relations and views. After a change, a query with the same fingerprint only
/// has its spans moved.
class QuerySet {
 public:
  /// Resolves and classifies the catalog's queries, and fills in their `resolved` and `cause`. `settings` has
  /// the `delprop:` comments of each query.
  void update(const Catalog& catalog, std::vector<std::vector<Setting>> settings, const Change& change);

  std::vector<QueryEntry>& entries() { return entries_; }
  /// The diagnostics of the query with this index: its errors if it is faulty, and otherwise its verdict and
  /// any warnings on its comments.
  const std::vector<Diagnostic>& diagnostics(std::size_t query) const { return details_[query].diagnostics; }

 private:
  struct Details {
    std::uint64_t fingerprint = 0;
    std::vector<Diagnostic> diagnostics;
    std::string cause;         ///< The text that Definition::cause points to.
    std::size_t unfolded = 0;  ///< How many atoms and arguments unfolding added to the query.
  };

  std::uint64_t fingerprint_of(const Catalog& catalog, const Definition& definition,
                               const std::vector<Setting>& settings, std::size_t allowance) const;

  std::vector<QueryEntry> entries_;
  std::vector<Details> details_;
};

}  // namespace delprop
