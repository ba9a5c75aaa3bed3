#include "CoolProp/AbstractState.h"
#include "Interface/State/GuessedRoot.h"
#include "Support/Text/Text.h"
#include "Support/Threads/Immortal.h"

namespace CoolProp {
namespace {

/// On each of the dew and the bubble line. It sets only how smooth a plot of them looks.
constexpr int points_per_line = 100;

}  // namespace

void AbstractState::build_phase_envelope(const std::string& /*type*/) {
    auto data = std::make_shared<PhaseEnvelopeData>();
    const double M = molar_mass();
    const auto add = [&](double share, double Q) {
        const double p = detail::pressure_along_dome(fluid(), share);
        sbtl::Saturation ends;
        if (!source_->saturation_at_p(p, ends)) fail(detail::text("there is no saturated state at p = {} Pa", p));
        const sbtl::Point &bulk = Q == 1 ? ends.vapour : ends.liquid, &forming = Q == 1 ? ends.liquid : ends.vapour;
        data->T.push_back(bulk.T);
        data->p.push_back(p);
        data->Q.push_back(Q);
        data->lnT.push_back(std::log(bulk.T));
        data->lnp.push_back(std::log(p));
        data->rhomolar_liq.push_back(forming.rho / M);
        data->rhomolar_vap.push_back(bulk.rho / M);
        data->lnrhomolar_liq.push_back(std::log(forming.rho / M));
        data->lnrhomolar_vap.push_back(std::log(bulk.rho / M));
        data->hmolar_liq.push_back((forming.h + offset_.h) * M);
        data->hmolar_vap.push_back((bulk.h + offset_.h) * M);
        data->smolar_liq.push_back((forming.s + offset_.s) * M);
        data->smolar_vap.push_back((bulk.s + offset_.s) * M);
    };
    constexpr int last = points_per_line - 1;
    for (int k = 0; k <= last; ++k) add(static_cast<double>(k) / last, 1);
    for (int k = last; k >= 0; --k) add(static_cast<double>(k) / last, 0);
    data->x = data->y = data->K = {std::vector<double>(data->T.size(), 1.0)};
    data->lnK = {std::vector<double>(data->T.size(), 0.0)};
    data->built = true;
    envelope_ = std::move(data);
}

const PhaseEnvelopeData& AbstractState::get_phase_envelope_data() const {
    static detail::Immortal<PhaseEnvelopeData> none;
    return envelope_ ? *envelope_ : none.get();
}

}  // namespace CoolProp
