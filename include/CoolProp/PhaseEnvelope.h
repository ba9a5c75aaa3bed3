// The border of the two-phase region as a list of points, in CoolProp's layout. Molar SI units.
#pragma once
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
};

}  // namespace CoolProp
