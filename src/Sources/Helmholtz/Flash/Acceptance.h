// The test that every single-phase root must pass, and the way into the dome for those that do not.
#pragma once
#include "Sources/Helmholtz/Flash/DomeSearch.h"

namespace CoolProp::detail::helmholtz {

enum class Verdict {
    stable,
    beside_dome,  ///< stable, but so near the dome that a saturated phase may be within the snap width
    in_dome,
    unstable,
    out_of_range
};

inline bool passes(Verdict verdict) noexcept { return verdict == Verdict::stable || verdict == Verdict::beside_dome; }

/// Also raises a dp/drho that is zero but for rounding to min_stiffness.
Verdict judge(const Problem& problem, Point& point);

/// Judges a root, and makes it the answer, or else the two-phase state that it points to.
/// @return Verdict::stable if the problem has its answer
Verdict offer(const Problem& problem, DomeSearch& dome_search, Point point);

}  // namespace CoolProp::detail::helmholtz
