#include "CoolProp/CoolProp.h"

#include <atomic>
#include <cstdlib>

#include "CoolProp/HumidAirProp.h"
#include "Interface/Backends/ConfiguredREFPROP.h"
#include "Interface/Backends/Factory.h"
#include "Interface/Backends/TableDirectory.h"
#include "Interface/HighLevel/ErrorString.h"
#include "Interface/HighLevel/NamedArrays.h"
#include "Interface/HighLevel/NamedProperties.h"
#include "Sources/Helmholtz/Library/FluidLibrary.h"
#include "Support/Text/Text.h"
#include "Support/Version.h"
#include "Support/Warnings.h"

namespace CoolProp {
namespace {

using detail::text;

std::atomic<int> debug_level{0};

/// CoolProp's convention for the high-level functions: no exception, but `fallback` and the error string.
template <class Result, class Action>
Result or_else(Result fallback, Action&& action) {
    try {
        return action();
    } catch (const std::exception& error) {
        set_error_string(error.what());
        return fallback;
    }
}

/// For what needs the fluid but no tables.
std::unique_ptr<AbstractState> source_state(const std::string& fluid) {
    const detail::Recipe recipe = detail::parse_recipe("", fluid);
    return detail::Recipe{{}, recipe.source, recipe.fluid, {}}.make_state();
}

std::string required_home() {
    std::string folder = detail::home_folder();
    if (folder.empty()) throw ValueError("There is no home folder: neither HOME nor USERPROFILE is set");
    return folder;
}

}  // namespace

double PropsSI(const std::string& output, const std::string& name1, double value1, const std::string& name2,
               double value2, const std::string& fluid) {
    return or_else(_HUGE, [&] { return detail::props(output, name1, value1, name2, value2, fluid); });
}

double Props1SI(const std::string& fluid, const std::string& output) {
    return or_else(_HUGE, [&] { return detail::constant_of(fluid, output); });
}

std::vector<std::vector<double>> PropsSImulti(const std::vector<std::string>& outputs, const std::string& name1,
                                              const std::vector<double>& values1, const std::string& name2,
                                              const std::vector<double>& values2, const std::string& backend,
                                              const std::vector<std::string>& fluids,
                                              const std::vector<double>& fractions) {
    return or_else(std::vector<std::vector<double>>(), [&] {
        if (values1.size() != values2.size())
            throw ValueError(text("{} has {} values but {} has {}", name1, values1.size(), name2, values2.size()));
        if (fluids.size() == 1 && !fractions.empty() && fractions != std::vector<double>{1.0} && backend != "INCOMP")
            throw CompositionError(text("{} is one fluid, so its fractions must be [1]", fluids[0]));
        std::vector<double> cells(values1.size() * outputs.size());
        detail::props_arrays(backend, strjoin(fluids, "&"),
                             {outputs, name1, name2, values1.data(), values2.data(), values1.size(), cells.data()});
        std::vector<std::vector<double>> rows;
        for (std::size_t start = 0; start < cells.size(); start += outputs.size())
            rows.emplace_back(cells.data() + start, cells.data() + start + outputs.size());
        return rows;
    });
}

std::vector<std::vector<double>> Props1SImulti(const std::vector<std::string>& outputs, const std::string& backend,
                                               const std::vector<std::string>& fluids,
                                               const std::vector<double>& fractions) {
    return or_else(std::vector<std::vector<double>>(), [&] {
        for (const std::string& output : outputs) {
            if (!is_trivial_parameter(get_parameter_index(output)))
                throw ValueError(text("{} is not a constant of the fluid. Use PropsSImulti", output));
        }
        return PropsSImulti(outputs, "", {0}, "", {0}, backend, fluids, fractions);
    });
}

std::string PhaseSI(const std::string& name1, double value1, const std::string& name2, double value2,
                    const std::string& fluid) {
    const double phase = PropsSI("Phase", name1, value1, name2, value2, fluid);
    if (!ValidNumber(phase)) return "unknown: " + get_global_param_string("errstring");
    return phase_lookup_string(static_cast<phases>(static_cast<int>(phase)));
}

double saturation_ancillary(const std::string& fluid, const std::string& output, int Q, const std::string& input,
                            double value) {
    return source_state(fluid)->saturation_ancillary(get_parameter_index(output), Q, get_parameter_index(input), value);
}

std::string get_global_param_string(const std::string& key) {
    if (key == "version") return detail::version;
    if (key == "gitrevision") return detail::git_revision;
    if (key == "errstring") return detail::take_error_string();
    if (key == "warnstring") return detail::take_warning();
    if (key == "parameter_list") return get_csv_parameter_list();
    if (key == "REFPROP_version") return detail::refprop_version();
    if (key == "HOME") return required_home();
    if (key == "fluids_list" || key == "FluidsList" || key == "fluidslist")
        return strjoin(detail::helmholtz_fluid_names(), get_config_string(LIST_STRING_DELIMITER));
    // What is outside the product has no members.
    if (key == "incompressible_list_pure" || key == "incompressible_list_solution" || key == "predefined_mixtures" ||
        key == "mixture_binary_pairs_list" || key == "cubic_fluids_list")
        return {};
    throw ValueError(
        text("\"{}\" is not a global string. Ask for version, gitrevision, errstring, warnstring, "
             "fluids_list, parameter_list, HOME or REFPROP_version",
             key));
}

std::string get_fluid_param_string(const std::string& fluid, const std::string& key) {
    return source_state(fluid)->fluid_param_string(key);
}

bool is_valid_fluid_string(const std::string& fluid) {
    try {
        return source_state(fluid) != nullptr;
    } catch (const CoolPropBaseError&) {
        return false;
    }
}

void set_warning_string(const std::string& message) { detail::warn(message); }
int get_debug_level() { return debug_level; }
void set_debug_level(int level) { debug_level = level; }

bool add_fluids_as_JSON(const std::string& backend, const std::string& json) {
    const auto add = detail::checked_source(detail::parse_recipe(backend, "").source, backend).add_fluids;
    if (add == nullptr) throw ValueError(text("Fluids can be added to HEOS only, not to {}", backend));
    add(json);
    return true;
}

}  // namespace CoolProp

double HumidAir::HAPropsSI(const std::string& /*output*/, const std::string& /*name1*/, double /*value1*/,
                           const std::string& /*name2*/, double /*value2*/, const std::string& /*name3*/,
                           double /*value3*/) {
    return CoolProp::or_else(_HUGE, []() -> double { CoolProp::detail::throw_outside("Humid-air properties"); });
}
