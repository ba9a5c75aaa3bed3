#include "Tiles/Build/Fit/TileCheck.h"

#include "Support/Random.h"
#include "Tiles/Build/ErrorBudget.h"

namespace CoolProp::sbtl::detail {
namespace {

using Node = RegionSampler::Node;
using Verdict = RegionSampler::Verdict;

// Where a tile is checked. More points cost build time; with fewer, a fault may pass.

/// Along each side, the points that go through the source's full flash: the corners, the edges' middles and the centre.
/// They keep a little inside, since the very edge of a region is not looked up, and off the middle node.
constexpr double near_start = 1e-3, near_end = 1 - near_start, flashed_at[] = {near_start, 0.49, near_end};
/// A mixture may split into further phases at no edge that the atlas knows, and only a flash shows that. So the tiles
/// of its state group are also flashed at these points of each side.
constexpr double flashed_on_sides[] = {0.12, 0.25, 0.37, 0.63, 0.75, 0.88};
/// The same inset for the bisection of a border, which starts from the nodes.
constexpr double node_inset = 1e-4;
/// The points between nodes step through one side's gaps singly and the other's by this, which is prime to their
/// number, so that each gap of both is met.
constexpr int gap_stride = 5;
/// The points near the middle between two knots, where a spline's error peaks. They guard the fitter's own estimate.
constexpr int points_between_knots = 24;
/// How far beyond the tile those are drawn before they are clamped to it, which puts a tenth more in each end interval.
constexpr double overshoot = 0.15;
/// How far from an interval's middle they may lie, as a share of it.
constexpr double jitter = 0.1;
/// How many borders between pieces of a correlation are followed in one tile. Tuned: with 1, methane's conductivity
/// from (h, p) misses by 85 tolerances.
constexpr int max_borders = 4;
/// From the widest gap between nodes, a tenth of the tile, down to 1e-8 of it. Tuned on a pole in methane's
/// conductivity: with none it misses by 843 tolerances from (h, p); 8 are enough there.
constexpr int halvings = 24;
/// Keeps a stored error finite in single precision.
constexpr double max_stored_error = 1e9;

class Checker {
  public:
    Checker(const RegionSampler& sampler, const std::vector<double>& positions, const std::vector<Node>& nodes,
            const std::vector<double>& rows, Tile& tile)
        : sampler_(sampler),
          positions_(positions),
          nodes_(nodes),
          rows_(rows),
          tile_(tile),
          side_(static_cast<int>(positions.size())),
          degree_(side_ - 1) {}

    /// False if a point is foreign to the region.
    bool check_surface() {
        Node truth;
        for (const double tx : flashed_at) {
            for (const double ty : flashed_at) {
                if (check_at(tx, ty, nullptr, truth) == Verdict::foreign) return false;
            }
        }
        const bool may_split = sampler_.layout().glide != nullptr && sampler_.group() == Group::state;
        for (std::size_t k = 0; may_split && k < std::size(flashed_on_sides); ++k) {
            for (const double side : {near_start, near_end}) {
                if (check_at(flashed_on_sides[k], side, nullptr, truth) == Verdict::foreign ||
                    check_at(side, flashed_on_sides[k], nullptr, truth) == Verdict::foreign)
                    return false;
            }
        }
        for (const auto& [tx, ty] : blind_spots()) {
            const Node& near = nodes_[nearest_node(positions_, tx) * side_ + nearest_node(positions_, ty)];
            if (check_at(tx, ty, &near, truth) == Verdict::foreign) return false;
        }
        return true;
    }

    /// Where two neighbouring nodes lie on different pieces of a correlation, closes in on the border between them,
    /// checking at every step. A pole can be too narrow for any node to feel.
    void check_borders(bool every_slot) {
        const auto differ = [this](const Node& a, const Node& b) {
            unsigned slots = 0;
            for (std::size_t slot = 0; slot < a.piece.size(); ++slot)
                slots |= a.piece[slot] != b.piece[slot] ? bit_of(slot) : 0;
            return (slots & ~(tile_.failed | missed_)) != 0;
        };
        const auto position = [this](int i) { return std::clamp(positions_[i], node_inset, 1 - node_inset); };
        int followed = 0;
        // From the edges inward, since a border's effect is mostly greatest at one of its ends.
        for (int n = 0; n < 2 * side_ * degree_ && followed < max_borders; ++n) {
            const int k = n / (2 * degree_), line = k % 2 == 0 ? k / 2 : degree_ - k / 2, i = n / 2 % degree_;
            const bool along_x = n % 2 == 0;
            const auto node = [&](int at) -> const Node& {
                return nodes_[along_x ? at * side_ + line : line * side_ + at];
            };
            if (!differ(node(i), node(i + 1))) continue;
            ++followed;
            double low = position(i), high = position(i + 1);
            for (int step = 0; step < halvings && (every_slot || (missed_ & ~tile_.failed) == 0); ++step) {
                const double t = 0.5 * (low + high), tx = along_x ? t : position(line),
                             ty = along_x ? position(line) : t;
                Node truth;
                if (check_at(tx, ty, &node(i), truth) != Verdict::agrees) break;
                (differ(node(i), truth) ? high : low) = t;
            }
        }
    }

    [[nodiscard]] unsigned missed() const noexcept { return missed_; }

  private:
    [[nodiscard]] std::vector<std::pair<double, double>> blind_spots() const {
        std::vector<std::pair<double, double>> points;
        points.reserve(4 * degree_ + points_between_knots);
        // Twice between each two nodes.
        const auto between_nodes = [this](int i) {
            return 0.5 * (positions_[i % degree_] + positions_[i % degree_ + 1]);
        };
        for (int n = 0; n < 2 * degree_; ++n)
            points.emplace_back(between_nodes(n), between_nodes(gap_stride * n + n / degree_ * degree_ / 2));

        CoolProp::detail::Random random(std::uint64_t{tile_.index_x} << 32 | tile_.index_y);
        const auto between_knots = [&](std::uint32_t intervals) {
            const double t = std::clamp(random.uniform(-overshoot, 1 + overshoot), 0.0, near_end);
            return (std::floor(t * intervals) + random.uniform(0.5 - jitter, 0.5 + jitter)) / intervals;
        };
        for (int n = 0; n < points_between_knots; ++n) {
            const double tx = between_knots(tile_.nx);
            points.emplace_back(tx, between_knots(tile_.ny));
        }

        // A curve's error moves the lookup. That matters only in the small tiles round the critical point, where it
        // moved cp by up to 1.9 tolerances between the other points.
        for (const double xi : sampler_.cell_middles(tile_.xi(near_start), tile_.xi(near_end), degree_)) {
            points.insert(points.end(), {{tile_.tx(xi), near_start}, {tile_.tx(xi), near_end}});
        }
        return points;
    }

    Verdict check_at(double tx, double ty, const Node* start, Node& truth) {
        double xi = tile_.xi(tx), eta = tile_.eta(ty);
        const Verdict verdict = sampler_.probe(xi, eta, start, truth);
        if (verdict != Verdict::agrees) return verdict;
        Slots found = tile_.evaluate(rows_.data(), tile_.tx(xi), tile_.ty(eta), truth.point.p);
        if (tile_.onset_exponent != 0) blend_with_source(found, truth.value);
        for (int slot = 0; slot < slot_count; ++slot) {
            const double error = std::abs(found[slot] - truth.value[slot]) / truth.tolerance[slot];
            if (!(error <= checked_share)) missed_ |= bit_of(slot);
            tile_.error[slot] = std::max(tile_.error[slot], static_cast<float>(std::min(error, max_stored_error)));
        }
        return verdict;
    }

    const RegionSampler& sampler_;
    const std::vector<double>& positions_;
    const std::vector<Node>& nodes_;
    const std::vector<double>& rows_;
    Tile& tile_;
    const int side_, degree_;
    unsigned missed_ = 0;
};

}  // namespace

std::optional<unsigned> check_tile(const RegionSampler& sampler, const std::vector<double>& positions,
                                   const std::vector<Node>& nodes, const std::vector<double>& rows, bool every_slot,
                                   Tile& tile) {
    Checker checker(sampler, positions, nodes, rows, tile);
    if (!checker.check_surface()) return std::nullopt;
    checker.check_borders(every_slot);
    return checker.missed();
}

}  // namespace CoolProp::sbtl::detail
