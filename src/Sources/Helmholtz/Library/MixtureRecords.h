// The records that describe mixtures, read into plain values. Every reader throws ValueError, naming the field, if one
// is missing, of the wrong type or absurd.
#pragma once
#include <memory>
#include <string>
#include <vector>

#include "Sources/Helmholtz/Mixtures/Definition.h"
#include "Support/Text/Json.h"

namespace CoolProp::detail {

/// The parameters of two fluids, of which the first stands as i in beta.
struct BinaryPair {
    std::string cas1, cas2, name1, name2;
    std::string bibtex;
    /// Lemmon and Jacobsen (2004) shift the reducing temperature by xi, in K, and the volume by zeta, in m3/mol. Each
    /// beta is then 1, and each gamma follows from the two fluids.
    bool has_shifts = false;
    double xi = 0, zeta = 0;
    double beta_T = 1, gamma_T = 1, beta_v = 1, gamma_v = 1;
    double F = 0;
    std::string function;  ///< the departure function's name; empty if F was read as 0

    /// The same pair with its fluids exchanged.
    [[nodiscard]] BinaryPair reversed() const;
    /// The number that a record holds under `key`; null if this kind of pair has none.
    [[nodiscard]] double* number(const std::string& key) noexcept;
};

struct DepartureRecord {
    std::vector<std::string> names;  ///< its own, and then its aliases
    std::shared_ptr<const helmholtz::mixtures::DepartureFunction> function;
};

struct PredefinedMixture {
    std::string name;  ///< with ".mix"
    std::vector<std::string> fluids;
    std::vector<double> mole_fractions;
};

BinaryPair read_binary_pair(const Json& record);
DepartureRecord read_departure_function(const Json& record);
PredefinedMixture read_predefined_mixture(const Json& record);

/// Throws ValueError unless `value` can be the parameter `key`: each is finite, and a beta or gamma is positive.
void check_pair_parameter(const std::string& key, double value);

/// Throws CompositionError unless there is a fraction for each of the fluids, none is negative, and some is not 0.
/// @param kind  "mole" or "mass"
/// @return their sum
double checked_sum(const std::vector<double>& fractions, const std::vector<std::string>& fluids, const char* kind);
/// The same, and the sum must be 1 but for rounding.
void check_mole_fractions(const std::vector<double>& fractions, const std::vector<std::string>& fluids);

}  // namespace CoolProp::detail
