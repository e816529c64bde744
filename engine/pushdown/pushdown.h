// Solving in the database, where one sort of the gains gives the optimum. Only the rows chosen come back.
#pragma once

#include <memory>
#include <optional>

#include "solver/solver.h"

namespace delprop {

struct Pushed {
  Count answers;  ///< Every Count is in units of 10^-decimals.
  int decimals = 0;
  std::shared_ptr<const Database> database;  ///< Has just the deleted rows.
  Solution solution;
  Counts shares;  ///< What each deleted row removes.
  Curve curve;
};

/// The options have the open connection. These give nothing if the query is not of that kind, or has no
/// answers or a negative term, which the solver explains. They throw Fault or Stopped.
std::optional<Pushed> solve_in_database(const Query& query, const Goal& goal, LoadOptions options,
                                        const Control& control);
std::optional<Pushed> curve_in_database(const Query& query, LoadOptions options, const Control& control);

}  // namespace delprop
