#include "Numerics/CubicRows.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "CoolProp/svd/Hermite1D.h"
#include "CoolProp/svd/Slopes.h"

namespace CoolProp::region::detail {
namespace {

constexpr std::size_t most_cells = 60000;

std::array<double, 4> cubic(double width, const CubicRows::Knot& left, const CubicRows::Knot& right, std::size_t lane) {
    return svd::detail::hermite_powers(width, left.value[lane], left.slope[lane], right.value[lane], right.slope[lane]);
}

/// The worst error of the cell [low, high], in tolerances. Adds the lanes that exceed theirs to `rough`.
double cell_error(const CubicRows::Stretch& stretch, double low, double high, const CubicRows::Knot& left,
                  const CubicRows::Knot& right, unsigned& rough) {
    double worst = rough != 0 ? 16 : 0;
    for (const double share : {0.25, 0.5, 0.75}) {
        const double x = low + share * (high - low), t = x - low;
        const CubicRows::Knot exact = stretch.knot(x);
        for (std::size_t lane = 0; lane < stretch.lanes; ++lane) {
            if ((rough >> lane & 1) != 0) continue;
            const std::array<double, 4> c = cubic(high - low, left, right, lane);
            const double error =
                std::abs(c[0] + t * (c[1] + t * (c[2] + t * c[3])) - exact.value[lane]) / exact.tolerance[lane];
            worst = std::max(worst, error);
            if (!(error <= 1)) rough |= 1U << lane;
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
    width_ = rows_.size() / (4 * cells);
    const bool tame = low() > -1e9 && high() < 1e9 && high() - low() > 1e-12;
    if (!tame || cells > 0xffff || tags_.size() != cells || (width_ != 4 && width_ != 8) ||
        rows_.size() != 4 * width_ * cells) {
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
    rows_.insert(rows_.end(), 3 * width_, 0.0);
}

/// Marches with a step control like an ODE solver's: the error goes with the fourth power of the width.
void CubicRows::add_stretch(const Stretch& stretch, double bin_width) {
    const double narrowest = 1e-7 * std::max(1.0, std::abs(stretch.low));
    double low = std::max(stretch.low, starts_.back()), step = (stretch.high - low) / 4, leap = narrowest;
    while (low < stretch.high) {
        double high = stretch.high;
        if (low + 1.05 * step < high) {
            const double line = starts_[0] + std::floor((low + step - starts_[0]) / bin_width) * bin_width;
            high = line > low + 0.5 * step ? line : low + step;
        }
        const double width = high - low;
        const Knot left = stretch.knot(low), right = stretch.knot(high);
        unsigned rough = tags_.size() < most_cells ? stretch.rough(low, high) : ~0U;
        const double error = cell_error(stretch, low, high, left, right, rough);
        const double factor = std::clamp(0.96 / std::sqrt(std::sqrt(error + 1e-9)), 0.1, 3.0);
        if (rough != 0 && width > 1.1 * leap) {
            step = std::max(width * std::min(factor, 0.9), leap);
            continue;
        }
        const std::uint64_t tag = stretch.tag(rough);
        add_cell(high, tag);
        double* row = &rows_[rows_.size() - 4 * width_];
        for (std::size_t lane = 0; tag != 0 && lane < stretch.lanes; ++lane) {
            const std::array<double, 4> c = cubic(width, left, right, lane);
            for (std::size_t power = 0; power < 4; ++power) row[power * width_ + lane] = c[power];
        }
        low = high;
        // A rough stretch is crossed in growing leaps.
        leap = rough != 0 ? 1.25 * leap : narrowest;
        step = rough != 0 ? leap : std::max(width * factor, narrowest);
    }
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
