#pragma once

#include "algebra/Polynomial.h"

namespace invgen::sos {

inline const Polynomial x = Var{0};
inline const Polynomial y = Var{1};
inline const Polynomial z = Var{2};

} // namespace invgen::sos
