// Chooses the basis for a complete enumeration.
#pragma once

#include "box.h"

namespace colred::COLRED_WIDTH {

struct BoxBasis {
  Matrix<> transform;
  std::vector<double> origin;  // Babai's point, in the new basis
};

enum class Strength {
  kNone,  // only the origin moves
  kLll,
  kBkz,  // as far as the estimated cost of the search repays, within the effort
  kKz,
};

// `effort` is in seconds, as the cost model counts them. With `any_point`, the first basis whose
// nearest point is in the box wins.
BoxBasis reduce_box(const Box& box, Strength strength, double effort, bool any_point, uint64_t seed,
                    Pacer& pacer);

}  // namespace colred::COLRED_WIDTH
