// Two phases in equilibrium under any two further conditions, by Newton's method on all the equations at once.
//
// The phases' densities are among the unknowns, so no step needs a root of the pressure equation, and an azeotrope is
// an ordinary point. The mass balance is built in: x_i = z_i/(1 - Q + Q K_i) and y_i = K_i x_i.
#pragma once
#include "Sources/Helmholtz/Mixtures/Equilibrium/System.h"
#include "Sources/Helmholtz/Mixtures/Results.h"

namespace CoolProp::detail::helmholtz::mixtures {

/// The unknowns. The ln K_i follow these.
enum Coordinate { ln_T_at, ln_p_at, amount_at, ln_delta_at, ln_ratio_at, ln_K_at };
using Coordinates = std::array<double, ln_K_at + max_components>;

/// The first phase is meant to be the liquid, but nothing here depends on that.
struct TieLine {
    /// The amount is the second phase's, delta is the first's, and the ratio and K are the second's over the first's.
    Coordinates at;
    double first_amount;  ///< 1 minus the second's, which would lose its digits near a dew point

    TieLine() = default;
    TieLine(double T, double p, const PhaseState& first, const PhaseState& second, int n) noexcept;
    /// Of a system of two phases.
    TieLine(const System& system, int n) noexcept
        : TieLine(system.T, system.p, system.phases[0], system.phases[1], n) {}

    void set_amounts(double first, double second) noexcept;
};

/// Something that a tie line can be asked to have. All are per mole of the feed.
struct Quantity {
    enum Kind { coordinate, ln_volume, enthalpy, entropy, energy, mass_share } kind;
    int index = 0;  ///< of a coordinate

    /// T, p and the density are taken by their logarithms, and Q is the second phase's share of the moles.
    static Quantity of(Var var) noexcept;
    [[nodiscard]] bool is(int coordinate_index) const noexcept {
        return kind == coordinate && index == coordinate_index;
    }
};

struct Condition {
    Quantity quantity;
    double value;

    static Condition of(Var var, double value) noexcept;
};

class TieLineSolver {
  public:
    enum class Start {
        far,      ///< steps are damped, and the densities are brought to the pressure after a long one
        near,     ///< predicted from a neighbour
        critical  ///< so near a critical point that the equations hardly fix the state: it is enough that they hold
    };
    enum class Result { converged, only_first, only_second, failed };

    explicit TieLineSolver(const Feed& of_feed) noexcept;

    /// Where the conditions want one phase alone, the line is left near that edge. It never ends on two equal phases.
    Result solve(TieLine& line, const Condition& first, const Condition& second, Start start) noexcept;

    /// Evaluates the equations at a line, without solving them.
    void evaluate(const TieLine& line) noexcept;

    // These describe the line that was last evaluated, which is one very short step before a solution.

    [[nodiscard]] const TieLine& evaluated() const noexcept { return line_; }

    /// The derivatives of the coordinates with respect to the value of the second condition. Set by `solve`.
    [[nodiscard]] const Coordinates& tangent() const noexcept { return tangent_; }
    /// The value of a quantity, and its gradient in the coordinates.
    double measure(Quantity quantity, Coordinates& gradient) noexcept;
    /// The derivatives of the coordinates with respect to each of two quantities, with the other held.
    bool tangents(Quantity first, Quantity second, Coordinates& by_first, Coordinates& by_second) noexcept;
    /// The `distance` between the two phases.
    [[nodiscard]] double separation() const noexcept;
    /// The pressure of the softer phase, which rounding in the density changes least.
    [[nodiscard]] double own_pressure() const noexcept;

    /// Not completed.
    [[nodiscard]] System system(const TieLine& line) const noexcept;
    /// The weight of each coordinate in the length of a step. A step of length 1 is a long one.
    [[nodiscard]] Coordinates weights(const TieLine& line) const noexcept;
    [[nodiscard]] double length(const Coordinates& step, const Coordinates& weights) const noexcept;
    [[nodiscard]] double along(const Coordinates& gradient, const Coordinates& direction) const noexcept;

    const Feed& feed;
    const int size;  ///< the number of coordinates

  private:
    void set_compositions(const TieLine& line) noexcept;
    void evaluate_at_pressure(TieLine& line) noexcept;
    void add_gradient(int phase, const Vector& by_ln_c, double factor, double* row) const noexcept;
    double assemble(const Condition& first, const Condition& second, Coordinates& right) noexcept;
    void solve_least_squares(Coordinates& right) noexcept;
    double phase_value(Quantity::Kind kind, int phase, Vector& by_ln_c, double& by_ln_T) noexcept;
    [[nodiscard]] double damping(const TieLine& line, const Coordinates& step) const noexcept;
    [[nodiscard]] MatrixView jacobian() noexcept { return {jacobian_.data(), size}; }

    const int n_;
    TieLine line_;
    std::array<PhaseEquation, 2> phases_;
    double ln_sum_ratio_ = 0;  ///< of the second phase's fractions over the first's, before they are normalised
    Vector second_share_;      ///< of each component's moles
    Vector first_share_;
    Vector ln_x_by_amount_;  ///< the same in both phases
    std::optional<IdealGases> ideal_;
    std::array<double, std::tuple_size_v<Coordinates> * std::tuple_size_v<Coordinates>> jacobian_;
    Coordinates tangent_;
};

/// The derivatives of a solved line, per mole, by implicit differentiation of its equations.
TwoPhaseSlopes slopes_of(const Feed& feed, const TieLine& line) noexcept;

}  // namespace CoolProp::detail::helmholtz::mixtures
