// The C functions for older programs: those that do not work in SI units, and the one for Fortran 77.
#include <algorithm>

#include "CoolProp/CoolPropLib.h"
#include "Interface/C/Guards.h"
#include "Interface/Keys.h"

namespace CoolProp::detail::c_api {
namespace {

constexpr double rankine_per_kelvin = 1.8, rankine_at_0_fahrenheit = 459.67;

/// CoolProp 4's unit of a parameter, in SI units.
double old_unit_of(const std::string& name) {
    constexpr parameters in_thousands[] = {iP,      iP_critical, iP_reducing, iP_triple,    iP_min,
                                           iP_max,  iHmass,      iSmass,      iUmass,       iGmass,
                                           iCpmass, iCp0mass,    iCvmass,     iconductivity};
    const parameters key = mass_form(get_parameter_index(name)).key;
    return std::find(std::begin(in_thousands), std::end(in_thousands), key) != std::end(in_thousands) ? 1000 : 1;
}

}  // namespace
}  // namespace CoolProp::detail::c_api

using namespace CoolProp::detail::c_api;

void propssi_(const char* output, const char* name1, const double* value1, const char* name2, const double* value2,
              const char* fluid, double* result) {
    attempt({}, [&] {
        *required(result, "result") = failed;
        *result = PropsSI(output, name1, *required(value1, "value1"), name2, *required(value2, "value2"), fluid);
    });
}

double Props(const char* output, char name1, double value1, char name2, double value2, const char* fluid) {
    return guarded(failed, {}, [&] {
        // A constant needs no inputs, whatever their names.
        if (CoolProp::is_trivial_parameter(CoolProp::get_parameter_index(required(output, "output"))))
            return Props1(fluid, output);
        const std::string first(1, name1), second(1, name2);
        return CoolProp::PropsSI(output, first, value1 * old_unit_of(first), second, value2 * old_unit_of(second),
                                 required(fluid, "fluid")) /
               old_unit_of(output);
    });
}

double PropsS(const char* output, const char* name1, double value1, const char* name2, double value2,
              const char* fluid) {
    return guarded(failed, {}, [&] {
        return Props(output, *required(name1, "name1"), value1, *required(name2, "name2"), value2, fluid);
    });
}

double Props1(const char* fluid, const char* output) {
    return guarded(failed, {}, [&] {
        const double value = Props1SI(fluid, output);
        if (value == failed) return failed;
        CoolProp::parameters key{};  // the two names may come in either order
        return value / old_unit_of(CoolProp::is_valid_parameter(output, key) ? output : fluid);
    });
}

double F2K(double fahrenheit) { return (fahrenheit + rankine_at_0_fahrenheit) / rankine_per_kelvin; }
double K2F(double kelvin) { return kelvin * rankine_per_kelvin - rankine_at_0_fahrenheit; }
