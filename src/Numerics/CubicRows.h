#pragma once
#include <array>
#include <cstdint>
#include <functional>
#include <vector>

#include "Numerics/Magnitudes.h"
#include "Support/AlignedVector.h"

namespace CoolProp::region::detail {

/// Up to eight functions of x as cubics on shared cells, so that one vector Horner scheme gives them all. A function's
/// place in a row is its lane, as in a vector register.
/// A cell is found by arithmetic: cells end on the lines of a uniform index table, except where they must be narrower.
class CubicRows {
  public:
    /// A row is as wide as an AVX2 register, or as an AVX-512 one.
    static constexpr std::size_t narrow = 4, max_lanes = 8;
    /// The coefficients of a cubic.
    static constexpr std::size_t powers = 4;
    /// The index takes 8 kB, a quarter of a first-level cache. With fewer bins, more lookups step back through cells.
    static constexpr std::size_t bin_count = 4096;
    /// Fills the lanes that a cell does not use: above any real value, and far from overflow.
    static constexpr double unused = CoolProp::detail::max_magnitude;
    /// How far below its cell's start an x may lie. It covers the rounding of x times bins_per_x, for |x| up to 100.
    static constexpr double slack = 1e-13;

    struct Knot {
        std::array<double, max_lanes> value, slope, tolerance;
    };
    /// A range of x over which `lanes` functions are smooth.
    struct Stretch {
        double low, high;
        std::size_t lanes;
        std::function<Knot(double x)> knot;
        /// A bit for each lane whose function is itself inaccurate between two values of x.
        std::function<unsigned(double low, double high)> inaccurate;
        /// What is kept with a cell, given the lanes that miss their tolerance in it. With 0 the cell holds nothing.
        std::function<std::uint64_t(unsigned inaccurate)> tag;
    };

    CubicRows() = default;
    /// Hermite cubics on as few cells as will do. Stretches ascend; a gap between two is a cell with the tag 0.
    CubicRows(const std::vector<Stretch>& stretches, std::size_t width);
    /// From the arrays of another. Throws std::invalid_argument if they do not fit together.
    CubicRows(std::vector<double> starts, CoolProp::detail::AlignedVector<double> rows,
              std::vector<std::uint64_t> tags);

    [[nodiscard]] double low() const noexcept { return starts_.front(); }
    [[nodiscard]] double high() const noexcept { return starts_.back(); }
    [[nodiscard]] bool covers(double x) const noexcept { return x >= low() && x < high(); }
    [[nodiscard]] double bins_per_x() const noexcept { return bins_per_x_; }

    /// What finds a cell, by value, so that a kernel can keep it in registers.
    struct Index {
        /// For each of bin_count equal parts of the range, the last cell that reaches into it.
        const std::uint16_t* bins;
        const double* starts;

        /// Also gives x less the cell's start. Letting that be below zero by rounding saves a step for nearly every x.
        [[nodiscard]] std::size_t cell_of(double x, std::size_t bin, double& offset) const noexcept {
            std::size_t cell = bins[bin];
            while ((offset = x - starts[cell]) < -slack) --cell;
            return cell;
        }
    };

    [[nodiscard]] Index index() const noexcept { return {bins_.data(), starts_.data()}; }
    /// Both need covers(x).
    [[nodiscard]] std::size_t cell_of(double x, double& offset) const noexcept {
        return index().cell_of(x, static_cast<int>((x - low()) * bins_per_x_), offset);
    }
    [[nodiscard]] std::size_t cell_of(double x) const noexcept {
        double offset = 0;
        return cell_of(x, offset);
    }
    /// The cells [first, last) that reach into a range of x.
    [[nodiscard]] std::pair<std::size_t, std::size_t> cells_between(double from, double to) const noexcept;

    [[nodiscard]] std::size_t width() const noexcept { return width_; }
    /// [power][lane], in powers of x - starts()[cell].
    [[nodiscard]] const double* row(std::size_t cell) const noexcept { return &rows_[cell * powers * width_]; }
    [[nodiscard]] double value(std::size_t cell, std::size_t lane, double x) const noexcept {
        const double* c = row(cell) + lane;
        const double t = x - starts_[cell];
        return c[0] + t * (c[width_] + t * (c[2 * width_] + t * c[3 * width_]));
    }

    [[nodiscard]] const std::vector<double>& starts() const noexcept { return starts_; }
    [[nodiscard]] const CoolProp::detail::AlignedVector<double>& rows() const noexcept { return rows_; }
    [[nodiscard]] const std::vector<std::uint64_t>& tags() const noexcept { return tags_; }

  private:
    void add_stretch(const Stretch& stretch, double bin_width);
    [[nodiscard]] double cell_end(double low, double step, double stretch_end, double bin_width) const noexcept;
    void add_cell(double high, std::uint64_t tag);
    void fill_last_row(std::size_t lanes, double width, const Knot& left, const Knot& right);
    void fill_bins();

    std::size_t width_ = 0;
    std::vector<double> starts_;
    CoolProp::detail::AlignedVector<double> rows_;
    std::vector<std::uint64_t> tags_;
    std::vector<std::uint16_t> bins_;
    double bins_per_x_ = 0;
};

/// No table's coordinate comes near this. A file that says otherwise is damaged.
inline constexpr double max_coordinate = 1e9;

}  // namespace CoolProp::region::detail
