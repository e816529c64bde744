// A curve as the plots read it: in doubles, with the answers as a share of all.
#pragma once

#include <string>
#include <vector>

#include "engine/result.h"

namespace delprop {

class CurveView {
 public:
  explicit CurveView(const CurveResult& result);

  /// What a cost removes, and the bound on what it could remove. Both are shares of the whole, from 0 to 1.
  struct Sample {
    double removed = 0;
    double bound = 0;
  };
  /// The curve's value at a cost, which is in the user's units.
  Sample at(double cost) const;
  double cost_of(const CurvePoint& point) const;
  double share_removed(const CurvePoint& point) const;
  double last_cost() const;
  /// Whether the bound lies above the curve anywhere.
  bool has_band() const { return has_band_; }

  /// The cheapest point that meets k, or the costliest within a budget; null if there is none.
  const CurvePoint* point_for(const Goal& goal) const;
  /// The point for the result's own k or budget; null if there is none.
  const CurvePoint* marked() const { return result_.goal ? point_for(*result_.goal) : nullptr; }
  /// A point's cost in words: "161 deletions", or "a cost of 12.5".
  std::string cost_phrase(const CurvePoint& point) const;
  std::string cost_title() const { return priced_ ? "cost" : "deletions"; }
  /// The report's opening: "Q has 6 answers. With 2 deletions, all are gone."
  std::string headline() const;
  /// A sentence on how many of the points are proven optimal.
  std::string quality() const;

 private:
  const CurveResult& result_;
  const std::vector<CurvePoint>& points_;
  const Count& answers_;
  int decimals_;
  bool priced_;
  bool has_band_;
};

}  // namespace delprop
