// The binary pairs, departure functions and predefined mixtures of this process: those built in, and those that the
// user has added. Nothing is parsed before its first use. Any thread may call these. A call that adds several records
// adds all, or with a ValueError none, and no call changes a Definition that has been handed out.
#pragma once
#include <string>
#include <vector>

#include "Sources/Helmholtz/Library/MixtureRecords.h"

namespace CoolProp::detail {

/// The fluids of these names with no interactions yet. Throws ValueError for one that is unknown or comes twice, and
/// for more than a mixture may have.
std::vector<helmholtz::mixtures::Component> mixture_components(const std::vector<std::string>& fluids,
                                                               const HelmholtzSettings& settings = {});

/// With the library's parameters for every pair, and no transport rule. Throws ValueError for a pair that has none.
helmholtz::mixtures::Definition mixture_definition(const std::vector<std::string>& fluids,
                                                   const HelmholtzSettings& settings = {});

/// Whether the name ends in ".mix", in any letter case.
bool is_mixture_name(const std::string& name);
/// In any letter case. Throws ValueError if there is none.
PredefinedMixture predefined_mixture(const std::string& name);
/// Sorted. Some need a pair or a fluid that the library lacks.
std::vector<std::string> predefined_mixture_names();
/// A name that exists keeps its mixture, with a warning if the new one differs.
void add_predefined_mixtures(const std::string& json_text);

/// In each, the CAS numbers are sorted as text.
std::vector<BinaryPair> binary_pairs();
/// In the order of the arguments. Each is a CAS number or a fluid's name. Throws ValueError if there is no such pair.
BinaryPair binary_pair(const std::string& first, const std::string& second);
/// @param key  of a number that the pair has, as BinaryPair::number takes it
void change_binary_pair(const std::string& first, const std::string& second, const std::string& key, double value);
/// @param overwrite  replace a pair that exists, which is otherwise an error
void add_binary_pairs(const std::string& json_text, bool overwrite);
/// Adds the pair of two fluids with the gammas of simple_mixing_rule, from their equations' own critical points.
void add_estimated_pair(const std::string& first, const std::string& second, const std::string& rule, bool overwrite);

/// By its name or an alias. Throws ValueError if there is none.
std::shared_ptr<const helmholtz::mixtures::DepartureFunction> departure_function(const std::string& name);
/// @param given  JSON, or the text of REFPROP's HMX.BNC as HmxText.h describes it
void add_departure_functions(const std::string& given, bool overwrite);

/// A temperature in K and a molar volume in m3/mol, by which a fluid's state is reduced.
struct Scales {
    double T, v;
};
struct Gammas {
    double T, v;
};
/// The gammas that go with betas of 1. With the rule "Lorentz-Berthelot" both are 1. With "linear" the mixture's scales
/// are linear in the mole fractions. Throws ValueError for any other rule.
Gammas simple_mixing_rule(const std::string& rule, Scales first, Scales second);

}  // namespace CoolProp::detail
