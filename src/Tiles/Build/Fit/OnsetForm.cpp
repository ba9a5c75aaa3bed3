#include "Tiles/Build/Fit/OnsetForm.h"

#include "Tiles/Format/Surfaces/Tile.h"

namespace CoolProp::sbtl::detail {
namespace {

using Node = RegionSampler::Node;

/// The shares of the conductivity's tolerance that its rest, the onset's distance and its amplitude may take.
constexpr double rest_share = 0.6, distance_share = 0.3, amplitude_share = 0.2;
/// The distance grows without bound toward the critical point. Beyond this the enhancement is no longer near its onset,
/// and is smoother than the distance. It costs only tiles.
constexpr double max_distance = 1;

struct Span {
    double low = max_distance, high = -max_distance;

    void include(double distance) noexcept {
        low = std::min(low, distance);
        high = std::isnan(distance) ? max_distance : std::max(high, distance);
    }
    /// The line crosses the tile, or is no further from it than the tile is wide, on the side of the enhancement.
    [[nodiscard]] bool near_onset() const noexcept { return high > 0 && high < max_distance && low < high - low; }
};

}  // namespace

double separate_onset(const Source& source, std::vector<Node>& nodes) {
    using namespace transport_slot;
    // The corners, the edges' middles and the centre rule out most tiles.
    Span span;
    for (const int i : {0, tile_nodes / 2, tile_nodes - 1}) {
        for (const int j : {0, tile_nodes / 2, tile_nodes - 1})
            span.include(source.conductivity_onset(nodes[i * tile_nodes + j].point).distance);
    }
    if (!span.near_onset()) return 0;

    std::vector<Node> separated = nodes;
    const double exponent = source.conductivity_onset(nodes[0].point).exponent;
    if (!(exponent >= 0.5 && exponent <= 1)) return 0;
    for (Node& node : separated) {
        const Onset onset = source.conductivity_onset(node.point);
        const double r = std::pow(std::max(onset.distance, 0.0), exponent);
        const double rest = std::exp(node.value[ln_conductivity]) - onset.amplitude * r / (1 + r);
        if (!(rest > 0 && onset.amplitude > 0 && CoolProp::detail::is_moderate(onset.distance))) return 0;
        span.include(onset.distance);
        node.value[ln_conductivity] = std::log(rest);
        node.value[onset_distance] = onset.distance;
        node.value[onset_amplitude] = onset.amplitude / rest;
    }
    for (Node& node : separated) {
        // An error in the distance is magnified by amplitude / (2 sqrt(distance)), as far as onset_band lets it be.
        const double allowed = node.tolerance[ln_conductivity];
        const double root =
            std::max(std::sqrt(onset_band), std::sqrt(std::max(span.low, 0.0)) / node.value[onset_amplitude]);
        node.tolerance[onset_distance] = distance_share * allowed * 2 * root;
        node.tolerance[onset_amplitude] = amplitude_share * allowed;
        node.tolerance[ln_conductivity] = rest_share * allowed;
    }
    nodes = std::move(separated);
    return exponent;
}

}  // namespace CoolProp::sbtl::detail
