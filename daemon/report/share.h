#pragma once

#include "base/count.h"

namespace delprop {

/// The fraction part / whole, for counts of any size, computed with 60 binary places. It is 0 or 1 only when
/// it is exactly so, except that it is 0 if `whole` is 0.
inline long double share_of(const Count& part, const Count& whole) {
  if (part == 0 || whole == 0) return 0;
  const Count scaled = (part << 60) / whole;
  return scaled == 0 ? 0x1p-61L : scaled.convert_to<long double>() * 0x1p-60L;
}

}  // namespace delprop
