#include "Catch.h"
#include "CoolProp/sbtl/State.h"
#include "Numerics/Roots.h"

using namespace CoolProp::sbtl;

TEST_CASE("The lever rule inverts itself", "[state]") {
    const Saturation ends{{400, 937.5, 2.458e5, 5.33e5, 1601}, {400, 1.369, 2.458e5, 2.716e6, 7058}};
    const State state = mix(ends, 0.25);
    CHECK_THAT(state.point.h, WithinRel(0.75 * 5.33e5 + 0.25 * 2.716e6, 1e-15));
    for (const Var var : {Var::D, Var::H, Var::S, Var::U}) {
        CHECK_THAT(quality(ends, var, state[var]), WithinAbs(0.25, 1e-14));
    }
    CHECK(mix(ends, 1).point.rho == 1.369);
}

TEST_CASE("root_or_closest reaches rounding error, and takes the nearer end without a bracket", "[state]") {
    using CoolProp::detail::root_or_closest;
    CHECK_THAT(root_or_closest([](double x) { return x * x - 2; }, 2, 0), WithinRel(std::sqrt(2.0), 1e-15));
    CHECK(root_or_closest([](double x) { return x + 1; }, 0, 1) == 0);
}
