#include "Interface/State/ConstantChecks.h"

#include <array>

#include "Support/Text/Text.h"

namespace CoolProp::detail {
namespace {

using sbtl::FluidConstants;

struct Constant {
    const char* name;
    double value;
    const char* unit;
};

[[noreturn]] void refuse(const FluidConstants& fluid, const Constant& constant, std::string_view demand) {
    throw ValueError(
        text("The source \"{}\" of \"{}\" has {} = {} {}, which must {}. Set it in the source's constants_",
             fluid.source, fluid.name, constant.name, constant.value, constant.unit, demand));
}

bool is_positive_and_finite(double value) noexcept { return std::isfinite(value) && value > 0; }

std::array<Constant, 6> scales_of(const FluidConstants& fluid) noexcept {
    return {{{"R", fluid.R, "J/(kg K)"},
             {"T_critical", fluid.T_critical, "K"},
             {"p_critical", fluid.p_critical, "Pa"},
             {"rho_critical", fluid.rho_critical, "kg/m3"},
             {"T_max", fluid.T_max, "K"},
             {"p_max", fluid.p_max, "Pa"}}};
}

/// An upper limit of 0 was never set.
void check_order(const FluidConstants& fluid, const Constant& low, const char* high_name, double high) {
    if (std::isgreater(high, 0.0) && std::isgreater(low.value, high))
        refuse(fluid, low, text("not be above {} = {} {}", high_name, high, low.unit));
}

}  // namespace

void check_constants(const FluidConstants& fluid) {
    if (!is_positive_and_finite(fluid.molar_mass))
        refuse(fluid, {"molar_mass", fluid.molar_mass, "kg/mol"}, "be positive and finite");
    for (const Constant& scale : scales_of(fluid))
        if (std::isless(scale.value, 0.0)) refuse(fluid, scale, "not be negative");
    check_order(fluid, {"T_min", fluid.T_min, "K"}, "T_max", fluid.T_max);
    check_order(fluid, {"p_sat_min", fluid.p_sat_min, "Pa"}, "p_sat_max", fluid.p_sat_max);
}

void check_tabulable(const FluidConstants& fluid) {
    for (const Constant& scale : scales_of(fluid))
        if (!is_positive_and_finite(scale.value)) refuse(fluid, scale, "be positive and finite for a table");
}

}  // namespace CoolProp::detail
