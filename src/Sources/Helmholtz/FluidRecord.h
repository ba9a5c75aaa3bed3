// A fluid's record, in CoolProp's JSON layout, read into plain values. SI mass units.
#pragma once
#include <map>
#include <string>

#include "CoolProp/sbtl/Source.h"
#include "Sources/Helmholtz/Equation/Terms.h"
#include "Support/Text/Json.h"

namespace CoolProp::detail::helmholtz {

/// The sum of n (1 - T/T_r)^t, for T up to T_r.
struct ThetaSum {
    double T_r = 0;
    std::vector<double> n, t;

    [[nodiscard]] double operator()(double T) const noexcept;
};

/// A saturation pressure or vapour density after Wagner (1973): scale exp(sum), or scale exp(sum T_r/T).
struct Ancillary {
    ThetaSum sum;
    double scale = 0;
    bool times_tau = true;

    [[nodiscard]] double ln_ratio(double T) const noexcept { return sum(T) * (times_tau ? sum.T_r / T : 1); }
};

/// One part of a melting line: p_0 + the sum of a [(T/T_0)^t - 1], or of a (T/T_0 - 1)^t.
struct MeltingPart {
    double T_first = 0, T_last = 0;  ///< in order of rising pressure
    double T_0 = 0, p_0 = 0;
    std::vector<double> a, t;
    bool in_theta = false;

    [[nodiscard]] double p(double T) const noexcept;
};

struct FluidRecord {
    /// All but what must be computed: the dome, and a pure fluid's critical point.
    sbtl::FluidConstants constants;
    /// The critical point as it was published, to which a mixture refers this fluid's ideal part. The reducing point
    /// stands in for it in a record that has none.
    double T_published_critical = 0, rho_published_critical = 0;
    Terms terms;
    Ancillary bubble, dew;  ///< of a pseudo-pure fluid
    std::vector<MeltingPart> melting;
    ThetaSum surface_tension;
    std::map<std::string, std::string> strings;
    std::map<std::string, double> numbers;
};

/// Throws ValueError, naming the field, if one is missing, of the wrong type or absurd.
FluidRecord read_record(const Json& record);

/// @param unit  multiplies the block's reducing value
Ancillary read_ancillary(const Json& block, double unit);

}  // namespace CoolProp::detail::helmholtz
