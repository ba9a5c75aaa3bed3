// The transport models against their papers' check values, and what tables need of them: smoothness and no traps.
#include <algorithm>
#include <cfenv>
#include <cmath>
#include <thread>

#include "Catch.h"
#include "CoolProp/AbstractState.h"
#include "CoolProp/CoolProp.h"
#include "CoolProp/detail/strings.h"
#include "Sources/Helmholtz/Library/EmbeddedRecords.h"
#include "Sources/Helmholtz/Transport/TransportModel.h"
#include "Support/Text/Json.h"
#include "Support/Text/Text.h"

namespace {

using namespace CoolProp;
using CoolProp::make_source;

struct Row {
    const char* fluid;
    double T, rho;
};

sbtl::Point point_at(const sbtl::Source& source, double T, double rho) { return source.evaluate(0, T, rho, 0); }

std::string error_of_block(const char* json) {
    const auto source = make_source("HEOS", "Argon");
    return error_of([&] { detail::transport::TransportModel(detail::Json::parse(json), {source.get(), {}, {}, {}}); });
}

}  // namespace

TEST_CASE("Water's viscosity matches IAPWS R12-08, Tables 4 and 5", "[transport]") {
    const auto water = make_source("HEOS", "Water");
    const double rows[][3] = {{298.15, 998, 889.735100}, {298.15, 1200, 1437.649467}, {373.15, 1000, 307.883622},
                              {433.15, 1, 14.538324},    {433.15, 1000, 217.685358},  {873.15, 600, 77.430195},
                              {1173.15, 1, 44.217245},   {1173.15, 400, 64.154608},   {647.35, 122, 25.520677},
                              {647.35, 222, 31.337589},  {647.35, 272, 36.228143},    {647.35, 322, 42.961579},
                              {647.35, 372, 45.688204},  {647.35, 422, 49.436256}};
    for (const auto& row : rows) {
        CAPTURE(row[0], row[1]);
        CHECK_THAT(1e6 * water->viscosity(point_at(*water, row[0], row[1])), WithinAbs(row[2], 5e-7));
    }
}

TEST_CASE("Water's conductivity matches IAPWS R15-11, Tables 4 and 5", "[transport]") {
    const auto water = make_source("HEOS", "Water");
    const double rows[][3] = {{298.15, 998, 607.712868}, {298.15, 1200, 799.038144}, {647.35, 1, 51.9298924},
                              {647.35, 122, 130.922885}, {647.35, 222, 367.787459},  {647.35, 272, 757.959776},
                              {647.35, 322, 1443.75556}, {647.35, 372, 650.319402},  {647.35, 422, 448.883487},
                              {647.35, 750, 600.961346}};
    for (const auto& row : rows) {
        CAPTURE(row[0], row[1]);
        // Rounding to nine digits leaves at most 5e-9.
        CHECK_THAT(1e3 * water->conductivity(point_at(*water, row[0], row[1])), WithinRel(row[2], 5e-9));
    }
}

TEST_CASE("Air and its components match Lemmon and Jacobsen (2004), Table V", "[transport]") {
    const struct {
        const char* fluid;
        double T, mol_per_litre, viscosity, conductivity;
    } rows[] = {{"Nitrogen", 100, 25, 79.7418, 103.834}, {"Nitrogen", 200, 10, 21.0810, 36.0099},
                {"Nitrogen", 300, 5, 20.7430, 32.7694},  {"Argon", 100, 33, 184.232, 111.266},
                {"Argon", 200, 10, 25.5662, 26.1377},    {"Argon", 300, 5, 26.3706, 23.2302},
                {"Oxygen", 100, 35, 172.136, 146.044},   {"Oxygen", 200, 10, 22.4445, 34.6124},
                {"Oxygen", 300, 5, 23.7577, 32.5491},    {"Air", 100, 28, 107.923, 119.221},
                {"Air", 200, 10, 21.1392, 35.3185},      {"Air", 300, 5, 21.3241, 32.6062}};
    for (const auto& row : rows) {
        CAPTURE(row.fluid, row.T);
        const auto source = make_source("HEOS", row.fluid);
        const auto point = point_at(*source, row.T, 1000 * row.mol_per_litre * source->constants().molar_mass);
        // Rounding to six digits leaves at most 5e-6.
        CHECK_THAT(1e6 * source->viscosity(point), WithinRel(row.viscosity, 5e-6));
        CHECK_THAT(1e3 * source->conductivity(point), WithinRel(row.conductivity, 5e-6));
    }
}

TEST_CASE("Carbon dioxide matches Laesecke and Muzny (2017) and Huber et al. (2016)", "[transport]") {
    const auto co2 = make_source("HEOS", "CO2");
    // Each tolerance is half the last printed digit.
    CHECK_THAT(1e3 * co2->viscosity(point_at(*co2, 300, 65)), WithinAbs(0.015563, 5e-7));
    CHECK_THAT(1e3 * co2->viscosity(point_at(*co2, 700, 100)), WithinAbs(0.033112, 5e-7));
    CHECK_THAT(1e3 * co2->viscosity(point_at(*co2, 700, 1200)), WithinAbs(0.22980, 5e-6));
    // The dense part goes as the root of the gas constant. Like CoolProp we take the equation's, and not CODATA's.
    CHECK_THAT(1e3 * co2->viscosity(point_at(*co2, 300, 1400)) * std::sqrt(8.3144598 / 8.31451),
               WithinAbs(0.50594, 5e-6));
    CHECK_THAT(1e3 * co2->conductivity(point_at(*co2, 250, 1058)), WithinAbs(140.00, 5e-3));
    CHECK_THAT(1e3 * co2->conductivity(point_at(*co2, 310, 400)), WithinAbs(73.04, 5e-3));
}

TEST_CASE("Corresponding states are smooth to rounding error, and the same from every thread", "[transport]") {
    const Row row = GENERATE(Row{"R12", 300, 1320}, Row{"R14", 250, 500}, Row{"Propylene", 330, 40});
    CAPTURE(row.fluid);
    const auto source = make_source("HEOS", row.fluid);
    const auto sample = [&](std::vector<double>& values) {
        for (int i = 0; i < 400; ++i) {
            const auto point = point_at(*source, row.T * (1 + 1e-4 * i), row.rho);
            values.push_back(std::log(source->viscosity(point) * source->conductivity(point)));
        }
    };
    std::vector<double> values, others;
    std::thread other([&] { sample(others); });
    sample(values);
    other.join();
    REQUIRE(values == others);  // and so none is NaN

    // A sixth difference leaves 64 times the noise, and nothing of the function. A solver that stopped at 1e-9 would
    // show a step wherever its number of iterations changes.
    for (int order = 0; order < 6; ++order) {
        for (std::size_t i = 0; i + 1 < values.size(); ++i) values[i] = values[i + 1] - values[i];
        values.pop_back();
    }
    const auto [low, high] = std::minmax_element(values.begin(), values.end());
    CHECK(std::max(-*low, *high) < 64 * 1e-13);
}

TEST_CASE("Every model gives a positive number or NaN, and raises no trap at a valid state", "[transport]") {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    Random random(7);
    int viscosities = 0, conductivities = 0;
    std::string bad, trapped;
    for (const std::string& name : strsplit(get_global_param_string("fluids_list"), ',')) {
        if (detail::embedded_record("transport/" + name + ".json").empty()) continue;
        const auto source = make_source("HEOS", name);
        const sbtl::FluidConstants& c = source->constants();
        viscosities += c.has_viscosity;
        conductivities += c.has_conductivity;
        const auto check = [&](const sbtl::Point& point) {
            for (const double value : {source->viscosity(point), source->conductivity(point)}) {
                if (std::isinf(value) || std::islessequal(value, 0.0)) bad += " " + name;
            }
        };
        for (int i = 0; i < 300; ++i) {
            sbtl::State state;
            const double p = random.log_uniform(i % 10 == 0 ? 1e-30 : 1, c.p_max), T = random.uniform(c.T_min, c.T_max);
            if (source->flash(sbtl::Pair::PT, p, T, sbtl::Phase::not_imposed, state, nullptr) != sbtl::Status::ok) {
                continue;  // solid
            }
            std::feclearexcept(FE_ALL_EXCEPT);
            check(state.point);
            if (std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW) != 0) {
                trapped += detail::text(" {} ({} Pa, {} K)", name, p, T);
            }
        }
        for (const double T : {sbtl::not_a_number, -1.0, 0.0, 5e-324, c.T_critical, 1e300, infinity}) {
            for (const double rho : {sbtl::not_a_number, -1.0, 0.0, 5e-324, c.rho_critical, 1e300, infinity}) {
                check({T, rho, 1e5, 0, 0, 1e3, 1e3, 1e5});
            }
        }
    }
    CHECK(viscosities == 66);
    CHECK(conductivities == 63);
    CAPTURE(bad, trapped);
    CHECK(bad.empty());
    CHECK(trapped.empty());
}

TEST_CASE("Outside the published range a model keeps the trend of a fluid or has no value, and raises no trap",
          "[transport]") {
    int faults = 0, values = 0;
    std::string example;
    for (const std::string& name : strsplit(get_global_param_string("FluidsList"), ',')) {
        const auto source = make_source("HEOS", name);
        const sbtl::FluidConstants& c = source->constants();
        if (!c.has_viscosity) continue;
        for (const sbtl::Transport property : {sbtl::Transport::viscosity, sbtl::Transport::conductivity}) {
            // On each line the property should rise. The models are sampled more coarsely than this allows for, so the
            // limit is a fall by 30 %. Left to themselves, some fall by ten orders of magnitude.
            const auto follow = [&](sbtl::Pair pair, const auto& inputs_at) {
                double largest = 0;
                for (int k = 0; k <= 12; ++k) {
                    const auto [first, second] = inputs_at(k / 12.0);
                    sbtl::State state;
                    // An equation may lose its stability, or its dome, short of the limit.
                    if (source->flash(pair, first, second, sbtl::Phase::not_imposed, state, nullptr) !=
                        sbtl::Status::ok)
                        break;
                    std::feclearexcept(FE_ALL_EXCEPT);
                    const double value = source->trace(property, state.point).value;
                    const bool trapped = std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW) != 0;
                    values += std::isnan(value) ? 0 : 1;
                    largest = std::fmax(largest, value);
                    if (!trapped && !std::isless(value, 0.7 * largest)) continue;
                    ++faults;
                    example = detail::text("{} at {} K and {} Pa: {} after {}", name, state.point.T, state.point.p,
                                           value, largest);
                }
            };
            const double T_hot = 1.5 * c.T_max;
            follow(sbtl::Pair::PT, [&](double x) { return std::pair(1e4, T_hot * std::pow(6000 / T_hot, x)); });
            for (const double T : {0.8 * c.T_critical, c.T_max})
                follow(sbtl::Pair::PT, [&](double x) { return std::pair(c.p_max * std::pow(10, x), T); });
            if (property == sbtl::Transport::viscosity)
                follow(sbtl::Pair::QT, [&](double x) { return std::pair(0.0, c.T_min * (1 - 0.2 * x)); });
        }
    }
    INFO(example);
    CHECK(faults == 0);
    CHECK(values > 4000);  // of about 6,000

    // Far too steep: this correlation gives 21 W/(m K).
    const auto r14 = make_source("HEOS", "R14");
    CHECK(std::isnan(r14->conductivity(point_at(*r14, 2150, 0.007))));
}

TEST_CASE("A state at which a model has no value is an error", "[transport]") {
    const auto fails = [](const char* fluid, parameters key, input_pairs pair, double first, double second) {
        const std::unique_ptr<AbstractState> state(AbstractState::factory("HEOS", fluid));
        state->update(pair, first, second);
        return mentions(error_of([&] { state->keyed_output(key); }), key == iviscosity ? "viscosity" : "conductivity");
    };
    CHECK(fails("Krypton", iviscosity, PT_INPUTS, 1e5, 300));         // no model
    CHECK(fails("CycloHexane", iconductivity, PT_INPUTS, 1e5, 300));  // a viscosity only
    CHECK(fails("Ammonia", iconductivity, PT_INPUTS, 1e6, 405.4));    // infinite
    CHECK(fails("Helium", iconductivity, PT_INPUTS, 990e6, 700));     // negative
    CHECK(fails("R142b", iviscosity, PT_INPUTS, 101325, 285));        // no conformal state
}

TEST_CASE("A faulty block is refused, with its field", "[transport]") {
    CHECK(error_of_block("{}").empty());
    CHECK(mentions(error_of_block(R"({"viscosity": {"type": "Sutherland"}})"), "Chung, rhosr-CS, ECS"));
    CHECK(mentions(error_of_block(R"({"viscosity": {"hardcoded": "Water", "sigma_eta": -1}})"), "viscosity.sigma_eta"));
    CHECK(mentions(error_of_block(R"({"conductivity": {"hardcoded": "Helium"}})"), "needs a viscosity"));
    CHECK(mentions(error_of_block(R"({"conductivity": {"hardcoded": "Methane"}})"), "rhoV"));
    CHECK(mentions(error_of_block(R"({"viscosity": {"dilute": {"type": "powers_of_T", "a": [1, 2], "t": [0]},
                                                    "higher_order": {"hardcoded": "Hydrogen"}}})"),
                   "viscosity.dilute.t has 1 numbers, but needs 2"));
}
