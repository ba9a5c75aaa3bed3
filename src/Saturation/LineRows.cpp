// How LineRows are fitted: by interpolation at Chebyshev points, on cells that are halved until that is accurate.
#include "Saturation/LineRows.h"

#include <algorithm>
#include <cmath>

#include "Saturation/SaturationAxis.h"

namespace CoolProp::sbtl::detail {

class LineRows::Fitter {
  public:
    Fitter(const Recipe& recipe, LineRows& result)
        : recipe_(recipe), result_(result), axis_(warp_about(region::AxisScale::ROOT_LOG, recipe.critical)) {
        Plain& plain = result.plain_;
        plain.x_low = axis_.warp(recipe.low);
        plain.bins_per_x = bin_count / (axis_.warp(recipe.high) - plain.x_low);
        for (const double argument : recipe.landmarks) {
            if (argument > recipe.low && argument < recipe.high)
                landmarks_.push_back((axis_.warp(argument) - plain.x_low) * plain.bins_per_x);
        }
        std::sort(landmarks_.begin(), landmarks_.end());
    }

    /// Covers a run of bins with cells.
    void cover(std::size_t first, std::size_t bins) {
        const double half_width = 0.5 * static_cast<double>(bins), centre = static_cast<double>(first) + half_width;
        Row row{};
        if (interpolate(centre, half_width, row) &&
            is_within(bins == 1 ? recipe_.acceptable : recipe_.wanted, row, centre, half_width)) {
            std::fill_n(&result_.cell_of_bin_[first], bins, static_cast<std::uint16_t>(result_.centres_.size()));
            result_.centres_.push_back(centre);
            for (const auto& power : row)
                result_.rows_.insert(result_.rows_.end(), power.begin(), power.begin() + recipe_.width);
        } else if (bins > 1) {
            cover(first, bins / 2);
            cover(first + bins / 2, bins / 2);
        }
    }

  private:
    using Row = std::array<std::array<double, both_phases>, powers>;

    /// The odd points are the roots of the Chebyshev polynomial of degree `powers`, where the row interpolates. The
    /// even ones are its extrema, where the error of that is largest.
    static double chebyshev_point(std::size_t index) {
        return std::cos(std::acos(-1.0) * static_cast<double>(index) / (2 * powers));
    }

    bool sample_at(double position, Sample& sample) const {
        const Plain& plain = result_.plain_;
        const double argument = axis_.unwarp(plain.x_low + position / plain.bins_per_x);
        return recipe_.sample(std::clamp(argument, recipe_.low, recipe_.high), sample);
    }

    /// Newton's divided differences, and then that form multiplied out (Björck and Pereyra 1970).
    bool interpolate(double centre, double half_width, Row& row) const {
        std::array<double, powers> nodes{};
        for (std::size_t k = 0; k < powers; ++k) {
            // As the sum rounds it.
            nodes[k] = (centre + half_width * chebyshev_point(2 * k + 1)) - centre;
            Sample sample{};
            if (!sample_at(centre + nodes[k], sample)) return false;
            row[k] = sample.value;
        }
        for (std::size_t f = 0; f < recipe_.width; ++f) {
            for (std::size_t order = 1; order < powers; ++order) {
                for (std::size_t k = powers - 1; k >= order; --k)
                    row[k][f] = (row[k][f] - row[k - 1][f]) / (nodes[k] - nodes[k - order]);
            }
            for (std::size_t node = powers - 1; node-- > 0;) {
                for (std::size_t k = node; k + 1 < powers; ++k) row[k][f] -= nodes[node] * row[k + 1][f];
            }
        }
        return true;
    }

    [[nodiscard]] bool is_within(double limit, const Row& row, double centre, double half_width) const {
        const auto agrees = [&](double position) {
            Sample sample{};
            if (!sample_at(position, sample)) return false;
            for (std::size_t f = 0; f < recipe_.width; ++f) {
                double value = 0;
                for (std::size_t k = powers; k-- > 0;) value = value * (position - centre) + row[k][f];
                // Negated, so that NaN fails too.
                if (!(std::abs(value - sample.value[f]) <= limit * sample.scale[f])) return false;
            }
            return true;
        };
        for (std::size_t k = 0; k <= powers; ++k) {
            if (!agrees(centre + half_width * chebyshev_point(2 * k))) return false;
        }
        return std::all_of(std::lower_bound(landmarks_.begin(), landmarks_.end(), centre - half_width),
                           std::upper_bound(landmarks_.begin(), landmarks_.end(), centre + half_width), agrees);
    }

    const Recipe& recipe_;
    LineRows& result_;
    region::AxisTransform axis_;
    std::vector<double> landmarks_;  ///< in bins, ascending
};

LineRows::LineRows(const Recipe& recipe) : cell_of_bin_(bin_count + 1), centres_(1), rows_(powers * recipe.width) {
    plain_.width = recipe.width;
    plain_.low = 1;  // with `high` at 0, no argument is in range
    if (recipe.low > 0 && recipe.low < recipe.high && recipe.critical > 0) {
        plain_.low = recipe.low;
        plain_.high = recipe.high;
        plain_.inverse_critical = 1 / recipe.critical;
        Fitter(recipe, *this).cover(0, bin_count);
    }
    plain_.cell_of_bin = cell_of_bin_.data();
    plain_.centres = centres_.data();
    plain_.rows = rows_.data();
}

}  // namespace CoolProp::sbtl::detail
