#include "Numerics/Roots.h"

#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <utility>

namespace CoolProp::detail {

double find_root(const std::function<double(double)>& f, double low, double high, double f_low, double f_high) {
    if (high < low) {
        std::swap(low, high);
        std::swap(f_low, f_high);
    }
    const bool bracketed = (f_low < 0 && f_high > 0) || (f_low > 0 && f_high < 0);
    if (!bracketed || low == high) return std::abs(f_low) <= std::abs(f_high) ? low : high;

    // The second term ends the search for a root at zero, where no relative width is ever reached.
    const double floor = 1e-19 * (high - low);
    const auto narrow = [floor](double a, double b) { return std::abs(b - a) <= 5e-16 * std::abs(a) + floor; };
    boost::uintmax_t budget = 200;
    const auto [a, b] = boost::math::tools::toms748_solve(std::cref(f), low, high, f_low, f_high, narrow, budget);
    return a + 0.5 * (b - a);
}

}  // namespace CoolProp::detail
