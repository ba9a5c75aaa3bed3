// Piecewise Chebyshev fits of a fluid's tie lines, after Bell and Alpert (2018).
#pragma once
#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "CoolProp/region/ChebyshevPieces.h"
#include "Sources/Helmholtz/Equation/Equation.h"

namespace CoolProp::detail::helmholtz {

using sbtl::Saturation;
using sbtl::Var;

enum class DomeSide { liquid, vapour };

inline const Point& end_of(const Saturation& ends, DomeSide side) noexcept {
    return side == DomeSide::liquid ? ends.liquid : ends.vapour;
}

/// Tie lines as a function of x, which is 0 at the top of the dome and grows like the root of the distance from it.
/// In x the saturated phases of an analytic equation stay smooth through the critical point.
struct TieLines {
    std::function<Saturation(double x)> at;  ///< by iteration; for x = 0 and from breaks.front() to breaks.back()
    std::vector<double> breaks;              ///< ascending; the function is smooth between them
    bool pure = true;                        ///< x = sqrt(1 - T/T_c), and both phases have that T
    double T_lowest = 0;                     ///< of the vapour at breaks.back()
    std::vector<double> joints;              ///< pressures at which the lines have a corner
};

/// A place where a line of constant density, enthalpy, entropy or energy meets the edge of the dome.
struct DomeCrossing {
    double x, Q;  ///< Q is 0 or 1, except on the top tie line of a pseudo-pure fluid
};

/// In order of falling pressure. No real fluid has more than four.
struct DomeCrossings {
    static constexpr int capacity = 12;
    std::array<DomeCrossing, capacity> at;
    int count = 0;
};

/// Immutable. The fits hold to about 1e-13, and to 1e-15/x near the critical point, where rounding in T does as much.
class Superancillary {
  public:
    /// `equation` must outlive this object. Throws ValueError if `lines` does.
    /// @param iterate  the fits only start an iteration for each tie line
    Superancillary(const Equation& equation, TieLines lines, bool iterate = false);

    /// The tie lines at which the pieces meet, from the top of the dome down.
    [[nodiscard]] const std::vector<Saturation>& knots() const noexcept { return knots_; }
    [[nodiscard]] const Saturation& top() const noexcept { return knots_.front(); }
    [[nodiscard]] const Saturation& bottom() const noexcept { return knots_.back(); }
    [[nodiscard]] const std::vector<double>& joints() const noexcept { return lines_.joints; }

    [[nodiscard]] double x_bottom() const noexcept { return fits_.joints.back(); }
    /// The lowest and the highest x of the pieces whose fit did not converge, if there are any.
    [[nodiscard]] std::optional<std::pair<double, double>> unconverged() const noexcept;

    /// These two clamp their argument to the dome's range.
    [[nodiscard]] double x_of_p(double p) const noexcept;
    [[nodiscard]] double x_of_T(DomeSide side, double T) const noexcept;

    /// From the fits alone. `var` is anything but Q.
    [[nodiscard]] double value(DomeSide side, Var var, double x) const noexcept;
    [[nodiscard]] double value(const DomeCrossing& crossing, Var var) const noexcept;
    /// Every root. `var` is D, H, S or U.
    [[nodiscard]] DomeCrossings crossings(Var var, double value) const;

    /// Complete states, each from one evaluation of the equation. The argument must be in range.
    [[nodiscard]] Saturation at_x(double x) const;
    [[nodiscard]] Saturation at_p(double p) const;
    [[nodiscard]] Saturation at_T(double T) const;

  private:
    /// ln(p/p_top), then for each side T, ln(rho/rho_top), h, s and u.
    static constexpr int columns_per_side = 5, columns = 1 + 2 * columns_per_side;
    using Row = std::array<double, columns>;
    struct Mark {
        double x, value;
    };

    [[nodiscard]] static int column_of(DomeSide side, Var var) noexcept;
    [[nodiscard]] Row row_of(const Saturation& ends) const noexcept;
    [[nodiscard]] region::detail::ChebyshevPieces fit(const Saturation& top) const;
    void mark(int column);

    [[nodiscard]] double root(int column, double value, const Mark& a, const Mark& b) const noexcept;
    [[nodiscard]] double invert_falling(int column, double value) const noexcept;
    [[nodiscard]] Saturation complete(double x, double T, double p) const;
    void set_slopes(double x, Saturation& ends) const noexcept;

    const Equation* equation_;
    TieLines lines_;
    bool iterate_ = false;
    double p_top_, T_top_, rho_top_;
    region::detail::ChebyshevPieces fits_;
    /// Each column at the edges and at its turning points, so that it is monotonic from one mark to the next.
    std::array<std::vector<Mark>, columns> marks_;
    std::vector<Saturation> knots_;
};

}  // namespace CoolProp::detail::helmholtz
