#include "Interface/Mixtures/PhaseEnvelope.h"

#include <algorithm>

#include "Interface/State/GuessedRoot.h"
#include "Support/Text/Text.h"
#include "Support/Threads/Immortal.h"

namespace CoolProp {
namespace {

/// On each of the dew and the bubble line. It sets only how smooth a plot of them looks.
constexpr int points_per_line = 100;

}  // namespace

void detail::add_envelope_point(const EnvelopePhase& bulk, const EnvelopePhase& forming, double Q,
                                ReferenceOffset offset, PhaseEnvelopeData& data) {
    data.T.push_back(bulk.point.T);
    data.p.push_back(bulk.point.p);
    data.Q.push_back(Q);
    data.lnT.push_back(std::log(bulk.point.T));
    data.lnp.push_back(std::log(bulk.point.p));
    data.rhomolar_liq.push_back(forming.point.rho / forming.molar_mass);
    data.rhomolar_vap.push_back(bulk.point.rho / bulk.molar_mass);
    data.lnrhomolar_liq.push_back(std::log(data.rhomolar_liq.back()));
    data.lnrhomolar_vap.push_back(std::log(data.rhomolar_vap.back()));
    data.hmolar_liq.push_back((forming.point.h + offset.h) * forming.molar_mass);
    data.hmolar_vap.push_back((bulk.point.h + offset.h) * bulk.molar_mass);
    data.smolar_liq.push_back((forming.point.s + offset.s) * forming.molar_mass);
    data.smolar_vap.push_back((bulk.point.s + offset.s) * bulk.molar_mass);
}

void AbstractState::build_phase_envelope(const std::string& /*type*/) {
    auto data = std::make_shared<PhaseEnvelopeData>();
    const auto add = [&](double share, double Q) {
        const double p = detail::pressure_along_dome(fluid(), share);
        sbtl::Saturation ends;
        if (!source_->saturation_at_p(p, ends)) fail(detail::text("there is no saturated state at p = {} Pa", p));
        ends.liquid.p = ends.vapour.p = p;
        detail::add_envelope_point({Q == 1 ? ends.vapour : ends.liquid, molar_mass()},
                                   {Q == 1 ? ends.liquid : ends.vapour, molar_mass()}, Q, offset_, *data);
    };
    constexpr int last = points_per_line - 1;
    for (int k = 0; k <= last; ++k) add(static_cast<double>(k) / last, 1);
    for (int k = last; k >= 0; --k) add(static_cast<double>(k) / last, 0);
    data->x = data->y = data->K = {std::vector<double>(data->T.size(), 1.0)};
    data->lnK = {std::vector<double>(data->T.size(), 0.0)};
    data->stable.assign(data->T.size(), true);
    data->built = data->closed = data->TypeI = true;
    data->iTsat_max = std::max_element(data->T.begin(), data->T.end()) - data->T.begin();
    data->ipsat_max = data->icrit = last;
    envelope_ = std::move(data);
}

SimpleState AbstractState::envelope_maximum(parameters key) const {
    const auto other = clone();
    other->build_phase_envelope();
    const PhaseEnvelopeData& data = *other->envelope_;
    const std::size_t k = key == iP ? data.ipsat_max : data.iTsat_max;
    // A line that does not close may have a local maximum of p, but has two phases at higher pressures too.
    if (k == PhaseEnvelopeData::none || (key == iP && data.p.back() > data.p[k]))
        fail(detail::text("the phase envelope has no highest {}, but ends at T = {} K, p = {} Pa",
                          key == iP ? "pressure" : "temperature", data.T.back(), data.p.back()));
    const double rho = data.rhomolar_vap[k], h = data.hmolar_vap[k];
    return {rho, data.T[k], data.p[k], h, data.smolar_vap[k], h - data.p[k] / rho, data.Q[k]};
}

const PhaseEnvelopeData& AbstractState::get_phase_envelope_data() const {
    static detail::Immortal<PhaseEnvelopeData> none;
    return envelope_ ? *envelope_ : none.get();
}

}  // namespace CoolProp
