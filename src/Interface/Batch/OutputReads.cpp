// Which quantities each step of OutputKernel.cpp reads. A table need not evaluate the others.
#include <array>

#include "Interface/Batch/OutputKernel.h"

namespace CoolProp::detail {
namespace {

using Q = Quantity;

/// @param by_T  the slope in T, or else the one in the density
constexpr unsigned slope_reads(Variable variable, bool by_T) noexcept {
    switch (variable) {
        case Variable::p:
            return mask_of(by_T ? Q::dp_dT : Q::dp_drho);
        case Variable::h:
            return by_T ? mask_of(Q::cv, Q::dp_dT, Q::rho) : mask_of(Q::dh_drho);
        case Variable::s:
            return by_T ? mask_of(Q::cv, Q::T) : mask_of(Q::dp_dT, Q::rho);
        case Variable::u:
            return mask_of(by_T ? Q::cv : Q::du_drho);
        case Variable::gibbs:
            return by_T ? mask_of(Q::dp_dT, Q::rho, Q::s) : mask_of(Q::dp_drho, Q::rho);
        case Variable::helmholtz:
            return by_T ? mask_of(Q::s) : mask_of(Q::p, Q::rho);
        case Variable::tau:
            return by_T ? mask_of(Q::T) : 0;
        default:
            return 0;
    }
}

/// What the Jacobian of two variables reads.
constexpr auto jacobian_reads = [] {
    std::array<std::array<unsigned, plain_variable_count>, plain_variable_count> table{};
    for (std::size_t row = 0; row < table.size(); ++row) {
        for (std::size_t column = 0; column < table.size(); ++column) {
            const auto x = static_cast<Variable>(row), y = static_cast<Variable>(column);
            if (enters_jacobian(x, true, y)) table[row][column] |= slope_reads(x, true) | slope_reads(y, false);
            if (enters_jacobian(x, false, y)) table[row][column] |= slope_reads(x, false) | slope_reads(y, true);
        }
    }
    return table;
}();

unsigned dome_slope_reads(Variable variable) noexcept {
    constexpr unsigned of_T = mask_of(Q::dome_dT_dp, Q::dome_dT_dv), of_h = mask_of(Q::dome_dh_dp, Q::dome_dh_dv),
                       of_s = mask_of(Q::dome_ds_dp, Q::dome_ds_dv);
    switch (variable) {
        case Variable::p:
            return 0;
        case Variable::rho:
        case Variable::delta:
            return mask_of(Q::rho);
        case Variable::T:
        case Variable::tau:
            return of_T | mask_of(Q::T);
        case Variable::h:
            return of_h;
        case Variable::s:
            return of_s;
        case Variable::u:
            return of_h | mask_of(Q::p, Q::rho);
        default:
            return dome_slope_quantities | mask_of(Q::T, Q::p, Q::rho, Q::s);
    }
}

}  // namespace

unsigned vector_formula_reads(parameters key) noexcept {
    switch (key) {
        case iGmass:
            return mask_of(Q::h, Q::T, Q::s);
        case iHelmholtzmass:
            return mask_of(Q::h, Q::p, Q::rho, Q::T, Q::s);
        case iTau:
            return mask_of(Q::T);
        case iDelta:
            return mask_of(Q::rho);
        case iZ:
            return mask_of(Q::p, Q::rho, Q::T);
        case iPrandtl:
            return mask_of(Q::cp, Q::viscosity, Q::conductivity);
        case iisothermal_compressibility:
            return mask_of(Q::rho, Q::dp_drho);
        case iisobaric_expansion_coefficient:
            return mask_of(Q::rho, Q::dp_dT, Q::dp_drho);
        case iisentropic_expansion_coefficient:
            return mask_of(Q::T, Q::p, Q::rho, Q::cv, Q::dp_dT, Q::dp_drho);
        default:
            return 0;
    }
}

unsigned derivative_reads(Partial variables) noexcept {
    const auto& with_constant = jacobian_reads[static_cast<std::size_t>(variables.constant)];
    return with_constant[static_cast<std::size_t>(variables.of)] |
           with_constant[static_cast<std::size_t>(variables.wrt)];
}

unsigned dome_derivative_reads(Partial variables) noexcept {
    return dome_slope_reads(variables.of) | dome_slope_reads(variables.wrt) | dome_slope_reads(variables.constant);
}

}  // namespace CoolProp::detail
