#pragma once
#include <array>
#include <cstdint>
#include <functional>
#include <vector>

#include "Support/AlignedVector.h"

namespace CoolProp::region::detail {

/// Up to eight functions of x as cubics on shared cells, so that one vector Horner scheme gives them all.
/// A cell is found by arithmetic: cells end on the lines of a uniform index table, except where they must be narrower.
class CubicRows {
  public:
    static constexpr std::size_t most_lanes = 8;
    static constexpr std::size_t bin_count = 4096;
    /// Fills the lanes that a cell does not use: above any real value, and far from overflow.
    static constexpr double unused = 1e100;

    struct Knot {
        std::array<double, most_lanes> value, slope, tolerance;
    };
    /// A range of x over which `lanes` functions are smooth.
    struct Stretch {
        double low, high;
        std::size_t lanes;
        std::function<Knot(double x)> knot;
        /// A bit for each lane whose function is only a rough guide between two values of x.
        std::function<unsigned(double low, double high)> rough;
        /// What is kept with a cell, given the lanes that miss their tolerance in it. With 0 the cell holds nothing.
        std::function<std::uint64_t(unsigned rough)> tag;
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
        const std::uint16_t*
            bins;  ///< for each of bin_count equal parts of the range, the last cell that reaches into it
        const double* starts;

        /// Also gives x less the cell's start. That may be below zero by rounding, which saves a step for nearly every
        /// x.
        [[nodiscard]] std::size_t cell_of(double x, std::size_t bin, double& offset) const noexcept {
            std::size_t cell = bins[bin];
            while ((offset = x - starts[cell]) < -slack) --cell;
            return cell;
        }
    };
    static constexpr double slack = 1e-13;

    [[nodiscard]] Index index() const noexcept { return {bins_.data(), starts_.data()}; }
    /// Both need covers(x).
    [[nodiscard]] std::size_t cell_of(double x, double& offset) const noexcept {
        return index().cell_of(x, static_cast<int>((x - low()) * bins_per_x_), offset);
    }
    [[nodiscard]] std::size_t cell_of(double x) const noexcept {
        double offset = 0;
        return cell_of(x, offset);
    }

    [[nodiscard]] std::size_t width() const noexcept { return width_; }
    /// [power][lane], in powers of x - starts()[cell].
    [[nodiscard]] const double* row(std::size_t cell) const noexcept { return &rows_[cell * 4 * width_]; }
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
    void add_cell(double high, std::uint64_t tag);
    void fill_bins();

    std::size_t width_ = 0;
    std::vector<double> starts_;
    CoolProp::detail::AlignedVector<double> rows_;
    std::vector<std::uint64_t> tags_;
    std::vector<std::uint16_t> bins_;
    double bins_per_x_ = 0;
};

}  // namespace CoolProp::region::detail
