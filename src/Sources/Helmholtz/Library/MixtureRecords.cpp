#include "Sources/Helmholtz/Library/MixtureRecords.h"

#include <numeric>
#include <utility>

#include "CoolProp/StringTools.h"
#include "Support/Text/Text.h"

namespace CoolProp::detail {
namespace {

using helmholtz::RegularTerm;

/// Far beyond any published function, which has up to 12. It keeps a faulty record from costing unbounded time.
constexpr std::size_t max_departure_terms = 100;

/// How far mole fractions may sum from 1, and be divided by their sum with no error. Derived: twenty fractions that are
/// each rounded to six decimals can be this far off. A larger value would let a mistyped fraction pass.
constexpr double sum_tolerance = 1e-5;

std::string string_or_empty(const Json& record, const char* key) {
    return record.contains(key) ? record[key].as_string() : "";
}

std::vector<RegularTerm> read_terms(const Json& record) {
    const std::string& type = record["type"].as_string();
    const bool gerg = type == "GERG-2008", gaussian = type == "Gaussian+Exponential";
    if (!gerg && !gaussian && type != "Exponential")
        record["type"].fail(text("is \"{}\". Known: Exponential, GERG-2008 and Gaussian+Exponential", type));
    const std::size_t count = record["n"].size();
    if (count > max_departure_terms)
        record["n"].fail(text("has {} values; the limit is {}", count, max_departure_terms));

    std::vector<RegularTerm> terms(count);
    const auto read = [&](const char* key, double RegularTerm::*field, std::size_t first, std::size_t end) {
        const std::vector<double> values = record[key].as_numbers();
        if (values.size() != count) record[key].fail(text("has {} values, but n has {}", values.size(), count));
        for (std::size_t k = first; k < end; ++k) terms[k].*field = values[k];
    };
    read("n", &RegularTerm::n, 0, count);
    read("d", &RegularTerm::d, 0, count);
    read("t", &RegularTerm::t, 0, count);

    // The first terms are powers, with or without exp(-delta^l). The rest are bell-shaped.
    const std::size_t powers = gerg || gaussian ? record["Npower"].as_integer(0, static_cast<int>(count)) : count;
    if (!gerg || record.contains("l")) read("l", &RegularTerm::l, 0, powers);
    for (std::size_t k = 0; k < powers; ++k) terms[k].g = terms[k].l == 0 ? 0 : 1;
    if (powers == count) return terms;

    read("eta", &RegularTerm::eta, powers, count);
    read("epsilon", &RegularTerm::epsilon, powers, count);
    read("beta", &RegularTerm::beta, powers, count);
    read("gamma", &RegularTerm::gamma, powers, count);
    // In GERG-2008 beta and gamma give exp[-beta (delta - gamma)], and not a bell in tau.
    for (std::size_t k = powers; gerg && k < count; ++k) {
        RegularTerm& term = terms[k];
        term.g = std::exchange(term.beta, 0.0);
        term.l = term.g == 0 ? 0 : 1;
        term.n *= std::exp(term.g * std::exchange(term.gamma, 0.0));
        if (!std::isfinite(term.n)) record["beta"].fail("is so large that exp(beta gamma) overflows");
    }
    return terms;
}

}  // namespace

BinaryPair BinaryPair::reversed() const {
    BinaryPair other = *this;
    std::swap(other.cas1, other.cas2);
    std::swap(other.name1, other.name2);
    other.beta_T = 1 / beta_T;
    other.beta_v = 1 / beta_v;
    return other;
}

double* BinaryPair::number(const std::string& key) noexcept {
    if (key == "F") return &F;
    if (has_shifts) return key == "xi" ? &xi : key == "zeta" ? &zeta : nullptr;
    if (key == "betaT") return &beta_T;
    if (key == "gammaT") return &gamma_T;
    if (key == "betaV") return &beta_v;
    return key == "gammaV" ? &gamma_v : nullptr;
}

void check_pair_parameter(const std::string& key, double value) {
    const bool must_be_positive = key.rfind("beta", 0) == 0 || key.rfind("gamma", 0) == 0;
    if (!std::isfinite(value) || (must_be_positive && value <= 0))
        throw ValueError(text("{} = {}, but must be {}finite", key, value, must_be_positive ? "positive and " : ""));
}

BinaryPair read_binary_pair(const Json& record) {
    BinaryPair pair;
    pair.cas1 = record["CAS1"].as_string();
    pair.cas2 = record["CAS2"].as_string();
    if (pair.cas1 == pair.cas2) record["CAS2"].fail("is the same as CAS1, but a pair needs two fluids");
    pair.name1 = string_or_empty(record, "Name1");
    pair.name2 = string_or_empty(record, "Name2");
    pair.bibtex = string_or_empty(record, "BibTeX");
    pair.F = record["F"].as_number();
    if (pair.F != 0) pair.function = record["function"].as_string();
    pair.has_shifts = record.contains("xi");
    for (const char* key : {"xi", "zeta", "betaT", "gammaT", "betaV", "gammaV"}) {
        double* const number = pair.number(key);
        if (number == nullptr) continue;
        *number = record[key].as_number();
        if (!pair.has_shifts && *number <= 0) record[key].fail(text("is {}; it must be positive", *number));
    }
    return pair;
}

DepartureRecord read_departure_function(const Json& record) {
    DepartureRecord read{{record["Name"].as_string()}, nullptr};
    if (const auto aliases = record.find("aliases")) {
        for (const Json& alias : aliases->items()) read.names.push_back(alias.as_string());
    }
    read.function = std::make_shared<const helmholtz::mixtures::DepartureFunction>(
        helmholtz::mixtures::DepartureFunction{read.names.front(), read_terms(record)});
    return read;
}

PredefinedMixture read_predefined_mixture(const Json& record) {
    PredefinedMixture mixture{record["name"].as_string() + ".mix", {}, record["mole_fractions"].as_numbers()};
    if (mixture.name.find_first_of("&[],:?") != std::string::npos) record["name"].fail("may hold none of & [ ] , : ?");
    for (const Json& fluid : record["fluids"].items()) mixture.fluids.push_back(fluid.as_string());
    check_mole_fractions(mixture.mole_fractions, mixture.fluids);
    return mixture;
}

double checked_sum(const std::vector<double>& fractions, const std::vector<std::string>& fluids, const char* kind) {
    if (fractions.size() != fluids.size()) {
        throw CompositionError(text("{} has {} components, but got {} {} fractions. Give one for each, in that order",
                                    strjoin(fluids, "&"), fluids.size(), fractions.size(), kind));
    }
    for (std::size_t k = 0; k < fractions.size(); ++k) {
        if (std::isfinite(fractions[k]) && fractions[k] >= 0) continue;
        throw CompositionError(text("{}: the {} fraction of {} is {}, but must be finite and not negative",
                                    strjoin(fluids, "&"), kind, fluids[k], fractions[k]));
    }
    const double sum = std::accumulate(fractions.begin(), fractions.end(), 0.0);
    if (std::isnormal(sum)) return sum;
    throw CompositionError(text("{}: the {} fractions sum to {}, but must sum to 1", strjoin(fluids, "&"), kind, sum));
}

void check_mole_fractions(const std::vector<double>& fractions, const std::vector<std::string>& fluids) {
    const double sum = checked_sum(fractions, fluids, "mole");
    if (std::abs(sum - 1) <= sum_tolerance) return;
    throw CompositionError(
        text("{}: the mole fractions sum to {:.10g}, but must sum to 1 within {}. Correct them, or divide each by "
             "their sum",
             strjoin(fluids, "&"), sum, sum_tolerance));
}

}  // namespace CoolProp::detail
