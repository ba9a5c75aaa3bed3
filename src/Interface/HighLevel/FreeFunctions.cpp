#include "CoolProp/CoolProp.h"

#include <algorithm>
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
#include "Sources/Helmholtz/Library/MixtureLibrary.h"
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
    return detail::Recipe{{}, recipe.source, recipe.fluid, {}, recipe.fractions}.make_state();
}

/// "A[0.3]&B[0.7]" from "A&B". The digits read back exactly.
std::string with_fractions(const std::string& fluid, const std::vector<double>& fractions) {
    const std::size_t mark = std::min(fluid.find('?'), fluid.size());
    std::vector<std::string> names = strsplit(fluid.substr(0, mark), '&');
    if (fractions.empty() || (names.size() == 1 && fractions == std::vector{1.0})) return fluid;
    if (fractions.size() != names.size()) {
        throw CompositionError(text("There are {} fractions for {}. Give one for each of its {} names",
                                    fractions.size(), fluid, names.size()));
    }
    for (std::size_t k = 0; k < names.size(); ++k) names[k] += text("[{}]", fractions[k]);
    return strjoin(names, "&") + fluid.substr(mark);
}

/// Each name as it is spelled and in capitals, as CoolProp lists them.
std::vector<std::string> mixture_names() {
    std::vector<std::string> names;
    for (const std::string& name : detail::predefined_mixture_names()) names.insert(names.end(), {name, upper(name)});
    std::sort(names.begin(), names.end());
    return names;
}

std::vector<std::string> pair_names() {
    std::vector<std::string> names;
    for (const detail::BinaryPair& pair : detail::binary_pairs()) names.push_back(pair.cas1 + "&" + pair.cas2);
    return names;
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
        std::vector<double> cells(values1.size() * outputs.size());
        detail::props_arrays(backend, with_fractions(strjoin(fluids, "&"), fractions),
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
    if (key == "predefined_mixtures") return strjoin(mixture_names(), get_config_string(LIST_STRING_DELIMITER));
    if (key == "mixture_binary_pairs_list") return strjoin(pair_names(), get_config_string(LIST_STRING_DELIMITER));
    // What is outside the product has no members.
    if (key == "incompressible_list_pure" || key == "incompressible_list_solution" || key == "cubic_fluids_list")
        return {};
    throw ValueError(
        text("\"{}\" is not a global string. Ask for version, gitrevision, errstring, warnstring, "
             "fluids_list, predefined_mixtures, mixture_binary_pairs_list, parameter_list, HOME or REFPROP_version",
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
