// The border of the two-phase region as a list of points, and the critical point, in CoolProp's layout. Molar SI units.
#pragma once
#include <cstddef>
#include <vector>

namespace CoolProp {

/// The points run up the dew line (Q = 1) and then down the bubble line (Q = 0). As in CoolProp, `_vap` is the phase
/// that makes up the bulk and `_liq` the one that begins to form, so on the bubble line `_vap` is the liquid.
struct PhaseEnvelopeData {
    bool built = false;
    std::vector<double> T, p, Q;  ///< K, Pa, and 1 or 0
    std::vector<double> lnT, lnp;
    std::vector<double> rhomolar_liq, rhomolar_vap;  ///< mol/m3
    std::vector<double> lnrhomolar_liq, lnrhomolar_vap;
    std::vector<double> hmolar_liq, hmolar_vap;  ///< J/mol
    std::vector<double> smolar_liq, smolar_vap;  ///< J/(mol K)
    /// [component][point]: the mole fractions in the two phases, and their ratio y / x.
    std::vector<std::vector<double>> x, y, K, lnK;
    std::vector<bool> stable;  ///< false at a point where a third phase would have formed first
    /// Both say that the line has come back to a low pressure. If not, it has left the range at a high one.
    bool closed = false, TypeI = false;
    /// The indices of the cricondentherm, of the cricondenbar, and of the last point before the critical point. One
    /// that the line lacks is `none`.
    static constexpr std::size_t none = static_cast<std::size_t>(-1);
    std::size_t iTsat_max = none, ipsat_max = none, icrit = none;
};

struct CriticalState {
    double T = 0, p = 0, rhomolar = 0;  ///< K, Pa and mol/m3
    bool stable = false;                ///< the pressure is positive, and no other phase would form
};

}  // namespace CoolProp
