// What AbstractState does above a backend's hooks. wrappers/Python/tests compares its outputs with CoolProp's.
#include <atomic>
#include <cfenv>
#include <thread>

#include "Catch.h"
#include "CoolProp/AbstractState.h"
#include "CoolProp/Backends/IF97/IF97Backend.h"
#include "CoolProp/Backends/SVDSBTL/SVDSBTLBackend.h"
#include "CoolProp/Backends/Tabular/TabularBackend.h"
#include "CoolProp/CoolProp.h"

using namespace CoolProp;

namespace {

std::unique_ptr<AbstractState> make(const std::string& backend, const std::string& fluid = "Water") {
    return std::unique_ptr<AbstractState>(AbstractState::factory(backend, fluid));
}

/// The least that a table can do: it solves, and leaves every other hook to the source.
class CoreOnly final : public AbstractState {
  public:
    explicit CoreOnly(const std::string& source) : AbstractState(make_source(source, "Water"), "SVDSBTL") {}
    [[nodiscard]] std::unique_ptr<AbstractState> clone() const override { return std::make_unique<CoreOnly>(*this); }
    [[nodiscard]] std::string backend_name() const override { return "CoreOnly"; }

  protected:
    void solve(sbtl::Pair pair, double first, double second, sbtl::Phase imposed, Core& core) override {
        sbtl::State state;
        if (source().flash(pair, first, second, imposed, state, nullptr) != sbtl::Status::ok)
            return AbstractState::solve(pair, first, second, imposed, core);
        core = {state.point.T, state.point.p, state.point.rho, state.point.h, state.point.s, state.Q};
    }
};

/// A user's source: IF97's water with constants of its own, whose flash throws an int from `T_throw` up.
class Faulty final : public sbtl::Source {
  public:
    explicit Faulty(double T_throw = HUGE_VAL) : T_throw_(T_throw) {
        constants_ = water_->constants();
        constants_.source = "Faulty";
    }
    using Source::constants_;

    sbtl::Status flash(sbtl::Pair pair, double first, double second, sbtl::Phase imposed, sbtl::State& state,
                       std::string* why) const override {
        if (pair == sbtl::Pair::PT && second >= T_throw_) throw 7;
        return water_->flash(pair, first, second, imposed, state, why);
    }
    [[nodiscard]] sbtl::Point evaluate(int branch, double T, double rho, double p) const override {
        return water_->evaluate(branch, T, rho, p);
    }
    [[nodiscard]] sbtl::Curvature curvature(const sbtl::Point& point) const override {
        return point.T < 400 ? water_->curvature(point) : sbtl::Curvature{HUGE_VAL, HUGE_VAL, HUGE_VAL, HUGE_VAL};
    }
    bool saturation_at_p(double p, sbtl::Saturation& ends) const override { return water_->saturation_at_p(p, ends); }
    bool saturation_at_T(double T, sbtl::Saturation& ends) const override { return water_->saturation_at_T(T, ends); }
    [[nodiscard]] std::vector<sbtl::Border> borders() const override { return water_->borders(); }

  private:
    std::shared_ptr<const sbtl::Source> water_ = make_source("IF97", "Water");
    double T_throw_;
};

/// Every output and one derivative of each kind; -1 for those that throw.
std::vector<double> read_all(AbstractState& state) {
    std::vector<double> values;
    const auto add = [&](auto&& getter) {
        values.push_back(-1);
        error_of([&] { values.back() = getter(); });
    };
    for (int index = igas_constant; index <= iPhase; ++index) {
        add([&] { return state.keyed_output(static_cast<parameters>(index)); });
        add([&] { return state.saturated_vapor_keyed_output(static_cast<parameters>(index)); });
    }
    add([&] { return state.first_partial_deriv(iCpmass, iP, iHmolar); });
    add([&] { return state.second_partial_deriv(iDmass, iP, iHmass, iT, iSmolar); });
    add([&] { return state.first_saturation_deriv(iHmass, iT); });
    add([&] { return state.second_two_phase_deriv(iDmass, iHmass, iP, iP, iHmass); });
    add([&] { return state.first_two_phase_deriv_splined(iDmass, iP, iHmass, 0.5); });
    return values;
}

struct Inputs {
    input_pairs pair;
    double first, second;
};

constexpr Inputs samples[] = {{PT_INPUTS, 1e6, 300}, {HmolarP_INPUTS, 60e3, 1e6}, {PQ_INPUTS, 1e6, 0},
                              {QT_INPUTS, 0.3, 500}, {PQ_INPUTS, 2e7, 1},         {DmassUmass_INPUTS, 400, 2.2e6}};

}  // namespace

TEST_CASE("A backend that only solves gets all else from the source", "[state]") {
    const std::string source = GENERATE("IF97", "HEOS");
    const auto direct = make(source);
    CoreOnly table(source);
    for (const auto& [pair, first, second] : samples) {
        CAPTURE(source, pair);
        direct->update(pair, first, second);
        table.update(pair, first, second);
        const std::vector<double> expected = read_all(*direct);
        CHECK(read_all(*table.clone()) == expected);
        CHECK(read_all(*AbstractState::deserialize(direct->serialize())) == expected);
    }
}

TEST_CASE("No output of a valid state raises a floating-point trap", "[state]") {
    const auto state = make(GENERATE("IF97", "HEOS"));
    std::vector<Inputs> inputs(std::begin(samples), std::end(samples));
    inputs.push_back({PT_INPUTS, state->p_critical(), state->T_critical()});
    inputs.push_back({PQ_INPUTS, state->p_critical(), 0.5});
    inputs.push_back({QT_INPUTS, 0, state->T_critical()});
    std::vector<BatchOutput> outputs{{iPrandtl},
                                     {iZ},
                                     {iPIP},
                                     {iPhase},
                                     {ispeed_sound},
                                     {iDmass, iP, iHmass},
                                     {iisothermal_compressibility},
                                     {iisentropic_expansion_coefficient}};
    for (const auto& [pair, first, second] : inputs) {
        std::vector<double> row(outputs.size());
        int status = 0;
        std::feclearexcept(FE_ALL_EXCEPT);
        state->update(pair, first, second);
        read_all(*state);
        state->fast_evaluate(pair, &first, &second, 1, outputs, row.data(), row.size(), &status, 1);
        const int raised = std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
        INFO(state->backend_name() << ", pair " << pair << ": " << first << ", " << second);
        CHECK(raised == 0);
    }
}

TEST_CASE("Inputs read back exactly in any basis and reference state", "[state]") {
    set_reference_stateS("IF97::Water", "NBP");
    const auto state = make("IF97");
    set_reference_stateS("IF97::Water", "DEF");
    Random random(1);
    int failures = 0;
    for (int k = 0; k < 500; ++k) {
        const double p = random.log_uniform(1e4, 1e7), h = random.uniform(0, 50e3), s = random.uniform(0, 6e3);
        state->update(HmolarP_INPUTS, h, p);
        failures += state->hmolar() != h || state->p() != p ? 1 : 0;
        state->update(PSmass_INPUTS, p, s);
        failures += state->smass() != s ? 1 : 0;
    }
    CHECK(failures == 0);
}

TEST_CASE("fast_evaluate refuses buffers that it cannot use", "[state]") {
    const auto state = make("IF97");
    double memory[8] = {3e6, 3e6, 300, 500};
    int status[2] = {};
    const parameters outputs[] = {iHmass, iSmass};
    const auto error = [&](const double* p, double* out, std::size_t out_size, std::size_t status_size,
                           std::size_t count) {
        return error_of([&] {
            state->fast_evaluate(PT_INPUTS, p, memory + 2, count, outputs, 2, out, out_size, status, status_size);
        });
    };
    CHECK(mentions(error(memory, memory + 4, 3, 2, 2), "out_buffer has 3"));
    CHECK(mentions(error(memory, memory + 4, 4, 1, 2), "status_flags has 1"));
    CHECK(mentions(error(memory, memory + 4, 4, SIZE_MAX, SIZE_MAX / 2 + 1), "out_buffer has 4"));
    CHECK(mentions(error(nullptr, memory + 4, 4, 2, 2), "val1 is a null pointer"));
    CHECK(mentions(error(memory, memory + 3, 4, 2, 2), "out_buffer overlaps val2"));
    CHECK(error(nullptr, nullptr, 0, 0, 0).empty());
    REQUIRE(error(memory, memory + 4, 4, 2, 2).empty());
    CHECK_THAT(memory[6], WithinRel(975542.239, 5e-9));  // IAPWS R7-97, Table 5
    CHECK_THAT(memory[7], WithinRel(2580.41912, 5e-9));
}

TEST_CASE("An output that fails in a batch has status 4, and one without meaning has status 0", "[state]") {
    const IF97Backend state(std::make_shared<Faulty>());
    const auto run = [&](BatchOutput output, double h) {
        const double p = 1e5;
        double row[2] = {};
        int status = -1;
        state.fast_evaluate(HmassP_INPUTS, &h, &p, 1, {{iT}, output}, row, 2, &status, 1);
        return std::tuple(status, std::isnan(row[0]), std::isnan(row[1]));
    };
    constexpr double liquid = 1e5, wet = 1e6, steam = 3e6;
    for (const BatchOutput output : {BatchOutput{iPIP}, BatchOutput{iCpmass, iT, iP}}) {
        CHECK(run(output, liquid) == std::tuple(0, false, false));
        CHECK(run(output, wet) == std::tuple(0, false, true));
        CHECK(run(output, steam) == std::tuple(4, true, true));
    }
    CHECK(run({isurface_tension}, liquid) == std::tuple(0, false, true));
    CHECK(run({isurface_tension}, wet) == std::tuple(4, true, true));
}

TEST_CASE("Constants that cannot work are refused when a state is made", "[state]") {
    using Constants = sbtl::FluidConstants;
    const auto with = [](double Constants::*field, double value) {
        auto source = std::make_shared<Faulty>();
        source->constants_.*field = value;
        return source;
    };
    const auto direct = [](const auto& source) {
        return error_of([&] { IF97Backend(source).update(PT_INPUTS, 1e5, 300); });
    };
    for (const double bad : {0.0, -1.0, HUGE_VAL, sbtl::not_a_number})
        CHECK(mentions(direct(with(&Constants::molar_mass, bad)), "molar_mass"));
    CHECK(mentions(direct(with(&Constants::R, -1)), "R = -1"));
    CHECK(mentions(direct(with(&Constants::T_min, 5000)), "T_min = 5000 K"));
    // A constant that is unknown stops only a table.
    for (const auto field : {&Constants::R, &Constants::p_critical, &Constants::T_max}) {
        CHECK(direct(with(field, 0)).empty());
        CHECK(mentions(error_of([&] { const SVDSBTLBackend table(with(field, 0)); }), "for a table"));
        CHECK(mentions(error_of([&] { const TabularBackend table(with(field, 0), GridMethod::ttse); }), "for a table"));
    }
    CHECK(mentions(error_of([] { make_source("SVDSBTL&HEOS", "Water"); }), "not a source"));
}

TEST_CASE("Whatever a user's source throws reaches the caller, and leaves the state usable", "[state]") {
    const auto source = std::make_shared<Faulty>(900);
    IF97Backend state(source);
    state.update(PT_INPUTS, 1e5, 300);
    CHECK_THROWS_AS(state.update(PT_INPUTS, 1e5, 1000), int);
    CHECK_THROWS_AS(state.T(), ValueError);

    constexpr std::size_t count = 20000;
    std::vector<double> p(count, 1e5), T(count, 300), out(count);
    std::vector<int> status(count);
    std::fill(T.begin() + count / 2, T.end(), 1000);
    set_config_int(SVDSBTL_BATCH_THREADS, 3);
    CHECK_THROWS_AS(
        state.fast_evaluate(PT_INPUTS, p.data(), T.data(), count, {{iDmass}}, out.data(), count, status.data(), count),
        int);
    set_config_int(SVDSBTL_BATCH_THREADS, 1);
    CHECK_THROWS_AS(TabularBackend(source, GridMethod::sbtl).update(PT_INPUTS, 1e5, 300), int);

    state.update(PT_INPUTS, 3e6, 300);
    CHECK_THAT(state.hmass(), WithinRel(115331.273, 5e-9));  // IAPWS R7-97, Table 5
}

TEST_CASE("SVDSBTL is made from two names", "[state]") {
    const SVDSBTLBackend table("Water", "IF97");
    CHECK((table.source().constants().source == "IF97" && table.build_options_json() == "{}"));
    double T = 0, rhomolar = 0;
    table.true_critical_point(T, rhomolar);
    CHECK(T == 647.096);
    CHECK_THAT(rhomolar * table.molar_mass(), WithinRel(322, 1e-12));
}

TEST_CASE("A batch's output unpacks into its three keys", "[state]") {
    BatchOutput output{iT, iP, iHmass, true};
    const auto [of, wrt, constant] = output;
    CHECK(std::vector{of, wrt, constant} == std::vector{iT, iP, iHmass});
    auto [first, second, third] = output;
    auto& [own_of, own_wrt, own_constant] = output;
    own_of = second;
    CHECK(std::vector{first, third, output.of, own_wrt, own_constant} == std::vector{iT, iHmass, iP, iP, iHmass});
}

TEST_CASE("Errors have CoolProp's classes", "[state]") {
    CHECK_THROWS_AS(make("IF97")->update(PT_INPUTS, 1e5, 1), ValueError);
    CHECK_THROWS_AS(make("IF97")->T(), ValueError);
    CHECK_THROWS_AS(make("IF97")->set_mole_fractions({0.5, 0.5}), ValueError);
    CHECK_THROWS_AS(make("NONE"), ValueError);
    CHECK_THROWS_AS(make("IF97?{\"pmin\":1}"), NotImplementedError);
    CHECK_THROWS_AS(AbstractState::factory("SBTL&HEOS", std::vector<std::string>{"Methane", "Ethane"}),
                    NotImplementedError);
    CHECK_THROWS_AS(AbstractState::factory("HEOS", "Methane[0.3]&Ethane[0.3]"), CompositionError);
    CHECK_THROWS_AS(make_source("HEOS", "R454B.mix"), NotImplementedError);
}

TEST_CASE("Threads make mixtures while another changes the library's pairs", "[state]") {
    // Each state sees one of the two values, whole.
    const auto gamma = [] {
        return std::unique_ptr<AbstractState>(AbstractState::factory("HEOS", "Krypton[0.5]&Xenon[0.5]"))
            ->get_binary_interaction_double(0, 1, "gammaT");
    };
    set_config_bool(OVERWRITE_BINARY_INTERACTION, true);
    apply_simple_mixing_rule("Krypton", "Xenon", "Lorentz-Berthelot");
    set_config_bool(OVERWRITE_BINARY_INTERACTION, false);
    std::atomic<int> wrong{0};
    std::vector<std::thread> threads;
    threads.reserve(3);
    for (int k = 0; k < 3; ++k) {
        threads.emplace_back([&] {
            for (int round = 0; round < 50; ++round) {
                const double seen = gamma(), T = PropsSI("T", "P", 1e6, "Q", 0.5, "R454B.mix");
                if ((seen != 1 && seen != 1.5) || !(std::abs(T - 282.271751) < 1e-6)) ++wrong;  // CoolProp 8.0.0
            }
        });
    }
    for (int round = 0; round < 50; ++round)
        set_mixture_binary_pair_data("Krypton", "Xenon", "gammaT", 1 + round % 2 / 2.0);
    for (std::thread& thread : threads) thread.join();
    CHECK(wrong == 0);
    CHECK(gamma() == 1.5);
}
