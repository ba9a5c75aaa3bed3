#include "Tiles/Build/Fit/TileFitter.h"

#include "CoolProp/svd/Chebyshev.h"
#include "CoolProp/svd/SVDBuilder.h"
#include "Support/Threads/Immortal.h"
#include "Support/Threads/Lazy.h"
#include "Tiles/Build/ErrorBudget.h"
#include "Tiles/Build/Fit/OnsetForm.h"
#include "Tiles/Build/Fit/TileCheck.h"

namespace CoolProp::sbtl::detail {
namespace {

using Node = RegionSampler::Node;
using Row = std::array<double, row_size>;

constexpr int side = tile_nodes, degree = side - 1;

/// Where a series converges slowly, its last two coefficients may be small by chance. So the two pairs before them
/// count too, divided by what a series that just meets the tolerance falls by. Without them, CO2 and n-hexane had the
/// same worst error, so they are a precaution.
constexpr double second_pair_decay = 3;
constexpr double third_pair_decay = 15;
/// A tile of derivatives is halved if a tolerance falls by this factor between its last two rows of nodes. Without
/// that, cp from (h, s) missed by up to 2.1 tolerances within millikelvins of the critical point.
constexpr double max_tolerance_fall = 2;
/// And if that of 1 / cp falls by this factor between any two nodes. A parabola that does not then dips between them to
/// no less than 0.6 of the lower. Without it, cp missed by 40 tolerances just above the dome of R410A.
constexpr double max_inner_fall = 4;
/// The significant bits that are kept of each mode's coefficients, so that a cache file packs to two thirds. The first
/// mode is up to 1e9 of the finest tolerance, and the last about ten. The check sees what the rounding costs.
constexpr int kept_bits[tile_rank] = {37, 29, 21, 21};

// The search for the number of a spline's intervals. Its error goes with their fourth power, so any first try gives a
// good estimate, and the check catches a bad one.
constexpr double first_try_intervals = 6;
constexpr int max_tries = 6;
/// Above zero, so that even a plane gets one interval.
constexpr double min_intervals = 0.01;
/// A slot that has failed is only a start for Newton's method.
constexpr double max_intervals_of_failed_slot = 12;

struct Sampling {
    std::vector<double> nodes = svd::detail::lobatto_nodes(degree, 0, 1);
    svd::detail::ChebyshevTransform transform{degree};
    std::array<Lazy<svd::detail::SplineFit>, max_intervals + 1> splines;

    [[nodiscard]] const svd::detail::SplineFit& spline(int intervals) const {
        return splines[intervals].get([=] { return std::make_unique<svd::detail::SplineFit>(degree, intervals); });
    }

    [[nodiscard]] double tail(const double* values, std::size_t stride) const {
        const auto pair = [&](int k) {
            return std::abs(transform.coefficient(k, values, stride)) +
                   std::abs(transform.coefficient(k - 1, values, stride));
        };
        return std::max({pair(degree), pair(degree - 2) / second_pair_decay, pair(degree - 4) / third_pair_decay});
    }
};

/// Every slot's modes along one axis, at the nodes.
using Modes = std::array<Row, side>;

/// One row of a SplineFit's map, applied to every mode.
Row mapped(const double* weights, const Modes& modes) {
    Row sum{};
    for (int node = 0; node < side; ++node) {
        for (int i = 0; i < row_size; ++i) sum[i] += weights[node] * modes[node][i];
    }
    return sum;
}

double rounded(double value, int bits) {
    int exponent = 0;
    const double mantissa = std::frexp(value, &exponent);
    return std::ldexp(std::round(std::ldexp(mantissa, bits)), exponent - bits);
}

class Fitter {
  public:
    Fitter(const RegionSampler& sampler, const Tile& tile, bool last) : sampler_(sampler), last_(last) {
        fit_.tile = tile;
        fit_.tile.phases = sampler.phases();
        fit_.tile.failed = 0;
    }

    TileFit run() {
        Tile& tile = fit_.tile;
        std::vector<double> xi = sampling_.nodes, eta = sampling_.nodes;
        for (double& t : xi) t = tile.xi(t);
        for (double& t : eta) t = tile.eta(t);
        if (!sampler_.looked_up(xi.front(), xi.back())) return without_surface(Split::none);
        nodes_ = sampler_.grid(xi, eta);
        const auto unsolved =
            std::count_if(nodes_.begin(), nodes_.end(), [](const Node& node) { return !node.solved; });
        if (nodes_.empty()) return without_surface(Split::none);
        const auto is_unsolved = [this](int node) { return !nodes_[node].solved; };
        if (unsolved > RegionSampler::max_unsolved_share * side * side)
            return without_surface(across_edge_of(is_unsolved));

        choose_volume_form();
        if (sampler_.group() == Group::transport) tile.onset_exponent = separate_onset(sampler_.source(), nodes_);
        // A neighbour stands in for an unsolved node, which is enough for a start.
        if (unsolved > 0 && !sampler_.dome()) reject(all_slots, across_edge_of(is_unsolved));
        if (sampler_.wet() && unsolved == 0 && !clear_of_curve_error(xi, eta)) return without_surface(fit_.split);
        for (int slot = 0; slot < slot_count; ++slot) measure_tails(slot);
        const bool steep_tolerances = sampler_.group() == Group::derivatives || sampler_.wet();
        for (int slot = 0; slot < slot_count && steep_tolerances; ++slot) measure_edges(slot);
        if (sampler_.group() == Group::derivatives) measure_valleys(derivative_slot::inverse_cp);
        if (!last_ && fit_.split != Split::none) return without_surface(fit_.split);

        unsigned needs_more_modes = 0;
        for (int slot = 0; slot < slot_count; ++slot) needs_more_modes |= factorise(slot) ? 0 : bit_of(slot);
        unsigned too_curved = 0;
        const double need_x = intervals_needed(true, too_curved), need_y = intervals_needed(false, too_curved);
        const Split busier = need_x > need_y ? Split::in_x : Split::in_y;
        reject(needs_more_modes | too_curved, busier);
        if (!last_ && fit_.split != Split::none) return without_surface(fit_.split);

        tile.nx = static_cast<std::uint32_t>(std::min<double>(std::ceil(need_x), max_intervals));
        tile.ny = static_cast<std::uint32_t>(std::min<double>(std::ceil(need_y), max_intervals));
        fit_.rows.assign(trend_.begin(), trend_.end());
        append_spline(x_, static_cast<int>(tile.nx));
        append_spline(y_, static_cast<int>(tile.ny));
        if (sampler_.dome()) {
            tile.failed = 0;  // a poor guess only costs iterations
        } else if (const auto missed = check_tile(sampler_, sampling_.nodes, nodes_, fit_.rows, last_, tile)) {
            reject(*missed, busier);
        } else {
            return without_surface(longer_side());
        }
        return std::move(fit_);
    }

  private:
    [[nodiscard]] Split longer_side() const {
        return fit_.tile.depth_x <= fit_.tile.depth_y ? Split::in_x : Split::in_y;
    }
    [[nodiscard]] Split rougher_side() const {
        if (tail_x_ == tail_y_) return longer_side();
        return tail_x_ > tail_y_ ? Split::in_x : Split::in_y;
    }

    void reject(unsigned slots, Split split) {
        constexpr unsigned of_onset = bit_of(transport_slot::onset_distance) | bit_of(transport_slot::onset_amplitude);
        if (fit_.tile.onset_exponent != 0 && (slots & of_onset) != 0) slots |= bit_of(transport_slot::ln_conductivity);
        // The kernels take Q from any wet tile that they read, wanted or not.
        if (sampler_.wet() && slots != 0) slots = all_slots;
        if ((slots & ~fit_.tile.failed) != 0 && fit_.split == Split::none) fit_.split = split;
        fit_.tile.failed |= slots;
    }

    TileFit without_surface(Split split) {
        fit_.tile.nx = fit_.tile.ny = 0;
        fit_.tile.failed = all_slots;
        fit_.tile.error = {};
        return {fit_.tile, std::vector<double>(row_size), split};
    }

    /// v in a liquid and p v in a gas: whichever varies less.
    void choose_volume_form() {
        if (!sampler_.may_divide_by_pressure()) return;
        const auto spread = [this](auto value) {
            const auto [low, high] = std::minmax_element(
                nodes_.begin(), nodes_.end(), [&](const Node& a, const Node& b) { return value(a) < value(b); });
            return value(*high) / value(*low);
        };
        if (!(spread([](const Node& n) { return n.point.rho; }) <
              spread([](const Node& n) { return n.value[state_slot::pv]; })))
            return;
        fit_.tile.per_pressure = 1;
        for (Node& node : nodes_) {
            node.value[state_slot::pv] /= node.point.p;
            node.tolerance[state_slot::pv] /= node.point.p;
        }
    }

    /// Beside a bubble line at low pressure, and between the close curves of a near-azeotrope in (p, T), a slot may be
    /// so steep in y that the curves' own error is too much for it. The check would meet that only by chance, and no
    /// smaller tile is better, so splitting can only close in on the part where it is so.
    bool clear_of_curve_error(const std::vector<double>& xi, const std::vector<double>& eta) {
        std::array<bool, side * side> too_steep{};
        for (int i = 0; i < side; ++i) {
            const double shift = sampler_.eta_error(xi[i]);
            for (int j = 0; j < side; ++j) {
                const int other = j == degree ? j - 1 : j + 1;
                const Node &node = nodes_[i * side + j], &next = nodes_[i * side + other];
                for (int slot = 0; slot < slot_count; ++slot) {
                    const double slope = std::abs((next.value[slot] - node.value[slot]) / (eta[other] - eta[j]));
                    too_steep[i * side + j] |= std::isgreater(slope * shift, wet_curve_share * node.tolerance[slot]);
                }
            }
        }
        const auto count = std::count(too_steep.begin(), too_steep.end(), true);
        if (count > 0)
            reject(all_slots,
                   count == side * side ? Split::none : across_edge_of([&](int node) { return too_steep[node]; }));
        return count == 0;
    }

    void measure_tails(int slot) {
        std::vector<double>& f = values_[slot];
        f.resize(nodes_.size());
        std::size_t holes = 0;
        for (std::size_t n = 0; n < f.size(); ++n) {
            const bool finite = std::isfinite(nodes_[n].value[slot]) && nodes_[n].tolerance[slot] > 0;
            f[n] = nodes_[n].value[slot];
            weights_[slot][n] = finite ? 1 / nodes_[n].tolerance[slot] : 0;
            holes += finite ? 0 : 1;
        }
        if (holes > 0) {
            // Splitting finds the edge of a hole, but gains nothing inside it.
            const auto in_hole = [&](int node) { return weights_[slot][node] == 0; };
            reject(bit_of(slot), holes == f.size() ? Split::none : across_edge_of(in_hole));
            std::fill(f.begin(), f.end(), 0.0);
            weights_[slot].fill(1);
            return;
        }
        double along_x = 0, along_y = 0;
        for (int i = 0; i < side; ++i) {
            double weight_x = 0, weight_y = 0;
            for (int j = 0; j < side; ++j) {
                weight_x = std::max(weight_x, weights_[slot][j * side + i]);
                weight_y = std::max(weight_y, weights_[slot][i * side + j]);
            }
            along_x = std::max(along_x, weight_x * sampling_.tail(&f[i], side));
            along_y = std::max(along_y, weight_y * sampling_.tail(&f[i * side], 1));
        }
        tail_x_ = std::max(tail_x_, along_x);
        tail_y_ = std::max(tail_y_, along_y);
        if (std::max(along_x, along_y) > (sampler_.group() == Group::transport ? transport_tail_share : tail_share))
            reject(bit_of(slot), rougher_side());
    }

    /// 1 / cp is smooth at the critical point, but its tolerance vanishes there; and that of a wet state's volume
    /// falls toward the bubble line. If a tolerance falls steeply in the last step to the tile's edge, the check would
    /// not see it at its tightest.
    void measure_edges(int slot) {
        const auto steep = [&](int outer, int inner) {
            return weights_[slot][outer] > max_tolerance_fall * weights_[slot][inner];
        };
        for (int i = 0; i < side; ++i) {
            if (steep(i, side + i) || steep(degree * side + i, (degree - 1) * side + i))
                reject(bit_of(slot), Split::in_x);
            if (steep(i * side, i * side + 1) || steep(i * side + degree, i * side + degree - 1))
                reject(bit_of(slot), Split::in_y);
        }
    }

    /// Nor would it see the floor of a valley that is narrower than the space between nodes.
    void measure_valleys(int slot) {
        const auto steep = [&](int one, int other) {
            const auto [low, high] = std::minmax(weights_[slot][one], weights_[slot][other]);
            return high > max_inner_fall * low;
        };
        for (int i = 0; i < side; ++i) {
            for (int j = 1; j < side; ++j) {
                if (steep(j * side + i, (j - 1) * side + i)) reject(bit_of(slot), Split::in_x);
                if (steep(i * side + j, i * side + j - 1)) reject(bit_of(slot), Split::in_y);
            }
        }
    }

    /// The split that frees half the tile of a hole; failing that, the one across the hole's edge.
    [[nodiscard]] Split across_edge_of(const std::function<bool(int node)>& in_hole) const {
        int across_x = 0, across_y = 0;
        // The halves of each side that the hole reaches into.
        enum : unsigned { lower = 1, upper = 2, both = lower | upper };
        const auto halves_at = [](int i) { return (2 * i <= degree ? lower : 0U) | (2 * i >= degree ? upper : 0U); };
        unsigned halves_x = 0, halves_y = 0;
        for (int i = 0; i < side; ++i) {
            for (int j = 0; j < side; ++j) {
                const bool here = in_hole(i * side + j);
                across_x += i > 0 && here != in_hole((i - 1) * side + j) ? 1 : 0;
                across_y += j > 0 && here != in_hole(i * side + j - 1) ? 1 : 0;
                halves_x |= here ? halves_at(i) : 0;
                halves_y |= here ? halves_at(j) : 0;
            }
        }
        if ((halves_x == both) != (halves_y == both)) return halves_y == both ? Split::in_x : Split::in_y;
        if (halves_x != both || across_x == across_y) return longer_side();
        return across_x > across_y ? Split::in_x : Split::in_y;
    }

    /// Takes the bilinear part out of f.
    void remove_trend(int slot, std::vector<double>& f) {
        std::array<double, side> mean{}, tilt{};
        for (int i = 0; i < side; ++i) {
            mean[i] = sampling_.transform.coefficient(0, &f[i * side]);
            tilt[i] = sampling_.transform.coefficient(1, &f[i * side]);
        }
        const auto c = [this](int k, const std::array<double, side>& values) {
            return sampling_.transform.coefficient(k, values.data());
        };
        const double c00 = c(0, mean), c10 = c(1, mean), c01 = c(0, tilt), c11 = c(1, tilt);
        // From the Chebyshev polynomials 1 and 2 t - 1 to powers of t.
        const auto set = [&](TrendTerm term, double value) { trend_[row_entry(term, slot)] = value; };
        set(trend_constant, c00 - c10 - c01 + c11);
        set(trend_x, 2 * (c10 - c11));
        set(trend_y, 2 * (c01 - c11));
        set(trend_xy, 4 * c11);
        for (int i = 0; i < side; ++i) {
            for (int j = 0; j < side; ++j)
                f[i * side + j] -= Tile::trend(trend_.data(), slot, sampling_.nodes[i], sampling_.nodes[j]);
        }
    }

    /// False if four modes are not enough.
    bool factorise(int slot) {
        std::vector<double>& f = values_[slot];
        if (std::all_of(f.begin(), f.end(), [](double value) { return value == 0; })) return true;
        remove_trend(slot, f);
        // Scaling rows and columns keeps the rank, and makes the SVD minimise the error in tolerances.
        const auto& weight = weights_[slot];
        const auto row_weight = [&](int i) { return weight[i * side + side / 2]; };
        const auto column_weight = [&](int j) { return weight[side / 2 * side + j] / row_weight(side / 2); };
        std::vector<double> scaled(f.size());
        for (int j = 0; j < side; ++j) {
            const double of_column = column_weight(j);
            for (int i = 0; i < side; ++i) scaled[i * side + j] = f[i * side + j] * row_weight(i) * of_column;
        }
        svd::SVDBuildOptions options;
        options.rank = tile_rank;
        const svd::SVDDecomposition d = svd::SVDBuilder(options).factorise(sampling_.nodes, sampling_.nodes, scaled);
        for (int i = 0; i < side; ++i) {
            for (int mode = 0; mode < tile_rank; ++mode) {
                x_[i][row_entry(mode, slot)] = d.x.values[i * tile_rank + mode] * row_weight(side / 2) / row_weight(i);
                y_[i][row_entry(mode, slot)] =
                    d.y.values[i * tile_rank + mode] / (row_weight(side / 2) * column_weight(i));
            }
        }
        double truncation = 0;
        for (int i = 0; i < side; ++i) {
            for (int j = 0; j < side; ++j) {
                double sum = 0;
                for (int lane = slot; lane < row_size; lane += slot_count) sum += x_[i][lane] * y_[j][lane];
                truncation = std::max(truncation, std::abs(sum - f[i * side + j]) * weight[i * side + j]);
            }
        }
        return truncation <= truncation_share;
    }

    /// Each slot's worst error, in tolerances, with splines of this many intervals along one axis.
    [[nodiscard]] Slots spline_error(bool along_x, int intervals) const {
        const Modes &own = along_x ? x_ : y_, &other = along_x ? y_ : x_;
        Slots worst{};
        for (int k = 0; k <= 2 * intervals; ++k) {
            const Row error = mapped(&sampling_.spline(intervals).errors[k * side], own);
            const int near = nearest_node(sampling_.nodes, 0.5 * k / intervals);
            for (int j = 0; j < side; j += 2) {
                for (int slot = 0; slot < slot_count; ++slot) {
                    double sum = 0;
                    for (int lane = slot; lane < row_size; lane += slot_count) sum += error[lane] * other[j][lane];
                    worst[slot] = std::max(worst[slot],
                                           std::abs(sum) * weights_[slot][along_x ? near * side + j : j * side + near]);
                }
            }
        }
        return worst;
    }

    /// Not rounded up, so that it also tells which side is the more curved.
    double intervals_needed(bool along_x, unsigned& too_curved) const {
        double need = first_try_intervals;
        for (int round = 0; round < max_tries; ++round) {
            const int tried = static_cast<int>(std::min<double>(std::ceil(need), max_intervals));
            const Slots error = spline_error(along_x, tried);
            need = min_intervals;
            for (int slot = 0; slot < slot_count; ++slot) {
                const double own = tried * std::sqrt(std::sqrt(error[slot] / spline_share));
                const bool failed = has_slot(fit_.tile.failed, slot);
                need = std::max(need, failed ? std::min(own, max_intervals_of_failed_slot) : own);
                if (tried == max_intervals && error[slot] > spline_share) too_curved |= bit_of(slot);
            }
            if (round > 0 && (need <= tried || tried == max_intervals)) return need > tried - 1 ? need : tried;
        }
        return need;
    }

    void append_spline(const Modes& modes, int intervals) {
        for (int k = 0; k < intervals + extra_rows; ++k) {
            const Row row = mapped(&sampling_.spline(intervals).coefficients[k * side], modes);
            for (int i = 0; i < row_size; ++i) fit_.rows.push_back(rounded(row[i], kept_bits[i / slot_count]));
        }
    }

    static const Sampling& shared_sampling() {
        static CoolProp::detail::Immortal<Sampling> sampling;
        return sampling.get();
    }

    const RegionSampler& sampler_;
    const bool last_;
    const Sampling& sampling_ = shared_sampling();
    TileFit fit_;
    std::vector<Node> nodes_;
    std::array<std::vector<double>, slot_count> values_;
    std::array<std::array<double, side * side>, slot_count> weights_{};  ///< 1 / tolerance
    double tail_x_ = 0, tail_y_ = 0;
    Row trend_{};
    Modes x_{}, y_{};
};

}  // namespace

TileFit fit_tile(const RegionSampler& sampler, const Tile& tile, bool last) {
    return Fitter(sampler, tile, last).run();
}

}  // namespace CoolProp::sbtl::detail
