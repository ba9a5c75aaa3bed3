#include "Numerics/CubicRows.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "CoolProp/svd/Hermite1D.h"
#include "CoolProp/svd/Slopes.h"

namespace CoolProp::region::detail {
namespace {

/// The index holds a cell's number in 16 bits. Fitting stops short of that, to leave room for the cells that cross
/// what is left.
constexpr std::size_t max_cells = 0xffff, max_fitted_cells = 60000;
/// Narrower rows would overflow bins_per_x.
constexpr double min_range = 1e-12;

// The step control. Every cell is checked, so these decide only how many cells there are and how long the fit takes.
/// Relative to |x|, or to 1. In a narrower cell, rounding leaves a secant fewer than nine digits.
constexpr double min_cell_width = 1e-7;
constexpr double first_step_share = 0.25;
/// As in the usual control of Runge-Kutta steps: aim a little below the tolerance, and change by bounded factors.
constexpr double step_safety = 0.96, min_step_factor = 0.1, max_step_factor = 3;
/// The last cell of a stretch may be this much wider than the step, so that no sliver is left.
constexpr double last_cell_stretch = 1.05;
/// A rejected cell shrinks at least this much, and is kept when it is within the slack of the narrowest allowed. The
/// slack exceeds the last cell's stretch, or the same cell could be tried for ever.
constexpr double max_retry_factor = 0.9, bad_cell_slack = 1.1;
static_assert(bad_cell_slack > last_cell_stretch && max_retry_factor * last_cell_stretch < 1);
/// From one bad cell to the next. A bad stretch is overshot by a quarter of its length at most.
constexpr double bad_cell_growth = 1.25;

/// In tolerances. The first only keeps an exact fit from dividing by zero, and the second halves a cell.
constexpr double negligible_error = 1e-9, error_if_inaccurate = 16;

/// The error of a Hermite cubic goes with the fourth power of its width.
double step_factor(double error) {
    return std::clamp(step_safety / std::sqrt(std::sqrt(error + negligible_error)), min_step_factor, max_step_factor);
}

std::array<double, 4> cubic(double width, const CubicRows::Knot& left, const CubicRows::Knot& right, std::size_t lane) {
    return svd::detail::hermite_powers(width, left.value[lane], left.slope[lane], right.value[lane], right.slope[lane]);
}

/// The worst error of the cell [low, high], in tolerances. Adds the lanes that exceed theirs to `inaccurate`.
double cell_error(const CubicRows::Stretch& stretch, double low, double high, const CubicRows::Knot& left,
                  const CubicRows::Knot& right, unsigned& inaccurate) {
    double worst = inaccurate != 0 ? error_if_inaccurate : 0;
    for (const double share : {0.25, 0.5, 0.75}) {
        const double x = low + share * (high - low), t = x - low;
        const CubicRows::Knot exact = stretch.knot(x);
        for (std::size_t lane = 0; lane < stretch.lanes; ++lane) {
            if ((inaccurate >> lane & 1) != 0) continue;
            const std::array<double, 4> c = cubic(high - low, left, right, lane);
            const double error =
                std::abs(c[0] + t * (c[1] + t * (c[2] + t * c[3])) - exact.value[lane]) / exact.tolerance[lane];
            worst = std::max(worst, error);
            if (!(error <= 1)) inaccurate |= 1U << lane;
        }
    }
    return worst;
}

}  // namespace

CubicRows::CubicRows(const std::vector<Stretch>& stretches, std::size_t width) : width_(width) {
    starts_.push_back(stretches.empty() ? 0 : stretches.front().low);
    for (const Stretch& stretch : stretches) {
        if (stretch.low > starts_.back()) add_cell(stretch.low, 0);
        add_stretch(stretch, (stretches.back().high - stretches.front().low) / bin_count);
    }
    if (tags_.empty()) add_cell(starts_.back() + 1, 0);
    fill_bins();
}

CubicRows::CubicRows(std::vector<double> starts, CoolProp::detail::AlignedVector<double> rows,
                     std::vector<std::uint64_t> tags)
    : starts_(std::move(starts)), rows_(std::move(rows)), tags_(std::move(tags)) {
    svd::detail::check_knots(starts_, "The cell list");
    const std::size_t cells = starts_.size() - 1;
    width_ = rows_.size() / (powers * cells);
    const bool in_range = low() > -max_coordinate && high() < max_coordinate && high() - low() > min_range;
    if (!in_range || cells > max_cells || tags_.size() != cells || (width_ != narrow && width_ != max_lanes) ||
        rows_.size() != powers * width_ * cells) {
        throw std::invalid_argument("The rows of cubics do not match their cells.");
    }
    fill_bins();
}

/// Appends a cell with no lane in use, or widens the last one if both have the tag 0.
void CubicRows::add_cell(double high, std::uint64_t tag) {
    if (tag == 0 && !tags_.empty() && tags_.back() == 0) {
        starts_.back() = high;
        return;
    }
    starts_.push_back(high);
    tags_.push_back(tag);
    rows_.insert(rows_.end(), width_, unused);
    rows_.insert(rows_.end(), (powers - 1) * width_, 0.0);
}

/// Marches with a step control like an ODE solver's. Where the functions are inaccurate or too curved even for the
/// narrowest cell, it takes ever wider cells, whose tags say so, until it is past them.
void CubicRows::add_stretch(const Stretch& stretch, double bin_width) {
    const double narrowest = min_cell_width * std::max(1.0, std::abs(stretch.low));
    double low = std::max(stretch.low, starts_.back()), step = (stretch.high - low) * first_step_share;
    double bad_cell_width = narrowest;
    while (low < stretch.high) {
        const double high = cell_end(low, step, stretch.high, bin_width), width = high - low;
        const Knot left = stretch.knot(low), right = stretch.knot(high);
        unsigned inaccurate = tags_.size() < max_fitted_cells ? stretch.inaccurate(low, high) : ~0U;
        const double factor = step_factor(cell_error(stretch, low, high, left, right, inaccurate));
        if (inaccurate != 0 && width > bad_cell_slack * bad_cell_width) {
            step = std::max(width * std::min(factor, max_retry_factor), bad_cell_width);
            continue;
        }
        add_cell(high, stretch.tag(inaccurate));
        if (tags_.back() != 0) fill_last_row(stretch.lanes, width, left, right);
        low = high;
        bad_cell_width = inaccurate != 0 ? bad_cell_growth * bad_cell_width : narrowest;
        step = inaccurate != 0 ? bad_cell_width : std::max(width * factor, narrowest);
    }
}

/// About `step` after `low`: on a line of the index, unless that would halve the cell.
double CubicRows::cell_end(double low, double step, double stretch_end, double bin_width) const noexcept {
    if (low + last_cell_stretch * step >= stretch_end) return stretch_end;
    const double line = starts_[0] + std::floor((low + step - starts_[0]) / bin_width) * bin_width;
    return line > low + 0.5 * step ? line : low + step;
}

void CubicRows::fill_last_row(std::size_t lanes, double width, const Knot& left, const Knot& right) {
    double* row = &rows_[rows_.size() - powers * width_];
    for (std::size_t lane = 0; lane < lanes; ++lane) {
        const std::array<double, powers> c = cubic(width, left, right, lane);
        for (std::size_t power = 0; power < powers; ++power) row[power * width_ + lane] = c[power];
    }
}

std::pair<std::size_t, std::size_t> CubicRows::cells_between(double from, double to) const noexcept {
    from = std::max(from, low());
    if (!covers(from)) return {0, 0};
    const std::size_t first = cell_of(from);
    return {first, std::lower_bound(starts_.begin() + first, starts_.end() - 1, to) - starts_.begin()};
}

void CubicRows::fill_bins() {
    bins_per_x_ = bin_count / (high() - low());
    bins_.resize(bin_count + 1);
    std::size_t cell = 0;
    for (std::size_t bin = 0; bin <= bin_count; ++bin) {
        // A cell that starts on the bin's upper line, to rounding, does not reach into it.
        const double end = low() + static_cast<double>(bin + 1) / bins_per_x_ - slack;
        while (cell + 2 < starts_.size() && starts_[cell + 1] < end) ++cell;
        bins_[bin] = static_cast<std::uint16_t>(cell);
    }
}

}  // namespace CoolProp::region::detail
