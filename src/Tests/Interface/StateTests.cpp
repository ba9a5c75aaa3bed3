// What AbstractState does above a backend's hooks. wrappers/Python/tests compares its outputs with CoolProp's.
#include <cfenv>

#include "Catch.h"
#include "CoolProp/AbstractState.h"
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

TEST_CASE("Errors have CoolProp's classes", "[state]") {
    CHECK_THROWS_AS(make("IF97")->update(PT_INPUTS, 1e5, 1), ValueError);
    CHECK_THROWS_AS(make("IF97")->T(), ValueError);
    CHECK_THROWS_AS(make("IF97")->set_mole_fractions({0.5, 0.5}), ValueError);
    CHECK_THROWS_AS(make("NONE"), ValueError);
    CHECK_THROWS_AS(make("IF97?{\"pmin\":1}"), NotImplementedError);
    CHECK_THROWS_AS(AbstractState::factory("HEOS", std::vector<std::string>{"Methane", "Ethane"}), NotImplementedError);
}
