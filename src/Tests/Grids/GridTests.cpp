// The grid backends against their sources. Their use through the factory is tested from Python.
#include <cfenv>
#include <limits>
#include <thread>

#include "Catch.h"
#include "CoolProp/Backends/Tabular/TabularBackend.h"
#include "Grids/GridTables.h"
#include "Grids/Methods/Bicubic.h"
#include "Grids/Methods/Biquadratic.h"
#include "Grids/Methods/Taylor.h"
#include "Interface/Backends/ConfiguredGrids.h"
#include "Support/Warnings.h"
#include "Tests/Sweep.h"

using namespace CoolProp;
using namespace CoolProp::detail::grid;
using sbtl::Phase;
using sbtl::State;
using sbtl::Status;

namespace {

constexpr GridMethod methods[] = {GridMethod::bicubic, GridMethod::ttse, GridMethod::sbtl};
constexpr std::pair<Pair, input_pairs> pairs[] = {
    {Pair::HP, HmassP_INPUTS}, {Pair::PT, PT_INPUTS},     {Pair::PS, PSmass_INPUTS}, {Pair::PU, PUmass_INPUTS},
    {Pair::DP, DmassP_INPUTS}, {Pair::ST, SmassT_INPUTS}, {Pair::DT, DmassT_INPUTS}, {Pair::DU, DmassUmass_INPUTS}};

struct Row {
    double T, p, rho, Q;
};

std::vector<Row> evaluate(const AbstractState& state, input_pairs key, const std::vector<double>& first,
                          const std::vector<double>& second, std::vector<int>& status) {
    const parameters outputs[] = {iT, iP, iDmass, iQ};
    std::vector<double> out(4 * first.size());
    status.resize(first.size());
    state.fast_evaluate(key, first.data(), second.data(), first.size(), outputs, 4, out.data(), out.size(),
                        status.data(), status.size());
    std::vector<Row> rows;
    for (std::size_t k = 0; k < out.size(); k += 4) rows.push_back({out[k], out[k + 1], out[k + 2], out[k + 3]});
    return rows;
}

/// The root mean square error of the polynomials in ln rho, in superheated vapour, whatever the cells' verdicts.
template <class Method>
double raw_error(GridMethod method, int nodes) {
    const auto source = make_source("HEOS", "R245fa");
    const auto table = open_table({{source, {}}, method, nodes, nodes}, Kind::HP);
    Random random(3);
    double sum = 0;
    constexpr int count = 2000;
    for (int k = 0; k < count; ++k) {
        State truth;
        source->flash(Pair::PT, random.log_uniform(1e4, 2e5), random.uniform(370, 410), Phase::not_imposed, truth,
                      nullptr);
        GridPosition at{};
        if (!(*table)[light].locate(truth.point.p, truth.point.h, at)) return sbtl::not_a_number;
        sum += std::pow(Method::value((*table)[light], at)[slot::volumetric] - std::log(truth.point.rho), 2);
    }
    return std::sqrt(sum / count);
}

template <class Method>
double order_of(GridMethod method) {
    return std::log2(raw_error<Method>(method, 51) / raw_error<Method>(method, 101));
}

}  // namespace

TEST_CASE("Every valid state is answered in its own phase, within the cells' limits", "[tabular]") {
    const auto [source_name, fluid] = GENERATE(
        table<const char*, const char*>({{"HEOS", "R245fa"}, {"HEOS", "Water"}, {"HEOS", "CO2"}, {"IF97", "Water"}}));
    const auto source = make_source(source_name, fluid);
    const std::vector<State> states = sweep::random_states(*source, 6000);
    for (const auto& [pair, key] : pairs) {
        std::vector<double> first, second;
        std::vector<State> truths;
        for (const State& state : states) {
            const double a = state[vars_of(pair).first], b = state[vars_of(pair).second];
            // (p, T) does not fix a state on the saturation line.
            State truth;
            if (source->flash(pair, a, b, Phase::not_imposed, truth, nullptr) == Status::two_phase_disallowed) continue;
            first.push_back(a);
            second.push_back(b);
            truths.push_back(truth);
        }
        for (const GridMethod method : methods) {
            std::vector<int> status;
            const std::vector<Row> rows = evaluate(TabularBackend(source, method), key, first, second, status);
            int unanswered = 0, wrong_phase = 0, off = 0;
            for (std::size_t k = 0; k < rows.size(); ++k) {
                const Point& x = truths[k].point;
                unanswered += status[k] != 0;
                wrong_phase += (rows[k].Q >= 0) != truths[k].two_phase();
                // An inversion may magnify a cell's 1e-4 several times. A liquid's p from its density is held to 2 %.
                off += !(std::abs(rows[k].rho / x.rho - 1) < 1e-3 && std::abs(rows[k].T / x.T - 1) < 5e-4 &&
                         std::abs(rows[k].p / x.p - 1) < 0.02);
            }
            CAPTURE(source_name, fluid, key, name_of(method));
            CHECK(unanswered == 0);
            CHECK(wrong_phase == 0);
            CHECK(off == 0);
        }
    }
}

TEST_CASE("Nearly all of the range is answered without a flash of the source", "[tabular]") {
    const auto source = make_source("HEOS", GENERATE("R245fa", "Water", "CO2"));
    const sbtl::FluidConstants& fluid = source->constants();
    Random random(2);
    std::vector<State> states;
    while (states.size() < 2000) {
        const double p = random.log_uniform(1e3, fluid.p_max), T = random.uniform(fluid.T_min, fluid.T_max);
        if (State state; source->flash(Pair::PT, p, T, Phase::not_imposed, state, nullptr) == Status::ok)
            states.push_back(state);
    }
    for (const GridMethod method : methods) {
        const auto tables = GridTables::open(detail::configured_grid(source, method));
        for (const auto& [pair, key] : pairs) {
            if (pair == Pair::DU && method != GridMethod::sbtl) continue;
            int answered = 0;
            for (const State& state : states) {
                BasicState core{};
                answered += tables->solve(pair, state[vars_of(pair).first], state[vars_of(pair).second],
                                          Phase::not_imposed, core);
            }
            CAPTURE(fluid.name, key, name_of(method));
            // These two leave the coldest tenth to the source.
            CHECK(answered > (pair == Pair::DP || pair == Pair::ST ? 0.85 : 0.95) * 2000);
        }
    }
}

TEST_CASE("A false stable loop of the equation is not taken for a liquid", "[tabular]") {
    // IAPWS-95 has one near 360 kg/m3 and 636 K, which the sheets of a coarse grid reach.
    const auto source = make_source("HEOS", "Water");
    const GridTables tables({{source, {}}, GridMethod::sbtl, 90, 90});
    Random random(4);
    int wrong = 0;
    for (int k = 0; k < 5000; ++k) {
        State truth;
        source->flash(Pair::QT, random.uniform(0.01, 0.99), random.uniform(620, 646), Phase::not_imposed, truth,
                      nullptr);
        for (const Pair pair : {Pair::DU, Pair::DT, Pair::HP}) {
            BasicState core{};
            wrong += !tables.solve(pair, truth[vars_of(pair).first], truth[vars_of(pair).second], Phase::not_imposed,
                                   core) ||
                     !(std::abs(core.Q - truth.Q) < 1e-5);
        }
    }
    CHECK(wrong == 0);
}

TEST_CASE("A saturated liquid at a few pascals stays saturated", "[tabular]") {
    const auto source = make_source("HEOS", "Methanol");
    const GridTables tables({{source, {}}, GridMethod::sbtl, 45, 70});
    int wrong = 0;
    for (int k = 0; k < 300; ++k) {
        State truth;
        source->flash(Pair::QT, 0, 180 + 0.1 * k, Phase::not_imposed, truth, nullptr);
        BasicState core{};
        wrong += !tables.solve(Pair::DU, truth.point.rho, truth.point.u(), Phase::not_imposed, core) || core.Q != 0;
    }
    CHECK(wrong == 0);
}

TEST_CASE("Halving the step shows each method's order", "[tabular]") {
    CHECK_THAT(order_of<Bicubic>(GridMethod::bicubic), WithinAbs(4, 0.3));
    CHECK_THAT(order_of<Taylor>(GridMethod::ttse), WithinAbs(3, 0.3));
    CHECK_THAT(order_of<Biquadratic>(GridMethod::sbtl), WithinAbs(3, 0.3));
}

TEST_CASE("Any doubles get the source's status, and valid ones raise no trap", "[tabular]") {
    const auto source = make_source("HEOS", "R245fa");
    using Limits = std::numeric_limits<double>;
    const double values[] = {Limits::quiet_NaN(),
                             HUGE_VAL,
                             -HUGE_VAL,
                             0,
                             -0.0,
                             Limits::denorm_min(),
                             Limits::max(),
                             -1e300,
                             1e29,
                             -1e29,
                             1e-29,
                             -1,
                             0.5,
                             300,
                             1500,
                             4e5};
    std::vector<double> first, second;
    for (const double a : values) {
        first.insert(first.end(), std::size(values), a);
        second.insert(second.end(), std::begin(values), std::end(values));
    }
    const std::vector<State> states = sweep::random_states(*source, 1000, 5);
    for (const GridMethod method : methods) {
        const TabularBackend backend(source, method);
        for (const auto& [pair, key] : pairs) {
            std::vector<int> status;
            evaluate(backend, key, first, second, status);
            int different = 0;
            for (std::size_t k = 0; k < first.size(); ++k) {
                State state;
                different += status[k] != static_cast<int>(source->flash(pair, first[k], second[k], Phase::not_imposed,
                                                                         state, nullptr));
            }
            CAPTURE(key, name_of(method));
            CHECK(different == 0);

            const auto tables = GridTables::open(detail::configured_grid(source, method));
            std::feclearexcept(FE_ALL_EXCEPT);
            for (const State& state : states) {
                BasicState core{};
                tables->solve(pair, state[vars_of(pair).first], state[vars_of(pair).second], Phase::not_imposed, core);
            }
            CHECK(std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW) == 0);
        }
    }
}

TEST_CASE("A sheet whose numbers would index outside it is refused", "[tabular]") {
    const auto table = open_table({{make_source("HEOS", "R245fa"), {}}, GridMethod::sbtl, 30, 30}, Kind::HP);
    const auto reload = [&](const auto& damage) {
        Sheet sheet = (*table)[light], loaded = sheet;
        damage(sheet);
        sbtl::detail::Record record;
        sheet.save(record, "light");
        return error_of([&] { loaded.load(record, "light"); });
    };
    CHECK(reload([](Sheet&) {}).empty());
    CHECK(mentions(reload([](Sheet& s) { ++s.along.count; }), "shape"));
    CHECK(mentions(reload([](Sheet& s) { s.along.step = 0; }), "axis"));
    CHECK(mentions(reload([](Sheet& s) { s.across.start = sbtl::not_a_number; }), "axis"));
    CHECK(mentions(reload([](Sheet& s) { s.first.pop_back(); }), "rows"));
    CHECK(mentions(reload([](Sheet& s) { s.first[3] = -1; }), "leaves the grid"));
    CHECK(mentions(reload([](Sheet& s) { s.end[3] = 31; }), "leaves the grid"));
    CHECK(mentions(reload([](Sheet& s) { s.nodes.pop_back(); }), "nodes"));
    CHECK(mentions(reload([](Sheet& s) { s.nodes[0] = HUGE_VAL; }), "nodes"));
    CHECK(mentions(reload([](Sheet& s) { s.branches.pop_back(); }), "cells"));
    CHECK(mentions(reload([](Sheet& s) { s.errors[0] = 0; }), "lacks its nodes"));
    CHECK(mentions(reload([](Sheet& s) { s.errors[0] = Sheet::start_only; }), "lacks its nodes"));
}

TEST_CASE("A grid too coarse to answer anything says so", "[tabular]") {
    detail::take_warning();
    open_table({{make_source("HEOS", "R245fa"), {}}, GridMethod::sbtl, 4, 4}, Kind::HP);
    CHECK(mentions(detail::take_warning(), "No cell of the table SBTL-HP-4x4 of R245fa"));
}

TEST_CASE("Threads that start together share one table", "[tabular]") {
    const TabularBackend backend(make_source("HEOS", "Argon"), GridMethod::sbtl);
    double densities[4] = {};
    std::vector<std::thread> threads;
    for (double& density : densities) {
        threads.emplace_back([&] {
            const auto state = backend.clone();
            state->update(PT_INPUTS, 1e5, 300);
            density = state->rhomass();
        });
    }
    for (std::thread& thread : threads) thread.join();
    // Argon is within 0.1 % of an ideal gas here.
    CHECK_THAT(densities[0], WithinRel(1e5 * 0.039948 / (8.31446 * 300), 1e-3));
    CHECK(std::count(densities, densities + 4, densities[0]) == 4);
}
