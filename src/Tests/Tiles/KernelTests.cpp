// The vector kernels against the scalar path, and the smoothness of what they give.
#include <functional>

#include "Support/Simd.h"
#include "Tables.h"
#include "Tiles/Build/Builder.h"
#include "Tiles/Lookup/FluidTables.h"

using namespace CoolProp::sbtl::detail;
using sbtl::Pair;

namespace {

std::shared_ptr<const FluidTables> tables_of(const char* source, const char* fluid) {
    const SourceCache cache(make_source(source, fluid), {get_config_string(ALTERNATIVE_SVDTABLES_DIRECTORY), "", ""});
    return FluidTables::open({cache, nullptr, {}, sampling_builder([] { return 1; })});
}

/// The largest jump of f on [low, high]: zooms in on the eighth whose rise is least like the others'.
double largest_jump(const std::function<double(double)>& f, double low, double high) {
    while (high - low > 2e-14 * std::max(1.0, std::abs(low))) {
        std::array<double, 8> rise{};
        const double step = (high - low) / 8;
        for (int i = 0; i < 8; ++i) rise[i] = f(low + (i + 1) * step) - f(low + i * step);
        std::array<double, 8> sorted = rise;
        std::sort(sorted.begin(), sorted.end());
        const auto odder = [&](double a, double b) { return std::abs(a - sorted[4]) < std::abs(b - sorted[4]); };
        low += step * static_cast<double>(std::max_element(rise.begin(), rise.end(), odder) - rise.begin());
        high = low + step;
    }
    // What the rise has beyond that of the interval before it.
    return std::abs(f(high) - 2 * f(low) + f(2 * low - high));
}

struct KeptBlocks final : detail::BlockReader {
    std::vector<detail::QuantityBlock> blocks{Batch::max_count / Block::size};

    void read(detail::QuantityBlock& block, std::size_t first, std::size_t /*count*/) override {
        blocks[first / Block::size] = block;
    }
};

}  // namespace

TEST_CASE("Every SIMD target agrees with the scalar path", "[svdsbtl]") {
    const bool water = GENERATE(true, false);  // rows of eight curves, and of four
    const auto tables = water ? tables_of("IF97", "Water") : tables_of("HEOS", "CO2");
    const sbtl::FluidConstants& fluid = tables->context().source().constants();
    const auto states = sweep::random_states(tables->context().source(), Batch::max_count - 5);
    const detail::SimdTarget before = detail::simd_target();

    for (const Pair pair : tabulated_pairs) {
        const bool all_groups = water && pair == Pair::HP;
        std::vector<double> first, second;
        KeptBlocks out;
        std::vector<int> status(states.size());
        for (const sbtl::State& state : states) {
            first.push_back(state[vars_of(pair).first]);
            second.push_back(state[vars_of(pair).second]);
        }
        Batch batch{};
        batch.pair = pair;
        batch.imposed = sbtl::Phase::not_imposed;
        batch.count = states.size();
        batch.first = first.data();
        batch.second = second.data();
        batch.status = status.data();
        batch.wanted = 2 * mask_of(all_groups ? Quantity::conductivity : Quantity::w) - 1;
        batch.reader = &out;
        const Table& table = tables->table(pair);

        for (const detail::SimdTarget target : detail::supported_simd_targets()) {
            CAPTURE(water, name_of(pair), detail::name_of(target));
            detail::set_simd_target(target);
            tables->evaluate(batch);
            double worst = 0;
            std::size_t mismatches = 0;
            for (std::size_t k = 0; k < states.size(); ++k) {
                Lookup scalar{};
                const auto expected = static_cast<int>(table.look_up_carefully(first[k], second[k], scalar, nullptr));
                mismatches += expected != status[k] ? 1 : 0;
                if (expected != 0) continue;
                const auto compare = [&](double found, double reference, double scale = 0) {
                    mismatches += std::isnan(found) != std::isnan(reference) ? 1 : 0;
                    worst = std::max(worst, std::abs(found - reference) / std::max(scale, std::abs(reference)));
                };
                const auto compare_core = [&](const BasicState& core) {
                    const BasicState& reference = scalar.state;
                    compare(core.T, reference.T);
                    compare(core.p, reference.p,
                            reference.Q < 0 ? 0.01 * reference.rho * reference.w * reference.w : 0);
                    compare(core.rho, reference.rho);
                    compare(core.h, reference.h, fluid.R * fluid.T_critical);
                    compare(core.s, reference.s, fluid.R);
                    if (reference.Q != 0 && reference.Q != 1) compare(core.w, reference.w);
                    mismatches += (core.Q < 0) != (reference.Q < 0) ? 1 : 0;
                };
                const auto cell = [&](Quantity quantity) {
                    return out.blocks[k / Block::size][quantity][k % Block::size];
                };
                compare_core({cell(Quantity::T), cell(Quantity::p), cell(Quantity::rho), cell(Quantity::h),
                              cell(Quantity::s), cell(Quantity::Q), cell(Quantity::w)});
                if (TableState single{};
                    chosen_kernels().state[table_index(pair)](table.kernel_table(0), first[k], second[k], single))
                    compare_core(single.state);
                if (all_groups && scalar.state.Q < 0 && scalar.table != nullptr && scalar.patch_weight == 0) {
                    const auto exact = [&](Group group) {
                        return [&scalar, group] { return scalar.slots(group, all_slots); };
                    };
                    const auto slots = [&](Group group) {
                        return table.surfaces(group).tiles().blended(scalar.place, 1, all_slots, exact(group));
                    };
                    compare(cell(Quantity::cp), 1 / slots(Group::derivatives)[0]);
                    compare(cell(Quantity::dh_drho), slots(Group::derivatives)[derivative_slot::dh_drho],
                            scalar.state.w * scalar.state.w / scalar.state.rho);
                    compare(cell(Quantity::viscosity), std::exp(slots(Group::transport)[0]));
                    compare(cell(Quantity::conductivity), std::exp(slots(Group::transport)[1]));
                }
            }
            CHECK(mismatches == 0);
            CHECK(worst < 1e-9);
        }
    }
    detail::set_simd_target(before);
}

TEST_CASE("The vector kernels answer all but a few ordinary states", "[svdsbtl]") {
    const auto tables = tables_of("HEOS", "CO2");
    const sbtl::Source& source = tables->context().source();
    Random random(5);
    std::vector<sbtl::State> states(50 * Block::size);
    for (std::size_t k = 0; k < states.size(); ++k) {
        const bool wet = k % 4 == 0;
        const double p = wet ? random.uniform(1e6, 7e6) : random.log_uniform(1e5, 3e7);
        const double other = wet ? random.uniform(0.02, 0.98) : random.uniform(230, 800);
        REQUIRE(source.flash(wet ? Pair::PQ : Pair::PT, p, other, sbtl::Phase::not_imposed, states[k], nullptr) ==
                sbtl::Status::ok);
    }
    for (const Pair pair : tabulated_pairs) {
        const Table& table = tables->table(pair);
        std::vector<double> a, b;
        for (const sbtl::State& state : states) {
            if (pair == Pair::PT && state.two_phase()) continue;
            a.push_back(state[table.layout().primary]);
            b.push_back(state[table.layout().secondary]);
        }
        std::size_t left_singly = 0, left_in_blocks = 0;
        for (std::size_t k = 0; k < a.size(); ++k) {
            Lookup lookup{};
            const auto [first, second] = table.layout().reordered(a[k], b[k]);
            left_singly += table.look_up_quickly(first, second, lookup) ? 0 : 1;
            if (k % Block::size != 0) continue;
            Block block;
            const std::size_t count = std::min(Block::size, a.size() - k);
            const Bits left =
                chosen_kernels().block(table.kernel_table(0), &a[k], &b[k], count, mask_of(Quantity::T), block);
            left_in_blocks += std::bitset<Block::size>(left).count();
        }
        CAPTURE(name_of(pair));
        // The seams alone take a thousandth.
        CHECK(left_singly <= a.size() / 200);
        CHECK(left_in_blocks <= a.size() / 200);
    }
}

TEST_CASE("The block kernel's logarithm is within 3 ulp", "[svdsbtl]") {
    const detail::SimdTarget before = detail::simd_target();
    for (const detail::SimdTarget target : detail::supported_simd_targets()) {
        detail::set_simd_target(target);
        Random random(7);
        double worst = 0;
        for (int round = 0; round < 3000; ++round) {
            // The whole range; the mantissa's range, whose ends err most; and beside 1.
            const double reach = round % 3 == 0 ? 1e100 : round % 3 == 1 ? 2 : 1 + 1e-6;
            std::array<double, Block::size> x{}, found{};
            for (double& value : x) value = random.log_uniform(1 / reach, reach);
            chosen_kernels().logarithms(x.data(), found.data());
            for (std::size_t i = 0; i < x.size(); ++i) {
                const long double exact = std::log(static_cast<long double>(x[i]));
                const double size = std::abs(static_cast<double>(exact)), ulp = std::nextafter(size, 1e300) - size;
                worst = std::max(worst, static_cast<double>(std::abs(found[i] - exact)) / ulp);
            }
        }
        CAPTURE(detail::name_of(target));
        CHECK(worst <= 3);
    }
    detail::set_simd_target(before);
}

TEST_CASE("A row holds the same numbers whatever the batch's length and width", "[svdsbtl]") {
    const auto table = state_of("SVDSBTL&IF97", "Water");
    const std::vector<parameters> outputs{iT, iDmolar, iSmass, iUmolar, iQ};
    Random random(3);
    std::vector<double> h(150), p(150), all(150 * 5);
    std::vector<int> status(150);
    for (std::size_t k = 0; k < h.size(); ++k) {
        h[k] = random.uniform(2e5, 4e6);
        p[k] = random.log_uniform(1e3, 9e7);
    }
    table->fast_evaluate(HmassP_INPUTS, h.data(), p.data(), 150, outputs.data(), 5, all.data(), all.size(),
                         status.data(), 150);
    int differences = 0;
    for (std::size_t width = 1; width <= 5; ++width) {
        for (const std::size_t count : {1, 7, 8, 63, 64, 65, 149}) {
            std::vector<double> out(count * width + 1, -7.0);
            table->fast_evaluate(HmassP_INPUTS, &h[1], &p[1], count, outputs.data(), width, out.data(), count * width,
                                 status.data(), count);
            for (std::size_t i = 0; i < count * width; ++i)
                differences += out[i] != all[(i / width + 1) * 5 + i % width] ? 1 : 0;
            differences += out.back() != -7 ? 1 : 0;
        }
    }
    CHECK(differences == 0);
}

TEST_CASE("There is no step at a seam, and none beyond the tolerance at a region's border", "[svdsbtl]") {
    const auto tables = tables_of("HEOS", "CO2");
    const auto state = state_of("SVDSBTL&HEOS", "CO2");
    for (const std::size_t which : {0, 4}) {
        const sweep::NamedPair& pair = sweep::pairs[which];
        const Table& table = tables->table(pair.pair);
        const auto& atlas = table.atlas();
        const TileSet& tiles = table.surfaces(Group::state).tiles();
        const auto logarithm = [&](double x, double y) {
            const Target at = table.layout().target(x, y);
            table.layout().swapped ? state->update(pair.key, at.y_value, at.x_value)
                                   : state->update(pair.key, at.x_value, at.y_value);
            return std::log(state->T()) + std::log(which == 0 ? state->rhomass() : state->smass());
        };
        double at_seams = 0, unblended = 0, at_borders = 0;
        for (std::size_t i = 0; i < tiles.tiles().size(); ++i) {
            const Tile& tile = tiles.tiles()[i];
            const double x = atlas.x_at(tile.region, tile.xi(0.3)), x0 = atlas.x_at(tile.region, tile.xi(0));
            const auto y = atlas.y_at(tile.region, x, tile.eta(0)), top = atlas.y_at(tile.region, x, tile.eta(1));
            if (tile.phases != one_phase || tile.region == 0 || !y) continue;
            const double dy = 2 * seam * (*top - *y), dx = 2 * seam * (x - x0) / 0.3;
            if (tile.index_y > 0) {
                at_seams =
                    std::max(at_seams, largest_jump([&](double t) { return logarithm(x, t); }, *y - dy, *y + dy));
                const Place above{tile.region, tile.xi(0.3), tile.eta(0)},
                    below{tile.region, tile.xi(0.3), tile.eta(-1e-9)};
                if (tile.failed == 0 && tiles.tiles()[tiles.tile_at(below)].failed == 0) {
                    unblended = std::max(unblended, std::abs(tiles.unblended(i, above, 1)[0] /
                                                                 tiles.unblended(tiles.tile_at(below), above, 1)[0] -
                                                             1));
                }
            }
            const auto left = atlas.y_at(tile.region, x0 + dx, tile.eta(0.6));
            if (!left || atlas.locate(x0 - dx, *left).region == 0) continue;
            double& worst = tile.index_x > 0 ? at_seams : at_borders;
            worst = std::max(worst, largest_jump([&](double t) { return logarithm(t, *left); }, x0 - dx, x0 + dx));
        }
        CAPTURE(pair.name);
        CHECK(at_seams <= 1e-9);
        CHECK(unblended > 1e-8);
        CHECK(at_borders <= 1e-6);
    }
}

TEST_CASE("There is no step in the dome, where the rows hand over to the saturation table", "[svdsbtl]") {
    const auto state = state_of("SVDSBTL&IF97", "Water");
    state->update(PQ_INPUTS, 1e4, 0);
    const double bubble = state->hmass();
    const auto volume = [&](double ln_dh) {
        state->update(HmassP_INPUTS, bubble + std::exp(ln_dh), 1e4);
        return std::log(state->rhomass());
    };
    double worst = 0;
    for (int i = 0; i < 1200; ++i) worst = std::max(worst, largest_jump(volume, 6 + 0.005 * i, 6.005 + 0.005 * i));
    CHECK(worst <= 1e-9);
}

TEST_CASE("There is no step in a region where another region ends", "[svdsbtl]") {
    // Region 5 ends at 50 MPa, where regions 1 and 3 go on.
    const auto state = state_of("SVDSBTL&IF97", "Water");
    for (const double h : {5e5, 2e6}) {
        const auto density = [&](double p) {
            state->update(HmassP_INPUTS, h, p);
            return state->rhomass();
        };
        CHECK_THAT(density(50e6), WithinRel(0.5 * (density(50e6 - 10) + density(50e6 + 10)), 1e-12));
    }
}
