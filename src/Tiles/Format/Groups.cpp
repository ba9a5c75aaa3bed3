#include "Tiles/Format/Groups.h"

#include "Thermo/Derivatives/Partials.h"
#include "Thermo/SourceCalls.h"
#include "Tiles/Format/Surfaces/Tile.h"

namespace CoolProp::sbtl::detail {
namespace {

/// Newton's last step moves p and leaves its derivatives, so that they disagree by up to 1e-9. The departure from the
/// ideal gas is their difference, and is about rho / rho_c of either. Below this share of the critical density, where
/// it would be more than 1e-8 off, the equation is evaluated once more.
constexpr double thin_gas_density = 0.1;

}  // namespace

void add_onset(Slots& slots, double exponent) noexcept {
    using namespace transport_slot;
    const double distance = slots[onset_distance], amplitude = slots[onset_amplitude];
    if (distance > 0 && amplitude > 0) {
        const double r = std::pow(distance, exponent);
        slots[ln_conductivity] += std::log1p(amplitude * r / (1 + r));
    }
    const double band = onset_band * amplitude * amplitude;
    slots[source_weight] = std::abs(distance) < 2 * band ? smooth_step(2 - std::abs(distance) / band) : 0;
    slots[onset_amplitude] = 0;
}

Slots source_slots(const Source& source, Group group, unsigned wanted, const Point& point) {
    if (group == Group::derivatives) {
        const bool thin = point.rho < thin_gas_density * source.constants().rho_critical;
        return encode_derivatives(thin ? ask(source).evaluate(point.branch, point.T, point.rho, point.p) : point);
    }
    Slots slots{};
    if (group == Group::curvature) {
        slots[curvature_slot::fundamental_derivative] =
            CoolProp::detail::fundamental_derivative(point, ask(source).curvature(point));
        return slots;
    }
    if (has_slot(wanted, transport_slot::ln_viscosity))
        slots[transport_slot::ln_viscosity] = std::log(ask(source).viscosity(point));
    if (has_slot(wanted, transport_slot::ln_conductivity))
        slots[transport_slot::ln_conductivity] = std::log(ask(source).conductivity(point));
    return slots;
}

}  // namespace CoolProp::sbtl::detail
