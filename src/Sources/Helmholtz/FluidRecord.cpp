#include "Sources/Helmholtz/FluidRecord.h"

#include <algorithm>

#include "Support/Text/Text.h"

namespace CoolProp::detail::helmholtz {
namespace {

// Bounds on a record, far beyond any published equation. They keep a faulty one from costing unbounded time, and the
// products of its constants from overflowing.
constexpr std::size_t max_terms = 1000;
constexpr double min_positive = 1e-30, max_positive = 1e30;

double positive(const Json& value) {
    const double number = value.as_number();
    if (number < min_positive || number > max_positive)
        value.fail(text("is {}; it must lie in [{}, {}]", number, min_positive, max_positive));
    return number;
}

/// The array `key`, which runs parallel to the array `leader`.
std::vector<double> column(const Json& block, const char* key, const char* leader = "n") {
    const std::size_t wanted = block[leader].size();
    std::vector<double> values = block[key].as_numbers();
    if (values.size() != wanted) block[key].fail(text("has {} values, but {} has {}", values.size(), leader, wanted));
    if (wanted > max_terms) block[key].fail(text("has {} values; the limit is {}", wanted, max_terms));
    return values;
}

template <class Row>
std::vector<Row> rows(const Json& block, std::initializer_list<std::pair<const char*, double Row::*>> fields) {
    std::vector<Row> table(block["n"].size());
    for (const auto& [key, field] : fields) {
        const std::vector<double> values = column(block, key);
        for (std::size_t i = 0; i < table.size(); ++i) table[i].*field = values[i];
    }
    return table;
}

void read_residual(const Json& block, Terms& terms) {
    const std::string& type = block["type"].as_string();
    const auto is = [&](const char* suffix) { return type == std::string("ResidualHelmholtz") + suffix; };
    if (is("NonAnalytic")) {
        using S = SingularTerm;
        for (const S& term : rows<S>(block, {{"n", &S::n},
                                             {"a", &S::a},
                                             {"b", &S::b},
                                             {"beta", &S::beta},
                                             {"A", &S::A},
                                             {"B", &S::B},
                                             {"C", &S::C},
                                             {"D", &S::D}})) {
            if (term.beta <= 0 || term.B <= 0) block.fail("needs a positive beta and B");
            terms.singular.push_back(term);
        }
        return;
    }
    std::vector<RegularTerm> table =
        rows<RegularTerm>(block, {{"n", &RegularTerm::n}, {"d", &RegularTerm::d}, {"t", &RegularTerm::t}});
    const auto read = [&](const char* key, double RegularTerm::*field, double sign = 1) {
        const std::vector<double> values = column(block, key);
        for (std::size_t i = 0; i < table.size(); ++i) table[i].*field = sign * values[i];
    };
    if (is("Power") || is("Lemmon2005")) {
        read("l", &RegularTerm::l);
        if (is("Lemmon2005")) read("m", &RegularTerm::m);
        for (RegularTerm& term : table) {
            term.g = term.l == 0 ? 0 : 1;
            term.gt = term.m == 0 ? 0 : 1;
        }
    } else if (is("Exponential")) {
        read("l", &RegularTerm::l);
        read("g", &RegularTerm::g);
    } else if (is("DoubleExponential")) {
        read("ld", &RegularTerm::l);
        read("gd", &RegularTerm::g);
        read("lt", &RegularTerm::m);
        read("gt", &RegularTerm::gt);
    } else if (is("Gaussian") || is("GaoB")) {
        read("eta", &RegularTerm::eta, is("GaoB") ? -1 : 1);
        read("epsilon", &RegularTerm::epsilon);
        read("beta", &RegularTerm::beta);
        read("gamma", &RegularTerm::gamma);
        if (is("GaoB")) read("b", &RegularTerm::b);
    } else {
        block["type"].fail(
            text("is \"{}\". Known: ResidualHelmholtz followed by Power, Gaussian, Exponential, "
                 "NonAnalytic, Lemmon2005, DoubleExponential or GaoB",
                 type));
    }
    for (RegularTerm& term : table) {
        if (term.l == 0) term.n *= std::exp(-std::exchange(term.g, 0.0));
        terms.regular.push_back(term);
    }
}

/// The Helmholtz energy of a heat capacity c T^t, integrated from the block's T0.
void add_heat_capacity(const Json& block, double c, double t, IdealTerms& ideal) {
    if (c == 0) return;
    const double T0 = positive(block["T0"]), Tc = positive(block["Tc"]);
    if (t == 0) {
        ideal.constant += c * (1 - std::log(Tc / T0));
        ideal.linear -= c * T0 / Tc;
        ideal.logarithmic += c;
    } else if (t == -1) {
        ideal.constant -= c / T0;
        ideal.linear += c * (std::log(Tc / T0) + 1) / Tc;
        ideal.tau_logarithmic -= c / Tc;
    } else {
        ideal.constant += c * std::pow(T0, t) / t;
        ideal.linear -= c * std::pow(T0, t + 1) / ((t + 1) * Tc);
        ideal.powers.push_back({-c * std::pow(Tc, t) / (t * (t + 1)), 0, -t});
    }
}

/// n ln[c + d exp(t tau)], with the growing part factored out so that nothing overflows.
void add_einstein(const Json& block, double n, double c, double d, double t, IdealTerms& ideal) {
    if (n == 0) return;
    if (t > 0) {
        ideal.linear += n * t;
        std::swap(c, d);
    }
    if (c <= 0 || d < -c || (t == 0 && d == -c)) block.fail("has a term that takes the logarithm of a negative number");
    ideal.constant += n * std::log(c);
    ideal.einstein.push_back({n, d / c, std::abs(t)});
}

void read_ideal(const Json& block, IdealTerms& ideal) {
    const std::string& type = block["type"].as_string();
    const auto is = [&](const char* suffix) { return type == std::string("IdealGasHelmholtz") + suffix; };
    if (is("Lead") || is("EnthalpyEntropyOffset")) {
        ideal.constant += block["a1"].as_number();
        ideal.linear += block["a2"].as_number();
    } else if (is("LogTau")) {
        ideal.logarithmic += block["a"].as_number();
    } else if (is("Power")) {
        for (const RegularTerm& term : rows<RegularTerm>(block, {{"n", &RegularTerm::n}, {"t", &RegularTerm::t}}))
            ideal.powers.push_back(term);
    } else if (is("PlanckEinstein") || is("PlanckEinsteinFunctionT")) {
        const bool in_kelvin = !is("PlanckEinstein");
        const std::vector<double> n = column(block, "n"), t = column(block, in_kelvin ? "v" : "t");
        const double unit = in_kelvin ? positive(block["Tcrit"]) : 1;
        for (std::size_t i = 0; i < n.size(); ++i) add_einstein(block, n[i], 1, -1, -t[i] / unit, ideal);
    } else if (is("PlanckEinsteinGeneralized")) {
        const auto n = column(block, "n"), c = column(block, "c"), d = column(block, "d"), t = column(block, "t");
        for (std::size_t i = 0; i < n.size(); ++i) add_einstein(block, n[i], c[i], d[i], t[i], ideal);
    } else if (is("CP0Constant")) {
        add_heat_capacity(block, block["cp_over_R"].as_number(), 0, ideal);
    } else if (is("CP0PolyT")) {
        const std::vector<double> c = column(block, "c", "c"), t = column(block, "t", "c");
        for (std::size_t i = 0; i < c.size(); ++i) add_heat_capacity(block, c[i], t[i], ideal);
    } else if (is("CP0AlyLee")) {
        const std::vector<double> c = block["c"].as_numbers();
        if (c.size() != 5) block["c"].fail(text("has {} values, and needs 5", c.size()));
        const double Tc = positive(block["Tc"]);
        add_heat_capacity(block, c[0], 0, ideal);
        add_einstein(block, c[1], 1, -1, -2 * c[2] / Tc, ideal);
        add_einstein(block, -c[3], 1, 1, -2 * c[4] / Tc, ideal);
    } else {
        block["type"].fail(
            text("is \"{}\". Known: IdealGasHelmholtz followed by Lead, LogTau, Power, PlanckEinstein, "
                 "PlanckEinsteinFunctionT, PlanckEinsteinGeneralized, CP0Constant, CP0PolyT, CP0AlyLee "
                 "or EnthalpyEntropyOffset",
                 type));
    }
}

std::vector<MeltingPart> read_melting(const Json& line) {
    const std::string& type = line["type"].as_string();
    if (type != "Simon" && type != "polynomial_in_Tr" && type != "polynomial_in_Theta") {
        line["type"].fail(text("is \"{}\". Known: Simon, polynomial_in_Tr, polynomial_in_Theta", type));
    }
    std::vector<MeltingPart> parts;
    for (const Json& block : line["parts"].items()) {
        MeltingPart part{positive(block["T_min"]),
                         positive(block["T_max"]),
                         positive(block["T_0"]),
                         block["p_0"].as_number(),
                         {},
                         {},
                         type == "polynomial_in_Theta"};
        if (type == "Simon") {
            part.a = {block["a"].as_number()};
            part.t = {block["c"].as_number()};
        } else {
            part.a = column(block, "a", "a");
            part.t = column(block, "t", "a");
            for (double& a : part.a) a *= part.p_0;
        }
        if (!std::isgreater(part.p(part.T_last), part.p(part.T_first))) block.fail("must rise in pressure");
        parts.push_back(part);
    }
    return parts;
}

std::string string_or(const std::optional<Json>& block, const char* key, const char* fallback) {
    const std::optional<Json> value = block ? block->find(key) : std::nullopt;
    return !value ? fallback : value->is_string() ? value->as_string() : value->dump();
}

void read_information(const Json& info, FluidRecord& fluid) {
    auto& strings = fluid.strings;
    strings["name"] = fluid.constants.name;
    strings["pure"] = fluid.constants.pseudo_pure ? "false" : "true";
    strings["CAS"] = strings["CAS_number"] = string_or(info, "CAS", "N/A");
    strings["REFPROP_name"] = strings["REFPROPName"] = strings["REFPROPname"] = string_or(info, "REFPROP_NAME", "N/A");
    strings["formula"] = string_or(info, "FORMULA", "N/A");
    strings["INCHI"] = strings["InChI"] = strings["INCHI_STRING"] = string_or(info, "INCHI_STRING", "N/A");
    strings["INCHI_Key"] = strings["InChIKey"] = strings["INCHIKEY"] = string_or(info, "INCHI_KEY", "N/A");
    strings["SMILES"] = string_or(info, "SMILES", "N/A");
    strings["CHEMSPIDER_ID"] = string_or(info, "CHEMSPIDER_ID", "-1");
    std::string &commas = strings["aliases"], &bars = strings["aliases_bar"];
    for (const Json& alias : info.contains("ALIASES") ? info["ALIASES"].items() : std::vector<Json>{}) {
        commas += (commas.empty() ? "" : ",") + alias.as_string();
        bars += (bars.empty() ? "" : "|") + alias.as_string();
    }
    const std::optional<Json> hazards = info.find("ENVIRONMENTAL");
    strings["ASHRAE34"] = string_or(hazards, "ASHRAE34", "");
    for (const char* key : {"GWP20", "GWP100", "GWP500", "ODP", "FH", "HH", "PH"}) {
        if (hazards && hazards->number_or(key, -1) >= 0) fluid.numbers[key] = (*hazards)[key].as_number();
    }
}

void read_constants(const Json& record, const Json& eos, sbtl::FluidConstants& c) {
    c.source = "HEOS";
    c.name = record["INFO"]["NAME"].as_string();
    c.molar_mass = positive(eos["molar_mass"]);
    c.R = positive(eos["gas_constant"]) / c.molar_mass;
    const Json reducing = eos["STATES"]["reducing"], coldest = eos["STATES"]["sat_min_liquid"];
    c.T_reducing = positive(reducing["T"]);
    c.p_reducing = positive(reducing["p"]);
    c.rho_reducing = positive(reducing["rhomolar"]) * c.molar_mass;
    c.T_triple = c.T_min = positive(coldest["T"]);
    c.p_triple = positive(coldest["p"]);
    c.T_max = positive(eos["T_max"]);
    c.p_max = positive(eos["p_max"]);
    if (c.T_max <= c.T_min) eos["T_max"].fail(text("is {} K, not above the lowest, {} K", c.T_max, c.T_min));
    c.acentric = eos.number_or("acentric", sbtl::not_a_number);
    c.pseudo_pure = eos.contains("pseudo_pure") && eos["pseudo_pure"].as_bool();
    if (!c.pseudo_pure) return;
    const Json critical = record["STATES"]["critical"];
    c.T_critical = positive(critical["T"]);
    c.p_critical = positive(critical["p"]);
    c.rho_critical = positive(critical["rhomolar"]) * c.molar_mass;
}

void read_published_critical_point(const Json& record, FluidRecord& fluid) {
    const sbtl::FluidConstants& c = fluid.constants;
    const std::optional<Json> states = record.find("STATES");
    const std::optional<Json> critical = states ? states->find("critical") : std::nullopt;
    const bool given = critical && critical->contains("T") && critical->contains("rhomolar");
    fluid.T_published_critical = given ? positive((*critical)["T"]) : c.T_reducing;
    fluid.rho_published_critical = given ? positive((*critical)["rhomolar"]) * c.molar_mass : c.rho_reducing;
}

}  // namespace

double ThetaSum::operator()(double T) const noexcept {
    const double theta = std::max(0.0, (T_r - T) / T_r);
    double sum = 0;
    for (std::size_t i = 0; i < n.size(); ++i) sum += n[i] * std::pow(theta, t[i]);
    return sum;
}

double MeltingPart::p(double T) const noexcept {
    const double theta = (T - T_0) / T_0;
    double rise = 0;
    for (std::size_t i = 0; i < a.size(); ++i) {
        rise += a[i] * (in_theta ? std::pow(std::max(theta, 0.0), t[i]) : std::expm1(t[i] * std::log1p(theta)));
    }
    return p_0 + rise;
}

Ancillary read_ancillary(const Json& block, double unit) {
    return {{positive(block["T_r"]), column(block, "n"), column(block, "t")},
            positive(block["reducing_value"]) * unit,
            block["using_tau_r"].as_bool()};
}

FluidRecord read_record(const Json& record) {
    FluidRecord fluid;
    const Json eos = record["EOS"][std::size_t{0}];
    read_constants(record, eos, fluid.constants);
    read_published_critical_point(record, fluid);
    read_information(record["INFO"], fluid);
    for (const Json& block : eos["alpha0"].items()) read_ideal(block, fluid.terms.ideal);
    for (const Json& block : eos["alphar"].items()) read_residual(block, fluid.terms);
    const Terms& terms = fluid.terms;
    const std::size_t count =
        terms.regular.size() + terms.singular.size() + terms.ideal.powers.size() + terms.ideal.einstein.size();
    if (count > max_terms) eos.fail(text("has {} terms; the limit is {}", count, max_terms));

    if (fluid.constants.pseudo_pure) {
        fluid.bubble = read_ancillary(record["ANCILLARIES"]["pL"], 1);
        fluid.dew = read_ancillary(record["ANCILLARIES"]["pV"], 1);
    }
    const std::optional<Json> lines = record.find("ANCILLARIES");
    const std::optional<Json> melting = lines ? lines->find("melting_line") : std::nullopt;
    const std::optional<Json> tension = lines ? lines->find("surface_tension") : std::nullopt;
    if (melting) fluid.melting = read_melting(*melting);
    if (tension) {
        fluid.surface_tension = {positive((*tension)["Tc"]), column(*tension, "a"), column(*tension, "n")};
        fluid.constants.has_surface_tension = true;
    }
    fluid.strings["BibTeX-EOS"] = string_or(eos, "BibTeX_EOS", "");
    fluid.strings["BibTeX-CP0"] = string_or(eos, "BibTeX_CP0", "");
    fluid.strings["BibTeX-MELTING_LINE"] = string_or(melting, "BibTeX", "");
    fluid.strings["BibTeX-SURFACE_TENSION"] = string_or(tension, "BibTeX", "");
    return fluid;
}

}  // namespace CoolProp::detail::helmholtz
