// A curve as the plots read it: in doubles, with the answers as a share of all.
#pragma once

#include <string>
#include <vector>

#include "engine/result.h"

namespace delprop {

class CurveView {
 public:
  explicit CurveView(const CurveResult& result);

  struct Sample {
    double removed = 0;
    double bound = 0;
  };
  /// What a cost, in the user's units, buys.
  Sample at(double cost) const;
  double cost_of(const CurvePoint& point) const;
  double share_removed(const CurvePoint& point) const;
  double last_cost() const;
  /// Whether the bound lies above the curve anywhere.
  bool has_band() const { return has_band_; }

  /// The cheapest point that meets k, or the costliest within a budget; null if there is none.
  const CurvePoint* point_for(const Goal& goal) const;
  const CurvePoint* marked() const { return result_.goal ? point_for(*result_.goal) : nullptr; }
  /// "161 deletions", "a cost of 12.5".
  std::string cost_phrase(const CurvePoint& point) const;
  std::string cost_title() const { return priced_ ? "cost" : "deletions"; }
  /// "Q has 6 answers. 2 deletions remove them all."
  std::string headline() const;
  /// What is proven of the points.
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
