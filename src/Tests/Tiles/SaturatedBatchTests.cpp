// Batches from (p, Q) and (Q, T), which the saturation rows answer, against the source.
#include "Support/Random.h"
#include "Support/Simd.h"
#include "Tables.h"

namespace {

struct Answers {
    std::size_t width;
    std::vector<double> cells;
    std::vector<int> status;

    Answers(const AbstractState& state, input_pairs pair, const std::vector<double>& first,
            const std::vector<double>& second, const std::vector<BatchOutput>& outputs)
        : width(outputs.size()), cells(first.size() * width), status(first.size()) {
        state.fast_evaluate(pair, first.data(), second.data(), first.size(), outputs, cells.data(), cells.size(),
                            status.data(), status.size());
    }
    double operator()(std::size_t point, std::size_t output) const { return cells[point * width + output]; }
    [[nodiscard]] std::vector<double> column(std::size_t output) const {
        std::vector<double> values(status.size());
        for (std::size_t k = 0; k < values.size(); ++k) values[k] = (*this)(k, output);
        return values;
    }
};

/// Over the whole line, and crowded toward its top and its joints. The count is no multiple of a vector's lanes.
std::vector<double> pressures_of(const sbtl::FluidConstants& fluid) {
    detail::Random random(3);
    std::vector<double> p(601);
    for (std::size_t k = 0; k < p.size(); ++k) {
        const double offset = random.log_uniform(1e-6, 0.1);
        p[k] = k % 4 == 0 ? fluid.p_sat_max * (1 - offset) : random.log_uniform(fluid.p_sat_min, fluid.p_sat_max);
        if (k % 4 == 1 && !fluid.saturation_joints.empty())
            p[k] = fluid.saturation_joints[0] * (1 + (k % 8 == 1 ? offset : -offset));
    }
    return p;
}

/// Saturated liquid, saturated vapour and a mixture in turn.
std::vector<double> qualities(std::size_t count) {
    detail::Random random(4);
    std::vector<double> Q(count);
    for (std::size_t k = 0; k < count; ++k) Q[k] = k % 3 == 2 ? random.uniform(0, 1) : static_cast<double>(k % 3);
    return Q;
}

}  // namespace

TEST_CASE("Saturated batches are within the tolerances on every target", "[svdsbtl]") {
    // A joint; a critical region that is not analytic; a blend; holes in transport; a triple point at 2e-4 Pa.
    const auto [source_name, name] = GENERATE(table<std::string, std::string>(
        {{"IF97", "Water"}, {"HEOS", "CO2"}, {"HEOS", "R407C"}, {"HEOS", "R32"}, {"HEOS", "Propane"}}));
    const Twins twins(source_name, name);
    const sbtl::FluidConstants& fluid = twins.source->source().constants();
    struct Limit {
        BatchOutput output;
        double relative, absolute;
    };
    twins.source->update(PQ_INPUTS, fluid.p_sat_min, 0);
    const double energy = fluid.R * fluid.T_critical, tension = twins.source->surface_tension();
    const std::vector<Limit> limits{{{iT}, 1e-6, 0},
                                    {{iP}, 1e-6, 0},
                                    {{iDmass}, 1e-6, 0},
                                    {{iHmass}, 0, 1e-6 * energy},
                                    {{iUmass}, 0, 1e-6 * energy},
                                    {{iSmass}, 0, 1e-6 * fluid.R},
                                    {{ispeed_sound}, 1e-5, 0},
                                    {{iCpmass}, 1e-5, 0},
                                    {{iCvmass}, 1e-5, 0},
                                    {{iviscosity}, 1e-5, 0},
                                    {{iconductivity}, 1e-5, 0},
                                    {{isurface_tension}, 0, 1e-5 * tension},
                                    {{iDmass, iP, iHmass}, 1e-4, 0},
                                    {{iT, iP, iHmass}, 1e-3, 0},
                                    {{ifundamental_derivative_of_gas_dynamics}, 1e-4, 1e-4},
                                    {{ispeed_sound_equilibrium}, 1e-5, 0},
                                    {{iP, iDmass, iUmass, true}, 1e-4, 0},
                                    {{iT, iUmass, iDmass, true}, 1e-4, 0}};
    const std::vector<double> p = pressures_of(fluid), Q = qualities(p.size());
    const std::vector<double> T = Answers(*twins.source, PQ_INPUTS, p, Q, {{iT}}).column(0);

    const detail::SimdTarget before = detail::simd_target();
    for (const input_pairs pair : {PQ_INPUTS, QT_INPUTS}) {
        const std::vector<double>&first = pair == PQ_INPUTS ? p : Q, &second = pair == PQ_INPUTS ? Q : T;
        for (const Limit& limit : limits) {
            const Answers expected(*twins.source, pair, first, second, {limit.output});
            for (const detail::SimdTarget target : detail::supported_simd_targets()) {
                detail::set_simd_target(target);
                const Answers found(*twins.table, pair, first, second, {limit.output});
                int misses = 0;
                for (std::size_t k = 0; k < p.size(); ++k) {
                    const double x = found(k, 0), y = expected(k, 0);
                    const bool close = std::abs(x - y) <= limit.relative * std::abs(y) + limit.absolute;
                    misses += found.status[k] == expected.status[k] && (std::isnan(y) ? std::isnan(x) : close) ? 0 : 1;
                }
                CAPTURE(name, pair, limit.output.of, limit.output.wrt, detail::name_of(target));
                CHECK(misses == 0);
            }
            detail::set_simd_target(before);
        }
    }
}

TEST_CASE("A saturated h or s from a batch gives the same Q when it is fed back with p", "[svdsbtl]") {
    const bool water = GENERATE(true, false);
    const Twins twins(water ? "IF97" : "HEOS", water ? "Water" : "CO2");
    const std::vector<double> p = pressures_of(twins.source->source().constants());
    for (const double quality : {0.0, 1.0}) {
        const std::vector<double> Q(p.size(), quality);
        const Answers by_p(*twins.table, PQ_INPUTS, p, Q, {{iP}, {iHmass}, {iSmass}, {iT}});
        const Answers by_T(*twins.table, QT_INPUTS, Q, by_p.column(3), {{iP}, {iHmass}, {iSmass}});
        for (const Answers* read : {&by_p, &by_T}) {
            CAPTURE(water, quality, read == &by_T);
            CHECK(Answers(*twins.table, HmassP_INPUTS, read->column(1), read->column(0), {{iQ}}).column(0) == Q);
            CHECK(Answers(*twins.table, PSmass_INPUTS, read->column(0), read->column(2), {{iQ}}).column(0) == Q);
        }
    }
}

TEST_CASE("The saturation rows leave what is no saturated state", "[svdsbtl]") {
    const Twins twins("HEOS", "CO2");
    const double nan = sbtl::not_a_number;
    const std::vector<double> wild{nan,    -nan,  HUGE_VAL,  -HUGE_VAL, 0,   -0.0, -1,
                                   1e-320, 1e300, 1 + 1e-15, 0.5,       280, 3e6};
    std::vector<double> first, second;
    for (const double one : wild) {
        first.insert(first.end(), wild.size(), one);
        second.insert(second.end(), wild.begin(), wild.end());
    }
    for (const input_pairs pair : {PQ_INPUTS, QT_INPUTS}) {
        const std::vector<BatchOutput> outputs{{iDmass}, {iCpmass}, {isurface_tension}, {ispeed_sound_equilibrium}};
        CHECK(Answers(*twins.table, pair, first, second, outputs).status ==
              Answers(*twins.source, pair, first, second, outputs).status);
    }
}

TEST_CASE("A subclass's surface tension is used in a batch", "[svdsbtl]") {
    struct Marked : SVDSBTLBackend {
        Marked() : SVDSBTLBackend("Water", "IF97") {}
        [[nodiscard]] double calc_surface_tension_at(double T) const override { return T; }
    };
    CHECK(Answers(Marked(), QT_INPUTS, {0.5}, {400}, {{isurface_tension}})(0, 0) == 400);
}
