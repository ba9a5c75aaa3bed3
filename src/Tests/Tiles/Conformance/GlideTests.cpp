// Tables of sources whose two phases do not follow the lever rule: mixtures, and a user's own.
#include "CoolProp/Backends/Tabular/TabularBackend.h"
#include "Interface/Backends/Factory.h"
#include "Tables.h"

namespace {

using sbtl::Pair;

/// Sweeps the named pairs, and gives the number of two-phase states among those drawn.
std::size_t check_pairs(const AbstractState& table, std::initializer_list<const char*> pairs, unsigned groups,
                        std::size_t count) {
    const sbtl::Source& source = detail::tabulated_source(table);
    const auto states =
        sweep::states_to_sweep(source, count, 1, sweep::range_of(source.constants(), table.build_options_json()));
    for (const char* name : pairs) {
        const sweep::Findings found = sweep::compare(table, sweep::pair_named(name), states, {groups});
        const std::string faults = found.faults(table.name() + ' ' + name);
        INFO(faults);
        CHECK(faults.empty());
        CHECK(found.unanswered == 0);
        CHECK(found.states > count / 10);
    }
    return std::count_if(states.begin(), states.end(), [](const sbtl::State& state) { return state.two_phase(); });
}

/// A fluid whose Q is bent away from the lever rule's, as a mixture's moles are from its kilograms.
class BentQuality final : public AlteredSource {
  public:
    explicit BentQuality(double bend) : AlteredSource(make_source("HEOS", "R134a")), bend_(bend) {}

    sbtl::Status flash(Pair pair, double a, double b, sbtl::Phase phase, sbtl::State& state,
                       std::string* why) const override {
        // Q = k x / (1 + (k - 1) x), where x is the lever rule's, has the same form backwards with 1 / k.
        const auto bent = [](double x, double k) { return x > 0 && x < 1 ? k * x / (1 + (k - 1) * x) : x; };
        if (vars_of(pair).first == sbtl::Var::Q) a = bent(a, 1 / bend_);
        if (vars_of(pair).second == sbtl::Var::Q) b = bent(b, 1 / bend_);
        const sbtl::Status status = AlteredSource::flash(pair, a, b, phase, state, why);
        state.Q = bent(state.Q, bend_);
        return status;
    }

  private:
    double bend_;
};

}  // namespace

TEST_CASE("A refrigerant blend is within the limits, in one phase and two", "[glide]") {
    const StatePointer table = state_of("SVDSBTL&HEOS", "R454B.mix", R"({"pmin": 5e4, "pmax": 2e7})");
    CHECK(check_pairs(*table, {"HP"}, sweep::all_groups & ~sweep::transport_group, 1500) > 200);
    check_pairs(*table, {"PT", "DU", "PQ", "QT"}, sweep::state_group, 1500);

    const StatePointer warm =
        state_of("SVDSBTL&HEOS", "R454B.mix", R"({"pmin": 5e5, "pmax": 4e6, "Tmin": 260, "Tmax": 360})");
    check_pairs(*warm, {"HP", "PQ"}, sweep::state_group | sweep::transport_group, 500);
}

TEST_CASE("A rich gas is within the limits through its retrograde region", "[glide]") {
    const StatePointer table = state_of("SVDSBTL&HEOS", "Methane[0.85]&Propane[0.15]",
                                        R"({"pmin": 1e6, "pmax": 3e7, "Tmin": 170, "Tmax": 400})");
    CHECK(check_pairs(*table, {"HP", "DT", "QT"}, sweep::state_group, 1500) > 200);

    // Between the critical pressure and the cricondenbar, an isobar has two dew points, and is wet between them.
    const double p = 0.5 * (table->p_critical() + table->cricondenbar().p);
    const StatePointer source = state_of("HEOS", "Methane[0.85]&Propane[0.15]");
    source->update(PT_INPUTS, p, table->cricondenbar().T);
    REQUIRE(source->Q() > 0);
    const std::uint64_t before = table->source_lookups();
    table->update(HmassP_INPUTS, source->hmass(), p);
    CHECK(std::abs(table->Q() - source->Q()) < 1e-5);
    CHECK(table->source_lookups() == before);
}

TEST_CASE("The envelope is right beside a critical point at which a component's equation is singular", "[glide]") {
    // R469A holds CO2. This state is wet, but within 1e-4 of its dew point's density.
    const StatePointer table =
        state_of("SVDSBTL&HEOS", "R469A.mix", R"({"pmin": 6e6, "pmax": 7e6, "Tmin": 320, "Tmax": 340})");
    const StatePointer source = state_of("HEOS", "R469A.mix");
    source->update(DmassT_INPUTS, 460.2034390153684, 330.535955308723);
    REQUIRE((source->Q() > 0.99 && source->Q() < 0.999));
    table->update(HmassP_INPUTS, source->hmass(), source->p());
    CHECK(std::abs(table->Q() - source->Q()) < 1e-5);
}

TEST_CASE("Where a third phase forms, a table refuses as its source does", "[glide]") {
    const char* const fluid = "CarbonDioxide[0.94]&Nitrogen[0.05]&Water[0.01]";
    const StatePointer table = state_of("SVDSBTL&HEOS", fluid, R"({"pmin": 1e6, "pmax": 2e7, "Tmax": 450})");
    const StatePointer source = state_of("HEOS", fluid);
    check_pairs(*table, {"DT"}, sweep::state_group, 400);

    const auto answers = [](AbstractState& state, double rho, double T) {
        try {
            state.update(DmassT_INPUTS, rho, T);
            return true;
        } catch (const ValueError&) {
            return false;
        }
    };
    int refused = 0;
    for (int kelvins = 280; kelvins <= 320; kelvins += 2) {
        for (const double rho : {150.0, 300.0, 450.0, 600.0, 750.0}) {
            CAPTURE(kelvins, rho);
            const bool by_source = answers(*source, rho, kelvins);
            CHECK(answers(*table, rho, kelvins) == by_source);
            refused += by_source ? 0 : 1;
        }
    }
    CHECK(refused > 10);
}

TEST_CASE("A user's source whose dome does not follow the lever rule is tabulated as it is", "[glide]") {
    const char* const options = R"({"pmin": 1e5, "pmax": 8e6})";
    const auto source = std::make_shared<BentQuality>(1.3);
    SVDSBTLBackend table(source, options);
    CHECK(check_pairs(table, {"HP", "DU", "PQ", "QT", "HQ", "ST"}, sweep::state_group, 1000) > 100);

    const StatePointer lever = state_of("HEOS", "R134a");
    lever->update(PQ_INPUTS, 1e6, 0.5);
    const long before = source->calls;
    table.update(HmassP_INPUTS, lever->hmass(), 1e6);
    CHECK(std::abs(table.Q() - 1.3 / 2.3) < 1e-5);
    CHECK(source->calls == before);

    // The same outline with another inside must not find the first one's files.
    SVDSBTLBackend other(std::make_shared<BentQuality>(1.5), options);
    other.update(HmassP_INPUTS, lever->hmass(), 1e6);
    CHECK(std::abs(other.Q() - 1.5 / 2.5) < 1e-5);

    CHECK_THROWS_WITH(TabularBackend(source, GridMethod::bicubic).update(HmassP_INPUTS, lever->hmass(), 1e6),
                      Catch::Matchers::Contains("Use SVDSBTL"));
}
