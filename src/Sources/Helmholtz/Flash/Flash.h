// One flash of a Helmholtz-energy fluid. Web/heos.md gives the rules, and Web/hs-flash.md the (h, s) cascade.
#pragma once
#include "Sources/Helmholtz/Model.h"
#include "Thermo/TwoPhase.h"

namespace CoolProp::detail::helmholtz {

using sbtl::Status;
using sbtl::detail::Target;

/// The parts of the (h, s) cascade.
enum class Leg { saturation, isentrope, departure, two_phase };

/// What an (h, s) or (s, u) flash took.
struct Effort {
    int evaluations = 0;  ///< of the equation
    Leg leg = Leg::saturation;
};

class Flash {
  public:
    /// @param source  the source that owns `model`
    Flash(const sbtl::Source& source, const Model& model, sbtl::State& state, std::string* why) noexcept
        : source_(source), fluid_(source.constants()), model_(model), dome_(model.dome), state_(state), why_(why) {}

    /// As Source::flash.
    Status run(sbtl::Pair pair, double first, double second, sbtl::Phase imposed);

    /// For tests: skips the legs before this one.
    void start_cascade_at(Leg leg) noexcept { first_leg_ = leg; }
    [[nodiscard]] const Effort& effort() const noexcept { return effort_; }

  private:
    enum class Verdict { stable, beside_dome, in_dome, unstable, out_of_range };

    /// The stretch of an isochore or isentrope, between two crossings of the dome's edge, that holds the target.
    struct Stretch {
        std::optional<DomeCrossing> above, below;
        bool two_phase = false;
        std::optional<DomeCrossing> touched;  ///< a crossing within the snap of the target
    };

    // Flash.cpp. In `target_`, x is the variable that is held while y is sought.
    Status check_input(Var var, double value) const;
    Status equilibrium();
    Status at_quality();
    bool find_at_quality();
    Status at_p_T();
    bool try_two_phase_at_T();
    Status on_isotherm();
    Status on_isobar();
    Status bracket_on_isobar(DomeSide side, const Saturation* ends);
    Status on_isochore();
    Status metastable(DomeSide side);

    // Acceptance.cpp
    [[nodiscard]] Verdict judge(Point& point) const;
    [[nodiscard]] Stretch locate() const;
    bool try_two_phase(double p_guess);
    bool try_two_phase(const Stretch& stretch);
    bool solve_between(double x_low, double x_high);
    bool try_folded_tie_lines();
    [[nodiscard]] double tie_line_excess(double x) const noexcept;
    bool try_limits(const Point& near);
    /// Passes a single-phase root through the gate, and gives the saturated phase instead if it is within the snap.
    Verdict offer(Point point);
    Status accept(Point point);
    [[nodiscard]] Status refuse_point(const Point& point) const;
    [[nodiscard]] Status refuse_target() const;

    // IsentropeFlash.cpp
    Status on_isentrope();
    [[nodiscard]] std::optional<Point> saturation_anchor(const Stretch& stretch) const;
    [[nodiscard]] Point isentrope_anchor() const;
    [[nodiscard]] Point ideal_gas_anchor() const;
    std::optional<Point> by_departure();
    std::optional<Point> correct(const Point& start, const Target& target, double residual_share, double closing);

    const sbtl::Source& source_;
    const sbtl::FluidConstants& fluid_;
    const Model& model_;
    const Superancillary& dome_;
    sbtl::State& state_;
    std::string* why_;
    Target target_{};
    Leg first_leg_ = Leg::saturation;
    Effort effort_;
    bool two_phase_tried_ = false;
};

}  // namespace CoolProp::detail::helmholtz
