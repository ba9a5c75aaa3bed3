#include "Numerics/Roots.h"

#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <cstdint>
#include <functional>
#include <limits>
#include <utility>

namespace CoolProp::detail {
namespace {

/// Bisection alone narrows a bracket to min_width_share in 63 steps, and TOMS 748 seldom needs more than three
/// evaluations for each halving.
constexpr std::uintmax_t max_evaluations = 200;
/// A bracket this narrow, relatively, spans two to four doubles.
constexpr double min_relative_width = 5e-16;
/// Of the first bracket. It ends the search for a root at zero, where no relative width is ever reached.
constexpr double min_width_share = 1e-19;

struct Search {
    double best;
    bool is_root;
};

Search search(const ScalarFunction& f, double low, double high, double f_low, double f_high) {
    if (high < low) {
        std::swap(low, high);
        std::swap(f_low, f_high);
    }
    const bool bracketed = (f_low < 0 && f_high > 0) || (f_low > 0 && f_high < 0);
    if (!bracketed || low == high)
        return {std::abs(f_low) <= std::abs(f_high) ? low : high, bracketed || f_low == 0 || f_high == 0};

    const double floor = min_width_share * (high - low);
    const auto narrow = [floor](double a, double b) {
        return std::abs(b - a) <= min_relative_width * std::abs(a) + floor;
    };
    std::uintmax_t budget = max_evaluations;
    const auto [a, b] = boost::math::tools::toms748_solve(std::cref(f), low, high, f_low, f_high, narrow, budget);
    return {a + 0.5 * (b - a), narrow(a, b)};
}

}  // namespace

std::optional<double> find_root(const ScalarFunction& f, double low, double high, double f_low, double f_high) {
    const Search found = search(f, low, high, f_low, f_high);
    return found.is_root ? std::optional(found.best) : std::nullopt;
}

double root_or_closest(const ScalarFunction& f, double low, double high, double f_low, double f_high) {
    return search(f, low, high, f_low, f_high).best;
}

double find_minimum(const ScalarFunction& f, double low, double high) {
    // Boost's tolerance is relative to the abscissa, so it searches the unit interval.
    const auto at = [=](double share) { return low + share * (high - low); };
    const auto on_unit_interval = [&](double share) { return f(at(share)); };
    return at(boost::math::tools::brent_find_minima(on_unit_interval, 0.0, 1.0, std::numeric_limits<double>::digits / 2)
                  .first);
}

}  // namespace CoolProp::detail
