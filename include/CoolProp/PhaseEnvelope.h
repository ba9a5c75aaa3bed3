// The border of the two-phase region as a list of points, and the critical point, in CoolProp's layout. Molar SI units.
#pragma once
#include <cstddef>
#include <vector>

namespace CoolProp {

/// The points run up the dew line (Q = 1) and then down the bubble line (Q = 0). As in CoolProp, `_vap` is the phase
/// that makes up the bulk and `_liq` the one that begins to form, so on the bubble line `_vap` is the liquid.
struct PhaseEnvelopeData {
    bool built = false;                    ///< false until build_phase_envelope has been called
    std::vector<double> T;                 ///< K
    std::vector<double> p;                 ///< Pa
    std::vector<double> Q;                 ///< 1 on the dew line and 0 on the bubble line
    std::vector<double> lnT;               ///< ln(T / K)
    std::vector<double> lnp;               ///< ln(p / Pa)
    std::vector<double> rhomolar_liq;      ///< mol/m3, of the phase that begins to form
    std::vector<double> rhomolar_vap;      ///< mol/m3, of the bulk phase
    std::vector<double> lnrhomolar_liq;    ///< the logarithm of rhomolar_liq
    std::vector<double> lnrhomolar_vap;    ///< the logarithm of rhomolar_vap
    std::vector<double> hmolar_liq;        ///< J/mol
    std::vector<double> hmolar_vap;        ///< J/mol
    std::vector<double> smolar_liq;        ///< J/(mol K)
    std::vector<double> smolar_vap;        ///< J/(mol K)
    std::vector<std::vector<double>> x;    ///< [component][point]: mole fractions in the phase that begins to form
    std::vector<std::vector<double>> y;    ///< the same in the bulk phase
    std::vector<std::vector<double>> K;    ///< y / x
    std::vector<std::vector<double>> lnK;  ///< ln(y / x)
    std::vector<bool> stable;              ///< false at a point where a third phase would have formed first
    bool closed = false;                   ///< the line has come back to a low pressure, and not left the range
    bool TypeI = false;                    ///< the same as `closed`
    /// The index of a point that the line lacks.
    static constexpr std::size_t none = static_cast<std::size_t>(-1);
    std::size_t iTsat_max = none;  ///< the index of the cricondentherm
    std::size_t ipsat_max = none;  ///< the index of the cricondenbar
    std::size_t icrit = none;      ///< the index of the last point before the critical point
};

/// One solution of the critical conditions.
struct CriticalState {
    double T = 0;         ///< K
    double p = 0;         ///< Pa
    double rhomolar = 0;  ///< mol/m3
    bool stable = false;  ///< the pressure is positive, and no other phase would form
};

}  // namespace CoolProp
