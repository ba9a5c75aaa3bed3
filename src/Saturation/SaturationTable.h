#pragma once
#include <array>
#include <memory>
#include <optional>

#include "CoolProp/region/ChebyshevPieces.h"
#include "CoolProp/region/CubicSplineCurve.h"
#include "Support/Threads/Lazy.h"
#include "Tiles/Format/Layout.h"

namespace CoolProp::sbtl::detail {

/// The saturated phases of a two-phase state, whose pressure may lie a rounding error outside the dome's range.
/// Throws SolutionError if there are none.
Saturation tie_line_of(const Source& source, double p);

/// The source's saturation line as Chebyshev series: T, rho, h and s to about 1e-12 (1e-8 at worst, where the source
/// itself is noisy beside the critical point), and the rest to 1e-6. Where no series converges, the source answers.
class SaturationTable {
  public:
    /// One for each fluid and folder in a process, loaded or built by the first call.
    static std::shared_ptr<const SaturationTable> open(const std::shared_ptr<const Source>& source,
                                                       const std::string& directory);
    SaturationTable(std::shared_ptr<const Source> source, std::string directory);

    /// As the source's functions of the same names.
    bool at_p(double p, Saturation& ends) const;
    bool at_T(double T, Saturation& ends) const;
    /// From any pair with Q. False if the source must answer or refuse, and for any other pair.
    bool at_quality(Pair pair, double first, double second, State& state) const;
    /// As tie_line_of.
    [[nodiscard]] Saturation tie_line(double p) const;

    /// NaN where the source has no value. These two are tabulated on first use.
    [[nodiscard]] double transport(Transport property, const Saturation& ends, bool vapour) const;
    [[nodiscard]] double surface_tension(double temperature) const;
    void prepare_extras() const;

    /// The two-phase state at `target`, with the snap rule of the sources. False if there is none, and also so near a
    /// joint of the saturation line that the source's own rule for the overlap must decide.
    bool two_phase(const Target& target, State& state, double p_guess = not_a_number) const;
    /// Whether a state from two_phase is surely the source's, within `tolerance`. On the dome's edge it may not be: the
    /// source's own rounding there decides the phase, and at low pressure the density.
    [[nodiscard]] bool vouches_for(const Target& target, const State& state, double tolerance) const noexcept;

    /// The functions of the series, for each phase in turn.
    enum Function { T, v, s, h, cv, dp_dT_per_rho, dp_drho, dT_dlnp, functions_per_phase };
    [[nodiscard]] const region::detail::ChebyshevPieces& series() const noexcept { return series_; }
    [[nodiscard]] const region::AxisTransform& axis() const noexcept { return axis_; }
    [[nodiscard]] const Source& source() const noexcept { return *source_; }

    /// Relatively how near to a joint two_phase gives up.
    static constexpr double joint_band = 2e-3;

  private:
    /// Against x, the liquid's and the vapour's viscosity, and then their conductivity. Last the surface tension,
    /// against T.
    using Extras = std::array<region::detail::ChebyshevPieces, 5>;

    void fill(std::size_t piece, double x, double p, Saturation& ends) const noexcept;
    [[nodiscard]] std::size_t piece_of(double p, double x) const noexcept;
    [[nodiscard]] std::vector<double> breaks() const;
    [[nodiscard]] const Extras& extras() const;

    // SaturationFlash.cpp
    [[nodiscard]] const std::vector<Saturation>& knots() const;
    bool search_quality(double Q, Var var, double value, State& state) const;

    std::shared_ptr<const Source> source_;
    std::string directory_;
    region::AxisTransform axis_;
    region::detail::ChebyshevPieces series_;
    std::vector<std::int32_t> branches_;                  ///< of the liquid and the vapour, for each piece
    std::optional<region::CubicSplineCurve> ln_p_guess_;  ///< ln(p / pc) against -1 / T
    Lazy<Extras> extras_;
    Lazy<std::vector<Saturation>> knots_;  ///< tie lines in order of pressure
};

}  // namespace CoolProp::sbtl::detail
