#include "Tiles/Build/Fit/TileFitter.h"

#include "CoolProp/svd/Chebyshev.h"
#include "CoolProp/svd/SVDBuilder.h"
#include "Tiles/Build/Fit/TileCheck.h"

namespace CoolProp::sbtl::detail {
namespace {

using Advice = TileFit::Advice;
using Node = RegionSampler::Node;
using Row = std::array<double, row_size>;

constexpr int degree = 16, side = degree + 1;

/// The share of the tolerance that each source of error may take. They seldom peak together.
constexpr double tail_share = 0.05, truncation_share = 0.25, rounding_share = 0.2, hermite_share = 0.17;

struct Grid {
    std::vector<double> nodes = svd::detail::lobatto_nodes(degree, 0, 1);
    svd::detail::ChebyshevTransform transform{degree};

    /// Where a series converges slowly, its last two coefficients may be small by chance, so earlier ones count too.
    [[nodiscard]] double tail(const double* values, std::size_t stride) const {
        const auto pair = [&](int k) {
            return std::abs(transform.coefficient(k, values, stride)) +
                   std::abs(transform.coefficient(k - 1, values, stride));
        };
        return std::max({pair(degree), pair(degree - 2) / 3, pair(degree - 4) / 15});
    }
};

/// The 16 modes of one axis: at the nodes, and as Chebyshev series.
struct Axis {
    std::array<Row, side> at_nodes{}, series{};

    void transform(const Grid& grid) {
        for (int k = 0; k < side; ++k) {
            for (int i = 0; i < row_size; ++i)
                series[k][i] = grid.transform.coefficient(k, &at_nodes[0][0] + i, row_size);
        }
    }

    void evaluate(double t, Row& value, Row& slope) const {
        const double z = 2 * t - 1;
        double T0 = 1, T1 = z, U0 = 0, U1 = 1;  // T_k, and U_(k-1) for its derivative
        value = series[0];
        slope = {};
        for (int k = 1; k < side; ++k) {
            const double dT = 2 * k * U1;
            for (int i = 0; i < row_size; ++i) {
                value[i] += T1 * series[k][i];
                slope[i] += dT * series[k][i];
            }
            T0 = std::exchange(T1, 2 * z * T1 - T0);
            U0 = std::exchange(U1, 2 * z * U1 - U0);
        }
    }
};

class Fitter {
  public:
    Fitter(const RegionSampler& sampler, const Tile& tile, bool last) : sampler_(sampler), last_(last) {
        fit_.tile = tile;
        fit_.tile.dome = sampler.dome() ? 1 : 0;
        fit_.tile.failed = 0;
    }

    TileFit run() {
        Tile& tile = fit_.tile;
        std::vector<double> xi = grid_.nodes, eta = grid_.nodes;
        for (double& u : xi) u = tile.xi(u);
        for (double& v : eta) v = tile.eta(v);
        if (!sampler_.looked_up(xi.front(), xi.back())) return without_surface(Advice::keep);
        nodes_ = sampler_.grid(xi, eta);
        const auto unsolved =
            std::count_if(nodes_.begin(), nodes_.end(), [](const Node& node) { return !node.solved; });
        if (nodes_.empty()) return without_surface(Advice::keep);
        const auto is_unsolved = [this](int node) { return !nodes_[node].solved; };
        if (4 * unsolved > side * side) return without_surface(across_edge_of(is_unsolved));

        choose_volume_form();
        // A neighbour stands in for an unsolved node, which is enough for a start.
        if (unsolved > 0 && !sampler_.dome()) reject(all_slots, across_edge_of(is_unsolved));
        for (int slot = 0; slot < 4; ++slot) measure_tails(slot);
        for (int slot = 0; slot < 4 && sampler_.group() == Group::derivatives; ++slot) measure_rim(slot);
        if (!last_ && fit_.advice != Advice::keep) return without_surface(fit_.advice);

        unsigned too_rich = 0;
        for (int slot = 0; slot < 4; ++slot) too_rich |= factorise(slot) ? 0 : 1U << slot;
        x_.transform(grid_);
        y_.transform(grid_);
        unsigned too_curved = 0;
        const double need_x = intervals_needed(true, too_curved), need_y = intervals_needed(false, too_curved);
        const Advice busier = need_x > need_y ? Advice::split_x : Advice::split_y;
        reject(too_rich | too_curved, busier);
        if (!last_ && fit_.advice != Advice::keep) return without_surface(fit_.advice);

        tile.nx = static_cast<std::uint32_t>(std::min<double>(std::ceil(need_x), most_intervals));
        tile.ny = static_cast<std::uint32_t>(std::min<double>(std::ceil(need_y), most_intervals));
        fit_.rows.assign(trend_.begin(), trend_.end());
        append_knots(x_, tile.nx);
        append_knots(y_, tile.ny);
        if (sampler_.dome()) {
            tile.failed = 0;  // a poor guess only costs iterations
        } else if (const auto missed = check_tile(sampler_, grid_.nodes, nodes_, fit_.rows, last_, tile)) {
            reject(*missed, busier);
        } else {
            return without_surface(longer_side());
        }
        return std::move(fit_);
    }

  private:
    [[nodiscard]] Advice longer_side() const {
        return fit_.tile.depth_x <= fit_.tile.depth_y ? Advice::split_x : Advice::split_y;
    }
    [[nodiscard]] Advice rougher_side() const {
        if (tail_x_ == tail_y_) return longer_side();
        return tail_x_ > tail_y_ ? Advice::split_x : Advice::split_y;
    }

    void reject(unsigned slots, Advice advice) {
        if ((slots & ~fit_.tile.failed) != 0 && fit_.advice == Advice::keep) fit_.advice = advice;
        fit_.tile.failed |= slots;
    }

    TileFit without_surface(Advice advice) {
        fit_.tile.nx = fit_.tile.ny = 0;
        fit_.tile.failed = all_slots;
        fit_.tile.error = {};
        return {fit_.tile, std::vector<float>(row_size), advice};
    }

    /// v in a liquid and p v in a gas: whichever varies less.
    void choose_volume_form() {
        if (!sampler_.may_divide_by_pressure()) return;
        const auto spread = [this](auto value) {
            const auto [low, high] = std::minmax_element(
                nodes_.begin(), nodes_.end(), [&](const Node& a, const Node& b) { return value(a) < value(b); });
            return value(*high) / value(*low);
        };
        if (!(spread([](const Node& n) { return n.point.rho; }) < spread([](const Node& n) { return n.value[1]; })))
            return;
        fit_.tile.per_pressure = 1;
        for (Node& node : nodes_) {
            node.value[1] /= node.point.p;
            node.tolerance[1] /= node.point.p;
        }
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
            reject(1U << slot, holes == f.size() ? Advice::keep : across_edge_of(in_hole));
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
            along_x = std::max(along_x, weight_x * grid_.tail(&f[i], side));
            along_y = std::max(along_y, weight_y * grid_.tail(&f[i * side], 1));
        }
        tail_x_ = std::max(tail_x_, along_x);
        tail_y_ = std::max(tail_y_, along_y);
        // Where a critical enhancement sets in as a square root, the error between nodes is up to 40 times the tail.
        if (std::max(along_x, along_y) > (sampler_.group() == Group::transport ? 0.2 : 1) * tail_share)
            reject(1U << slot, rougher_side());
    }

    /// 1 / cp is smooth at the critical point, but its tolerance vanishes there. If a tolerance falls steeply in the
    /// last step to the rim, the check would not see it at its tightest.
    void measure_rim(int slot) {
        const auto steep = [&](int outer, int inner) { return weights_[slot][outer] > 2 * weights_[slot][inner]; };
        for (int i = 0; i < side; ++i) {
            if (steep(i, side + i) || steep(degree * side + i, (degree - 1) * side + i))
                reject(1U << slot, Advice::split_x);
            if (steep(i * side, i * side + 1) || steep(i * side + degree, i * side + degree - 1))
                reject(1U << slot, Advice::split_y);
        }
    }

    /// The split that frees half the tile of a hole; failing that, the one across the hole's edge.
    [[nodiscard]] Advice across_edge_of(const std::function<bool(int node)>& in_hole) const {
        int across_x = 0, across_y = 0;
        unsigned halves_x = 0, halves_y = 0;
        for (int i = 0; i < side; ++i) {
            for (int j = 0; j < side; ++j) {
                const bool here = in_hole(i * side + j);
                across_x += i > 0 && here != in_hole((i - 1) * side + j) ? 1 : 0;
                across_y += j > 0 && here != in_hole(i * side + j - 1) ? 1 : 0;
                halves_x |= here ? (2 * i <= degree ? 1 : 0) | (2 * i >= degree ? 2 : 0) : 0;
                halves_y |= here ? (2 * j <= degree ? 1 : 0) | (2 * j >= degree ? 2 : 0) : 0;
            }
        }
        if ((halves_x == 3) != (halves_y == 3)) return halves_y == 3 ? Advice::split_x : Advice::split_y;
        if (halves_x != 3 || across_x == across_y) return longer_side();
        return across_x > across_y ? Advice::split_x : Advice::split_y;
    }

    /// Takes the bilinear part out of f, as rounded for storage.
    void remove_trend(int slot, std::vector<double>& f) {
        std::array<double, side> mean{}, tilt{};
        for (int i = 0; i < side; ++i) {
            mean[i] = grid_.transform.coefficient(0, &f[i * side]);
            tilt[i] = grid_.transform.coefficient(1, &f[i * side]);
        }
        const auto c = [this](int k, const std::array<double, side>& values) {
            return grid_.transform.coefficient(k, values.data());
        };
        const double c00 = c(0, mean), c10 = c(1, mean), c01 = c(0, tilt), c11 = c(1, tilt);
        const Slots trend{c00 - c10 - c01 + c11, 2 * (c10 - c11), 2 * (c01 - c11), 4 * c11};
        for (int term = 0; term < 4; ++term) trend_[4 * term + slot] = static_cast<float>(trend[term]);
        const float* t = &trend_[slot];
        for (int i = 0; i < side; ++i) {
            for (int j = 0; j < side; ++j) {
                const double u = grid_.nodes[i], v = grid_.nodes[j];
                f[i * side + j] -= (t[0] + u * t[4]) + v * (t[8] + u * t[12]);
            }
        }
    }

    /// False if four modes in single precision are not enough.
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
        const svd::SVDDecomposition d = svd::SVDBuilder(options).factorise(grid_.nodes, grid_.nodes, scaled);
        for (int i = 0; i < side; ++i) {
            for (int mode = 0; mode < tile_rank; ++mode) {
                x_.at_nodes[i][4 * mode + slot] =
                    d.x.values[i * tile_rank + mode] * row_weight(side / 2) / row_weight(i);
                y_.at_nodes[i][4 * mode + slot] =
                    d.y.values[i * tile_rank + mode] / (row_weight(side / 2) * column_weight(i));
            }
        }
        double truncation = 0, rounding = 0;
        for (int i = 0; i < side; ++i) {
            for (int j = 0; j < side; ++j) {
                double sum = 0, size = 0;
                for (int lane = slot; lane < row_size; lane += 4) {
                    sum += x_.at_nodes[i][lane] * y_.at_nodes[j][lane];
                    size += std::abs(x_.at_nodes[i][lane] * y_.at_nodes[j][lane]);
                }
                truncation = std::max(truncation, std::abs(sum - f[i * side + j]) * weight[i * side + j]);
                rounding = std::max(rounding, 0x1p-23 * size * weight[i * side + j]);
            }
        }
        return truncation <= truncation_share && rounding <= rounding_share;
    }

    /// Each slot's worst error, in tolerances, at the middles of `intervals` uniform intervals along one axis.
    [[nodiscard]] Slots hermite_error(bool along_x, int intervals) const {
        const Axis &axis = along_x ? x_ : y_, &other = along_x ? y_ : x_;
        Row left, left_slope, right, right_slope, error, unused;
        axis.evaluate(0, right, right_slope);
        Slots worst{};
        for (int k = 0; k < intervals; ++k) {
            left = right;
            left_slope = right_slope;
            const double middle = (k + 0.5) / intervals;
            axis.evaluate((k + 1.0) / intervals, right, right_slope);
            axis.evaluate(middle, error, unused);
            for (int i = 0; i < row_size; ++i) {
                error[i] -= svd::hermite_basis(0.5).apply(left[i], left_slope[i] / intervals, right[i],
                                                          right_slope[i] / intervals);
            }
            const int near = nearest_node(grid_.nodes, middle);
            for (int j = 0; j < side; j += 2) {
                for (int slot = 0; slot < 4; ++slot) {
                    double sum = 0;
                    for (int lane = slot; lane < row_size; lane += 4) sum += error[lane] * other.at_nodes[j][lane];
                    worst[slot] = std::max(worst[slot],
                                           std::abs(sum) * weights_[slot][along_x ? near * side + j : j * side + near]);
                }
            }
        }
        return worst;
    }

    /// The error falls with the fourth power of the number of intervals. A slot that has failed, and is only a start,
    /// gets few.
    double intervals_needed(bool along_x, unsigned& too_curved) const {
        double need = 6;
        for (int round = 0; round < 6; ++round) {
            const int tried = static_cast<int>(std::min<double>(std::ceil(need), most_intervals));
            const Slots error = hermite_error(along_x, tried);
            need = 0.01;
            for (int slot = 0; slot < 4; ++slot) {
                const double own = tried * std::sqrt(std::sqrt(error[slot] / hermite_share));
                const bool failed = (fit_.tile.failed >> slot & 1) != 0;
                need = std::max(need, failed ? std::min(own, 12.0) : own);
                if (tried == most_intervals && error[slot] > hermite_share) too_curved |= 1U << slot;
            }
            if (round > 0 && (need <= tried || tried == most_intervals)) return need > tried - 1 ? need : tried;
        }
        return need;
    }

    void append_knots(const Axis& axis, std::uint32_t intervals) {
        for (std::uint32_t k = 0; k <= intervals; ++k) {
            Row value, slope;
            axis.evaluate(1.0 * k / intervals, value, slope);
            for (const double entry : value) fit_.rows.push_back(static_cast<float>(entry));
            for (const double entry : slope) fit_.rows.push_back(static_cast<float>(entry / intervals));
        }
    }

    static const Grid& shared_grid() {
        static const Grid grid;
        return grid;
    }

    const RegionSampler& sampler_;
    const bool last_;
    const Grid& grid_ = shared_grid();
    TileFit fit_;
    std::vector<Node> nodes_;
    std::array<std::vector<double>, 4> values_;
    std::array<std::array<double, side * side>, 4> weights_{};  ///< 1 / tolerance
    double tail_x_ = 0, tail_y_ = 0;
    std::array<float, row_size> trend_{};
    Axis x_, y_;
};

}  // namespace

TileFit fit_tile(const RegionSampler& sampler, const Tile& tile, bool last) {
    return Fitter(sampler, tile, last).run();
}

}  // namespace CoolProp::sbtl::detail
