// The process-wide library of mixtures, under CoolProp's names.
#include "CoolProp/CoolProp.h"
#include "Sources/Helmholtz/Library/MixtureLibrary.h"
#include "Support/Text/Text.h"

namespace CoolProp {

std::string get_mixture_binary_pair_data(const std::string& CAS1, const std::string& CAS2, const std::string& key) {
    detail::BinaryPair pair = detail::binary_pair(CAS1, CAS2);
    if (key == "name1") return pair.name1;
    if (key == "name2") return pair.name2;
    if (key == "BibTeX") return pair.bibtex;
    if (key == "type") return pair.has_shifts ? "Lemmon-xi-zeta" : "GERG-2008";
    if (key == "function" && !pair.function.empty()) return pair.function;
    if (const double* number = pair.number(key)) return detail::text("{}", *number);
    throw ValueError(detail::text("The pair of {} and {} has no \"{}\". It has name1, name2, BibTeX, type, {}{} and F",
                                  pair.name1, pair.name2, key, pair.function.empty() ? "" : "function, ",
                                  pair.has_shifts ? "xi, zeta" : "betaT, gammaT, betaV, gammaV"));
}

void set_mixture_binary_pair_data(const std::string& CAS1, const std::string& CAS2, const std::string& key,
                                  double value) {
    detail::change_binary_pair(CAS1, CAS2, key, value);
}

void apply_simple_mixing_rule(const std::string& fluid1, const std::string& fluid2, const std::string& rule) {
    detail::add_estimated_pair(fluid1, fluid2, rule, get_config_bool(OVERWRITE_BINARY_INTERACTION));
}

void set_interaction_parameters(const std::string& json) {
    detail::add_binary_pairs(json, get_config_bool(OVERWRITE_BINARY_INTERACTION));
}

void set_departure_functions(const std::string& functions) {
    detail::add_departure_functions(functions, get_config_bool(OVERWRITE_DEPARTURE_FUNCTION));
}

void set_predefined_mixtures(const std::string& json) { detail::add_predefined_mixtures(json); }

}  // namespace CoolProp
