#pragma once
#include <memory>
#include <optional>

#include "Cache/SourceCache.h"
#include "CoolProp/region/CubicSplineCurve.h"
#include "Saturation/SaturationAxis.h"
#include "Saturation/SaturationSeries.h"
#include "Support/Threads/Lazy.h"
#include "Thermo/Glide/Glide.h"
#include "Thermo/Newton.h"

namespace CoolProp::sbtl::detail {

/// The relative tolerance of T and rho in tables, unless the options give another. The thresholds of this layer and of
/// the tiles were set for it, and those that must scale with the tolerance are given as multiples.
inline constexpr double default_tolerance = 1e-6;

/// The saturated phases of a two-phase state, whose pressure may lie a rounding error outside the dome's range.
/// Throws SolutionError if there are none.
Saturation tie_line_of(const Source& source, double p);

/// The source's saturation line as Chebyshev series: T, rho, h and s to about 1e-12 (1e-8 at worst, where the source
/// itself is noisy beside the critical point), and the rest to 1e-6. Where no series converges, the source answers.
class SaturationTable {
  public:
    /// One for each source and folder in a process, loaded or built by the first call. A tolerance below the default
    /// has one of its own, which leaves more to the source.
    static std::shared_ptr<const SaturationTable> open(const SourceCache& cache, double tolerance = default_tolerance);
    explicit SaturationTable(SourceCache cache, double tolerance = default_tolerance);

    /// As the source's functions of the same names.
    bool at_p(double p, Saturation& ends) const;
    bool at_T(double T, Saturation& ends) const;
    /// From any pair with Q. False if the source must answer or refuse, and for any other pair.
    bool at_quality(Pair pair, double first, double second, State& state) const;
    /// As tie_line_of.
    [[nodiscard]] Saturation tie_line(double p) const;

    /// NaN where the source has no value. These two are tabulated on first use.
    [[nodiscard]] double transport(Transport property, const Saturation& ends, bool vapour) const;
    [[nodiscard]] double surface_tension(double T) const;
    void prepare_transport() const { (void)transport_series(); }

    // The same from the series alone. They give false or nothing where the source must answer.

    bool series_at_p(double p, Saturation& ends) const noexcept;
    /// The tie line whose liquid or vapour has this temperature. For a pure fluid the two are the same.
    bool series_at_T(double T, bool vapour, Saturation& ends) const;
    [[nodiscard]] std::optional<double> series_transport(Transport property, double p, bool vapour) const;
    [[nodiscard]] std::optional<double> series_surface_tension(double T) const;

    /// The two-phase state at `target`, with saturation_snap applied as the sources apply it. False if there is none,
    /// and also so near a joint of the saturation line that the source's own rule for the overlap must decide.
    bool two_phase(const Target& target, State& state, double p_guess = not_a_number) const;
    /// Whether a state from two_phase is surely the source's, within `tolerance`. On the dome's edge it may not be: the
    /// source's own rounding there decides the phase, and at low pressure the density.
    [[nodiscard]] bool within_tolerance(const Target& target, const State& state, double tolerance) const noexcept;

    [[nodiscard]] const region::detail::ChebyshevPieces& series() const noexcept { return phases_.pieces; }
    [[nodiscard]] const TransportSeries& transport_series() const;
    /// The tolerance over the default one, or 1 if that is less.
    [[nodiscard]] double strictness() const noexcept { return strictness_; }
    [[nodiscard]] const region::AxisTransform& axis() const noexcept { return axis_; }
    [[nodiscard]] const Source& source() const noexcept { return cache_.source(); }
    /// Null if the lever rule joins the saturated phases. If it is not, this table holds only the bubble and dew lines,
    /// and nothing may be mixed from them.
    [[nodiscard]] const Glide* glide() const noexcept { return glide_; }
    [[nodiscard]] DomeTop top() const {
        return glide_ != nullptr ? glide_->top() : DomeTop{fluid_.p_critical, fluid_.rho_critical, fluid_.T_critical};
    }

    /// Relatively how near to a joint two_phase gives up. The tie lines on either side of a joint overlap, so that one
    /// state may lie on two. Tuned on IF97 at 623.15 K: 2e-4 also passes, and at 2e-5 (rho, u), (rho, h), (rho, s) and
    /// (s, u) miss.
    static constexpr double joint_band = 2e-3;

  private:
    [[nodiscard]] std::optional<std::size_t> trusted_piece(double p, double x) const noexcept;

    // SaturationFlash.cpp
    [[nodiscard]] const std::vector<Saturation>& tie_lines() const;
    bool search_quality(double Q, Var var, double value, State& state) const;

    SourceCache cache_;
    const FluidConstants& fluid_;
    double strictness_;
    region::AxisTransform axis_;
    std::unique_ptr<const Glide> probed_glide_;
    const Glide* glide_;
    PhaseSeries phases_;
    std::optional<region::CubicSplineCurve> ln_p_guess_;  ///< ln(p / pc) against -1 / T
    Lazy<TransportSeries> transport_;
    Lazy<std::vector<Saturation>> tie_lines_;  ///< in order of pressure
};

}  // namespace CoolProp::sbtl::detail
