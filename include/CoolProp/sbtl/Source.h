// What a model of a pure or pseudo-pure fluid must offer to be a backend and to be tabulated. SI mass units.
#pragma once
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "CoolProp/detail/Errors.h"
#include "CoolProp/detail/Message.h"
#include "CoolProp/sbtl/State.h"

/// What a model of a fluid offers to the backends.
namespace CoolProp::sbtl {

/// What a flash says of its inputs. The values are those of CoolProp::fast_evaluate_status.
enum class Status { ok, out_of_range, two_phase_disallowed, unsupported_input, unsupported_output, internal_error };

/// Refuses a flash. A batch passes no string, and so allocates nothing.
/// @param status what to return
/// @param why gets the message, unless it is null
/// @param pattern in the syntax of fmt and std::format, with a {} for each argument
/// @param arguments numbers and strings
template <class... Arguments>
Status refuse(Status status, std::string* why, std::string_view pattern, const Arguments&... arguments) {
    if (why != nullptr)
        *why = CoolProp::detail::format_message(pattern, {CoolProp::detail::message_argument(arguments)...});
    return status;
}

/// What a Source says of its fluid. Any state needs a positive molar mass. A table also needs R, the critical point,
/// T_max and p_max.
struct FluidConstants {
    std::string source;  ///< "HEOS", "IF97" or "REFPROP"
    std::string name;    ///< the fluid's own name, never an alias
    /// Part of the key under which tables are cached. For a source of your own 0 will do, since the key also holds a
    /// hash of several thousand states that are probed over the whole range. Change it only for an edit of the model
    /// that is so local that no probe may meet it. A built-in source derives it from its code, data and settings.
    std::uint64_t fingerprint = 0;
    double molar_mass = 0;    ///< kg/mol
    double R = 0;             ///< the equation's own gas constant, J/(kg K)
    double T_critical = 0;    ///< K
    double p_critical = 0;    ///< Pa
    double rho_critical = 0;  ///< kg/m3
    double T_reducing = 0;    ///< K; tau is this over T
    double p_reducing = 0;    ///< Pa
    double rho_reducing = 0;  ///< kg/m3; delta is rho over this
    double T_triple = 0;      ///< K, as reported to users
    double p_triple = 0;      ///< Pa, as reported to users
    /// K. The published range starts here. A flash may answer beyond it, and Source::is_extrapolated then says so.
    double T_min = 0;
    double T_max = 0;                ///< K
    double p_max = 0;                ///< Pa
    double acentric = not_a_number;  ///< the acentric factor, if it is known
    /// Pa. saturation_at_p answers from exactly here to p_sat_max. A flash may give tie lines beyond them.
    double p_sat_min = 0;
    double p_sat_max = 0;  ///< Pa
    /// Pressures inside that range at which the saturated phases jump. A joint belongs to the piece below it.
    std::vector<double> saturation_joints;
    double p_table_min = 1;            ///< Pa; where tables start by default
    bool pseudo_pure = false;          ///< a blend that one equation describes, with a glide
    bool has_viscosity = false;        ///< Source::viscosity has a model
    bool has_conductivity = false;     ///< Source::conductivity has a model
    bool has_surface_tension = false;  ///< Source::surface_tension has a model
    /// A transport model iterates, and in places the last bit of the state decides which root it finds.
    bool chaotic_transport = false;
    bool concurrent = true;  ///< false if calls from several threads only queue behind a lock
    /// Tables keep to half the limits of IAPWS G13-15, which halves the tolerance of w and the viscosity.
    bool iapws_g13_limits = false;
    /// evaluate gives a Point at any (T, rho) inside the dome. False for equations in (T, p), which do not reach there.
    bool evaluates_inside_dome = true;
};

/// A smooth line T(p) at which the source's range ends, or one of its equations gives way to another.
/// The line itself belongs to its owner: in any pair of inputs, the border lies where the owner's equation puts it.
struct Border {
    /// An end of the range, or a line inside it and the side whose equation holds on it.
    enum class Kind { coldest, hottest, owned_by_colder, owned_by_hotter };
    Kind kind;                             ///< what the line is
    double p_low;                          ///< Pa, where it starts
    double p_high;                         ///< Pa, where it ends
    std::function<double(double)> T_of_p;  ///< K from Pa, between those two
};

/// One of the two transport properties.
enum class Transport { viscosity, conductivity };

/// A transport property, and what a table's builder cannot learn from sampled values: a pole or a jump may be far
/// narrower than the space between samples.
struct Traced {
    double value = not_a_number;  ///< Pa s or W/(m K)
    /// Differs between two states if the correlation has a kink, a jump or a pole between them.
    unsigned piece = 0;
    /// Round this state the correlation may jump anywhere, since an iteration inside it succeeds or fails by chance.
    bool erratic = false;

    /// The value, or NaN if no smooth function may stand in for it.
    [[nodiscard]] double if_smooth() const noexcept { return erratic ? not_a_number : value; }
    /// Notes on which side of a kink, jump or pole the state lies, and returns `side`.
    bool note(bool side) noexcept {
        piece = 3 * piece + (side ? 2 : 1);
        return side;
    }
};

/// A conductivity's critical enhancement sets in along a line, with an infinite slope that no smooth surface can
/// follow. Near that line it is about
///
///     amplitude r / (1 + r),    where    r = max(distance, 0)^exponent,
///
/// and a table that knows these three has only the rest to fit. They decide its speed, and not its accuracy.
struct Onset {
    double distance = not_a_number;   ///< smooth across the line, and zero on it
    double amplitude = not_a_number;  ///< W/(m K), and smooth too
    double exponent = not_a_number;   ///< from 0.5 to 1, and the same at every state
};

/// A model of a fluid: what a backend answers from, and what a table is made from. To add your own, derive from it,
/// fill `constants_`, and pass it to a backend's constructor. Units are SI, by mass.
///
/// It is immutable, and every method may be called from any number of threads.
class Source {
  public:
    virtual ~Source() = default;

    /// The fluid's constants.
    [[nodiscard]] const FluidConstants& constants() const noexcept { return constants_; }

    /// The equilibrium state for two inputs, to rounding error and in bounded work. Takes any doubles, and throws for
    /// none.
    /// @param pair which two inputs are given
    /// @param first,second their values in the order of the pair's name, in the units that unit_of gives
    /// @param imposed not_imposed, or a single phase. The dome is then ignored, so that metastable states can be
    ///     reached.
    /// @param state gets the answer
    /// @param why if not null, gets the reason for a refusal: the value, the limit and the way out
    /// @return Status::ok, or why there is no state
    virtual Status flash(Pair pair, double first, double second, Phase imposed, State& state,
                         std::string* why) const = 0;

    /// One evaluation of an equation in its own variables: (T, rho) for a Helmholtz energy, (T, p) for a Gibbs energy;
    /// the third is ignored. No range, phase or stability is checked.
    /// @param branch which equation, as in Point::branch
    /// @param T in K
    /// @param rho in kg/m3
    /// @param p in Pa
    [[nodiscard]] virtual Point evaluate(int branch, double T, double rho, double p) const = 0;
    /// The second derivatives at a `point` that this source gave.
    [[nodiscard]] virtual Curvature curvature(const Point& point) const = 0;

    /// The two saturated phases at a pressure. At the critical point they coincide.
    /// @param p in Pa
    /// @param ends gets the phases
    /// @return false outside p_sat_min to p_sat_max
    virtual bool saturation_at_p(double p, Saturation& ends) const = 0;
    /// The same at a temperature `T` in K; false outside the dome's range.
    virtual bool saturation_at_T(double T, Saturation& ends) const = 0;

    /// What tables cover. The coldest lines together span the pressures from 0 to p_max without overlap, and so do the
    /// hottest. A coldest line may lie below T_min at pressures from p_sat_min up, as for water's cold liquid.
    [[nodiscard]] virtual std::vector<Border> borders() const = 0;

    /// The viscosity in Pa s at a point. NaN where there is no model, or the model has no positive finite value.
    [[nodiscard]] virtual double viscosity(const Point& /*point*/) const { return not_a_number; }
    /// The same for the thermal conductivity, in W/(m K).
    [[nodiscard]] virtual double conductivity(const Point& /*point*/) const { return not_a_number; }
    /// The same for the surface tension in N/m, at a temperature in K.
    [[nodiscard]] virtual double surface_tension(double /*T*/) const { return not_a_number; }

    /// The same value as viscosity or conductivity. A source that does not know its correlations need not override it.
    [[nodiscard]] virtual Traced trace(Transport property, const Point& point) const {
        return {property == Transport::viscosity ? viscosity(point) : conductivity(point)};
    }

    /// All NaN if the conductivity has no such line, or the source does not know it.
    [[nodiscard]] virtual Onset conductivity_onset(const Point& /*point*/) const { return {}; }

    /// One of the two parts of the Helmholtz energy.
    enum class Part { ideal, residual };
    /// A derivative of the reduced Helmholtz energy with respect to tau and delta, not multiplied by their powers.
    /// NaN if the source has no such form, or not to that order.
    [[nodiscard]] virtual double alpha(Part /*part*/, int /*tau_order*/, int /*delta_order*/, double /*T*/,
                                       double /*rho*/) const {
        return not_a_number;
    }

    /// The melting temperature in K at a pressure in Pa. NaN where there is no melting line.
    [[nodiscard]] virtual double melting_T(double /*p*/) const { return not_a_number; }
    /// The melting pressure in Pa at a temperature in K. NaN where there is no melting line.
    [[nodiscard]] virtual double melting_p(double /*T*/) const { return not_a_number; }
    /// The limits of a melting line.
    struct MeltingRange {
        double T_min;  ///< K
        double T_max;  ///< K
        double p_min;  ///< Pa
        double p_max;  ///< Pa
    };
    /// Empty if there is no melting line.
    [[nodiscard]] virtual std::optional<MeltingRange> melting_range() const { return std::nullopt; }

    /// What get_fluid_param_string gives for `key`: "CAS", "aliases", "formula", "BibTeX-EOS" and so on.
    [[nodiscard]] virtual std::optional<std::string> string_constant(const std::string& /*key*/) const {
        return std::nullopt;
    }
    /// A constant under its PropsSI name: "GWP100", "ODP", "FH", "dipole_moment" and so on. NaN if unknown.
    [[nodiscard]] virtual double number_constant(const std::string& /*key*/) const { return not_a_number; }

    /// Whether a state that flash gave lies outside the published range. Only its T, p and Q are read.
    [[nodiscard]] virtual bool is_extrapolated(const State& state) const {
        constexpr double slack = 1e-9;  // a state that is solved for on a limit may pass it by rounding
        const FluidConstants& c = constants_;
        const double T = state.point.T, p = state.point.p;
        if (p > c.p_max * (1 + slack) || T > c.T_max * (1 + slack)) return true;
        if (state.two_phase()) return p < c.p_sat_min * (1 - slack) || p > c.p_sat_max * (1 + slack);
        return T < c.T_min * (1 - slack);
    }

  protected:
    /// To be filled by the constructor of the derived class.
    FluidConstants constants_;
};

/// A (p, T) input this close to the saturation pressure, relatively, fixes no state unless a phase is imposed.
inline constexpr double saturation_band = 1e-9;

/// An h, s, u or volume within this share of its scale (R Tc, R, R Tc, the volume itself) of a saturated phase's is
/// that phase, so that a value read at Q = 0 or 1 gives the same Q when it is fed back.
inline constexpr double saturation_snap = 1e-10;

}  // namespace CoolProp::sbtl
