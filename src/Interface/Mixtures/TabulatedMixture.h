#pragma once
#include "Interface/Backends/TableReader.h"
#include "Interface/Mixtures/MixtureBackend.h"

namespace CoolProp::detail {

/// SVDSBTL over a mixture. The tables are those of the present composition and parameters, and are opened at the first
/// lookup after a change. What they do not hold, and a composition that gets no tables, is answered as HEOS does.
class TabulatedMixture final : public MixtureBackend {
  public:
    TabulatedMixture(const MixtureParts& parts, const sbtl::detail::TableOptions& options);

    [[nodiscard]] std::unique_ptr<AbstractState> clone() const override {
        return std::make_unique<TabulatedMixture>(*this);
    }
    [[nodiscard]] std::string backend_name() const override { return "SVDSBTLBackend"; }

    /// Throws ValueError if this composition gets none.
    [[nodiscard]] const sbtl::detail::FluidTables& required_tables() const;

  private:
    using SharedTables = std::shared_ptr<const sbtl::detail::FluidTables>;

    /// Null if this composition gets none.
    [[nodiscard]] const SharedTables& tables() const;

    void mixture_changed() override;
    void solve(sbtl::Pair pair, double first, double second, sbtl::Phase imposed, Core& core) override;
    void calc_batch(const Batch& batch) const override;
    std::optional<sbtl::State> guessed_root(sbtl::Pair pair, double first, double second, sbtl::Phase imposed,
                                            const Guess& guess) override;
    double vapour_fraction(parameters key) const override;
    sbtl::Point calc_point() override;
    Slopes calc_slopes() override;
    double calc_fundamental_derivative() override;
    double calc_cp() override;
    double calc_speed_sound() override;
    sbtl::Saturation calc_saturation() override;
    double calc_surface_tension() override;
    mixtures::TwoPhaseSlopes calc_two_phase_slopes(bool with_Q) override;
    double calc_viscosity(Side side) override;
    double calc_conductivity(Side side) override;
    double transport_of(sbtl::Transport property, Side side);

    sbtl::detail::TableOptions table_options_;
    /// Copies share it until one of them is changed.
    std::shared_ptr<const sbtl::detail::Lazy<SharedTables>> tables_;
    std::optional<TableReader> reader_;
    bool tabulated_ = false;  ///< reader_ holds the present state
};

}  // namespace CoolProp::detail
