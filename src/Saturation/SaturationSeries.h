// The Chebyshev series of a SaturationTable: what they hold, how they are fitted, and how they are stored.
#pragma once
#include <array>
#include <cstdint>
#include <functional>
#include <vector>

#include "Cache/Record.h"
#include "CoolProp/region/ChebyshevPieces.h"
#include "CoolProp/sbtl/Source.h"

namespace CoolProp::sbtl::detail {

/// Both saturated phases, against the coordinate of SaturationAxis.h.
struct PhaseSeries {
    /// For the liquid and then for the vapour.
    enum Function { T, v, s, h, cv, dp_dT_per_rho, dp_drho, dT_dlnp, functions_per_phase };
    static constexpr std::size_t function_count = 2 * functions_per_phase, term_count = 17;

    region::detail::ChebyshevPieces pieces;
    std::vector<std::int32_t> branches;  ///< of the liquid and the vapour, for each piece

    /// @param strictness  scales the error up to which a piece is trusted; 1 for the default tolerance
    static Record fit(const Source& source, double strictness);
    /// Throws unless the record is sound.
    static PhaseSeries from(const Record& record);

    /// @param p  the pressure at x
    void evaluate(std::size_t piece, double x, double p, Saturation& ends) const noexcept;
    /// Calls `visit` at both ends of each trusted piece and at a few points between, in order of x.
    void survey(const std::function<void(std::size_t piece, double x)>& visit) const;
};

/// The saturated phases' viscosity and conductivity against the same coordinate, and the surface tension against T.
class TransportSeries {
  public:
    /// @param at_p  gives the phases whose properties are fitted
    static Record fit(const Source& source, double strictness,
                      const std::function<bool(double p, Saturation& ends)>& at_p);
    /// Throws unless the record is sound.
    explicit TransportSeries(const Record& record);

    [[nodiscard]] const region::detail::ChebyshevPieces& of(Transport property, bool vapour) const noexcept {
        return series_[index_of(property, vapour)];
    }
    [[nodiscard]] const region::detail::ChebyshevPieces& surface_tension() const noexcept {
        return series_[surface_tension_index];
    }

  private:
    /// Also a series' name in the record.
    static constexpr int index_of(Transport property, bool vapour) noexcept {
        return 2 * static_cast<int>(property) + (vapour ? 1 : 0);
    }
    static constexpr int surface_tension_index = 4;

    std::array<region::detail::ChebyshevPieces, surface_tension_index + 1> series_;
};

/// Above this share of the dome's highest pressure, the pieces crowd and the source is noisy, so that searches
/// along the dome leave the answer to the source. Tuned: with 1, R407C and IF97 miss from (rho, T).
inline constexpr double top_of_dome = 0.999;

/// A joint is a pressure at which the source's saturated phases jump. Each is followed by a piece of this relative
/// width, which holds the jump, so that the pieces on either side are smooth. It is some 500 ulp, which survive the
/// rounding of the pressure's logarithm and root.
inline constexpr double joint_piece_width = 1e-13;

}  // namespace CoolProp::sbtl::detail
