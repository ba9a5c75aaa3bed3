// Seeded random states of a source, crowded toward the places where tables go wrong.
#pragma once
#include <optional>
#include <tuple>
#include <vector>

#include "CoolProp/sbtl/Source.h"
#include "Interface/Check/Pairs.h"
#include "Support/Random.h"
#include "Thermo/Glide/Glide.h"

namespace CoolProp::detail::sweep {

/// The pressures in Pa and the temperatures in K that states are drawn from. The source's own limits hold too.
struct Range {
    double p_low, p_high, T_low, T_high;
};

/// What the tables of a fluid span with these options; see Web/reference/options.md.
Range range_of(const sbtl::FluidConstants& fluid, const std::string& options_json = "");

class StateSampler {
  public:
    StateSampler(const sbtl::Source& source, std::uint64_t seed, const std::optional<Range>& range = std::nullopt);

    /// Half of the states are spread over the whole range. The rest lie from a tenth to a ten-millionth away from the
    /// dome, the source's borders, the limits of the range and the critical point.
    /// Throws ValueError if the range holds no state.
    State next();

    // Each of these makes one attempt, and adds nothing if that falls outside the range.

    /// The saturated liquid or vapour, crowded toward the critical point.
    void add_saturated(std::vector<State>& states);
    /// States on both sides of a kink, jump, pole or hole of a transport correlation, if a random stretch of an isobar
    /// crosses one.
    void add_beside_kink(std::vector<State>& states);
    /// Values of T, p, rho, h and s that continue an isobar past the coldest or hottest state, such as into the solid.
    /// They are inputs that the source will mostly refuse, and is_continued tells them from true states.
    void add_continued(std::vector<State>& states);

  private:
    /// The smooth piece of the viscosity and whether it is a hole; then the same for the conductivity.
    using TransportPiece = std::tuple<unsigned, bool, unsigned, bool>;

    [[nodiscard]] std::optional<TransportPiece> piece_at(double p, double T) const;
    double nearby();
    double pressure(double low, double high);
    double saturation_pressure();
    double temperature();
    bool at(Pair pair, double first, double second, State& state) const;
    bool draw(State& state);
    bool draw_beside_edge(State& state);

    const sbtl::Source& source_;
    const sbtl::FluidConstants& fluid_;
    Range range_;
    std::vector<sbtl::Border> borders_;
    std::vector<sbtl::detail::Edge> edges_;  ///< of a mixture, whose envelope reaches beyond its saturation range
    Random random_;
};

inline bool is_continued(const State& state) { return !state.two_phase() && std::isnan(state.point.cv); }

std::vector<State> random_states(const sbtl::Source& source, std::size_t count, std::uint64_t seed = 1,
                                 const std::optional<Range>& range = std::nullopt);

/// random_states; up to a twentieth as many again on the saturation line; and up to a tenth as many beside the kinks of
/// the transport correlations.
std::vector<State> demanding_states(const sbtl::Source& source, std::size_t count, std::uint64_t seed = 1,
                                    const std::optional<Range>& range = std::nullopt);

/// What a full sweep looks up: demanding_states, and up to a hundredth as many from add_continued.
std::vector<State> states_to_sweep(const sbtl::Source& source, std::size_t count, std::uint64_t seed = 1,
                                   const std::optional<Range>& range = std::nullopt);

}  // namespace CoolProp::detail::sweep
