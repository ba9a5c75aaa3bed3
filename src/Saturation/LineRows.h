#pragma once
#include <array>
#include <cstdint>
#include <functional>
#include <vector>

#include "CoolProp/detail/Batch.h"
#include "CoolProp/region/AxisTransform.h"
#include "Support/AlignedVector.h"

namespace CoolProp::sbtl::detail {

/// Functions along the saturation line as polynomials on shared cells, so that one vector Horner scheme gives them all.
///
/// Their argument is p or T, in the coordinate ±sqrt|ln(argument / critical value)|. Its range is cut into equal bins,
/// and a cell is a run of bins, so that nothing is searched. A bin in which the functions are not smooth has no cell.
/// Cubics will not do here, as they do in DomeRows: a saturated h must stay well inside saturation_snap.
class LineRows {
  public:
    /// A row holds one function, four, or four for the liquid and then the same four for the vapour.
    static constexpr std::size_t single = 1, narrow = 4, both_phases = 8;
    /// The coefficients of a polynomial. A single function's row is then one cache line.
    static constexpr std::size_t powers = 8;
    /// A kink costs one bin. The index takes 8 kB, a quarter of a first-level cache.
    static constexpr std::size_t bin_count = 4096;

    struct Sample {
        /// An error is measured against `scale`.
        std::array<double, both_phases> value, scale;
    };
    struct Recipe {
        std::size_t width;
        double low, high, critical;  ///< the range of the argument, and its value at the critical point
        /// False where there is no value.
        std::function<bool(double argument, Sample& sample)> sample;
        /// Arguments at which the fit is also checked, because the functions may have narrow features there.
        std::vector<double> landmarks;
        double wanted;      ///< a cell is halved until its error is below this
        double acceptable;  ///< a cell of one bin is kept up to this error
    };

    explicit LineRows(const Recipe& recipe);

    /// Where each of a block's arguments lies. It suits all rows with the same range.
    struct Positions {
        alignas(64) double in_bins[CoolProp::detail::QuantityBlock::size];
        alignas(64) std::uint64_t bin[CoolProp::detail::QuantityBlock::size];  ///< bin_count if outside the range
    };
    /// The column of a block for each function, or null for one that is not wanted.
    using Columns = std::array<double*, narrow>;

    // LineKernel.cpp. A set of points has a bit for each. Arguments may be any doubles.

    /// The points whose value lies in [low, high], which are not negative.
    static std::uint64_t points_between(const double* values, std::size_t count, double low, double high);
    void locate(const double* arguments, std::size_t count, Positions& positions) const;
    /// Returns those of `points` that have a cell, and sets their cells of the columns.
    /// @param Q  for rows of both phases, which are mixed by the lever rule; from 0 to 1 at those points
    std::uint64_t evaluate(const Positions& positions, std::uint64_t points, const double* Q, Columns columns) const;
    /// One state, of rows of both phases. False if it has no cell.
    bool mix(double argument, double Q, std::array<double, narrow>& mixed) const;

    /// What the kernels read.
    struct Plain {
        std::size_t width;
        double low, high, inverse_critical;
        double x_low, bins_per_x;
        const std::uint16_t* cell_of_bin;  ///< 0 for none; one more than bin_count
        const double* centres;             ///< of each cell, in bins
        const double* rows;                ///< [cell][power][function], in powers of the distance from the centre
    };

    [[nodiscard]] std::size_t cell_count() const noexcept { return centres_.size() - 1; }

    LineRows(const LineRows&) = delete;
    LineRows& operator=(const LineRows&) = delete;

  private:
    class Fitter;

    std::vector<std::uint16_t> cell_of_bin_;
    std::vector<double> centres_;
    CoolProp::detail::AlignedVector<double> rows_;
    Plain plain_{};
};

}  // namespace CoolProp::sbtl::detail
