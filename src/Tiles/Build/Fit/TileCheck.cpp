#include "Tiles/Build/Fit/TileCheck.h"

#include "Support/Random.h"

namespace CoolProp::sbtl::detail {
namespace {

using Node = RegionSampler::Node;
using Verdict = RegionSampler::Verdict;

/// The share of the tolerance that a check may find. The rest covers the points that it does not try.
constexpr double checked_share = 0.55;
constexpr double rim[] = {1e-3, 0.49, 1 - 1e-3};

class Checker {
  public:
    Checker(const RegionSampler& sampler, const std::vector<double>& positions, const std::vector<Node>& nodes,
            const std::vector<float>& rows, Tile& tile)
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
        // Round the rim through the source's full flash.
        for (int n = 0; n < 9; ++n) {
            if (check_at(rim[n / 3], rim[n % 3], nullptr, truth) == Verdict::foreign) return false;
        }
        for (const auto& [u, v] : blind_spots()) {
            const Node& near = nodes_[nearest_node(positions_, u) * side_ + nearest_node(positions_, v)];
            if (check_at(u, v, &near.point, truth) == Verdict::foreign) return false;
        }
        return true;
    }

    /// Where two neighbouring nodes lie on different pieces of a correlation, closes in on the border between them,
    /// checking at every step. A pole can be too narrow for any node to feel.
    void check_borders(bool every_slot) {
        constexpr int most_borders = 4, halvings = 24;
        const auto differ = [this](const Node& a, const Node& b) {
            const unsigned slots = (a.piece[0] != b.piece[0] ? 1 : 0) | (a.piece[1] != b.piece[1] ? 2 : 0);
            return (slots & ~(tile_.failed | missed_)) != 0;
        };
        // The very edge of a region is not looked up.
        const auto position = [this](int i) { return std::clamp(positions_[i], 1e-4, 1 - 1e-4); };
        int followed = 0;
        // From the rim inward, since a border's effect is mostly greatest at one of its ends.
        for (int n = 0; n < 2 * side_ * degree_ && followed < most_borders; ++n) {
            const int k = n / (2 * degree_), line = k % 2 == 0 ? k / 2 : degree_ - k / 2, i = n / 2 % degree_;
            const bool along_x = n % 2 == 0;
            const auto node = [&](int at) -> const Node& {
                return nodes_[along_x ? at * side_ + line : line * side_ + at];
            };
            if (!differ(node(i), node(i + 1))) continue;
            ++followed;
            double low = position(i), high = position(i + 1);
            for (int step = 0; step < halvings && (every_slot || (missed_ & ~tile_.failed) == 0); ++step) {
                const double t = 0.5 * (low + high), u = along_x ? t : position(line), v = along_x ? position(line) : t;
                Node truth;
                if (check_at(u, v, &node(i).point, truth) != Verdict::agrees) break;
                (differ(node(i), truth) ? high : low) = t;
            }
        }
    }

    [[nodiscard]] unsigned missed() const noexcept { return missed_; }

  private:
    [[nodiscard]] std::vector<std::pair<double, double>> blind_spots() const {
        std::vector<std::pair<double, double>> points;
        points.reserve(4 * degree_ + 24);
        // Twice between each two nodes.
        const auto between_nodes = [this](int i) {
            return 0.5 * (positions_[i % degree_] + positions_[i % degree_ + 1]);
        };
        for (int n = 0; n < 2 * degree_; ++n)
            points.emplace_back(between_nodes(n), between_nodes(5 * n + n / degree_ * degree_ / 2));

        // Midway between knots, crowding the edges.
        CoolProp::detail::Random random(std::uint64_t{tile_.index_x} << 32 | tile_.index_y);
        const auto between_knots = [&](std::uint32_t intervals) {
            const double t = std::clamp(random.uniform(-0.15, 1.15), 0.0, 0.999);
            return (std::floor(t * intervals) + random.uniform(0.4, 0.6)) / intervals;
        };
        for (int n = 0; n < 24; ++n) {
            const double u = between_knots(tile_.nx);
            points.emplace_back(u, between_knots(tile_.ny));
        }

        // A curve's error moves the lookup. That matters only in the small tiles round the critical point, where it can
        // be worth more than the whole tolerance of cp.
        for (const double xi : sampler_.cell_middles(tile_.xi(rim[0]), tile_.xi(rim[2]), degree_)) {
            points.insert(points.end(), {{tile_.u(xi), rim[0]}, {tile_.u(xi), rim[2]}});
        }
        return points;
    }

    Verdict check_at(double u, double v, const Point* start, Node& truth) {
        double xi = tile_.xi(u), eta = tile_.eta(v);
        const Verdict verdict = sampler_.probe(xi, eta, start, truth);
        if (verdict != Verdict::agrees) return verdict;
        const Slots found = tile_.evaluate(rows_.data(), tile_.u(xi), tile_.v(eta), truth.point.p);
        for (int slot = 0; slot < 4; ++slot) {
            const double error = std::abs(found[slot] - truth.value[slot]) / truth.tolerance[slot];
            if (!(error <= checked_share)) missed_ |= 1U << slot;
            tile_.error[slot] = std::max(tile_.error[slot], static_cast<float>(std::min(error, 1e9)));
        }
        return verdict;
    }

    const RegionSampler& sampler_;
    const std::vector<double>& positions_;
    const std::vector<Node>& nodes_;
    const std::vector<float>& rows_;
    Tile& tile_;
    const int side_, degree_;
    unsigned missed_ = 0;
};

}  // namespace

std::optional<unsigned> check_tile(const RegionSampler& sampler, const std::vector<double>& positions,
                                   const std::vector<Node>& nodes, const std::vector<float>& rows, bool every_slot,
                                   Tile& tile) {
    Checker checker(sampler, positions, nodes, rows, tile);
    if (!checker.check_surface()) return std::nullopt;
    checker.check_borders(every_slot);
    return checker.missed();
}

}  // namespace CoolProp::sbtl::detail
