#include "Grids/Outline.h"

namespace CoolProp::detail::grid {

double Outline::start_of(std::uint64_t bin) noexcept {
    const std::uint64_t bits = bin << dropped_bits;
    double p = 0;
    std::memcpy(&p, &bits, sizeof p);
    return p;
}

Outline::Outline(const sbtl::detail::SaturationTable& saturation)
    : steps_per_kelvin_(steps / saturation.source().constants().T_critical),
      first_bin_(bin_of(saturation.source().constants().p_table_min)) {
    using Kind = sbtl::Border::Kind;
    const sbtl::FluidConstants& fluid = saturation.source().constants();
    const std::vector<sbtl::Border> borders = saturation.source().borders();
    const auto clear_of = [](double low, double high) {
        return Temperatures{static_cast<float>(low * (1 + outline_margin)),
                            static_cast<float>(high * (1 - outline_margin))};
    };
    for (std::uint64_t bin = first_bin_; bin < bin_of(fluid.p_max); ++bin) {
        const double p_low = start_of(bin), p_high = start_of(bin + 1);
        double cold = 0, hot = fluid.T_max;
        for (const sbtl::Border& border : borders) {
            if (border.p_high < p_low || border.p_low > p_high) continue;
            for (const double p : {std::max(p_low, border.p_low), std::min(p_high, border.p_high)}) {
                if (border.kind == Kind::coldest) cold = std::max(cold, border.T_of_p(p));
                if (border.kind == Kind::hottest) hot = std::min(hot, border.T_of_p(p));
            }
        }
        double bubble = hot, dew = cold;
        if (p_low <= fluid.p_sat_max) {
            sbtl::Saturation ends;
            bubble = saturation.at_p(p_low, ends) ? ends.liquid.T : 0;
            if (p_high >= fluid.p_sat_min)
                dew = saturation.at_p(std::min(p_high, fluid.p_sat_max), ends) ? ends.vapour.T : hot;
        }
        bins_.push_back({clear_of(cold, std::min(bubble, hot)), clear_of(std::max(dew, cold), hot)});
    }
    densities_.fill({fluid.rho_critical, fluid.rho_critical});
    for (int step = 0; step + 1 < steps; ++step) {
        if (sbtl::Saturation ends; saturation.at_T((step + 1) / steps_per_kelvin_, ends))
            densities_[step] = {(1 - density_margin) * ends.liquid.rho, (1 + density_margin) * ends.vapour.rho};
    }
}

}  // namespace CoolProp::detail::grid
