// BICUBIC, TTSE and SBTL: a source interpolated on regular grids. Web/explanation/grid-backends.md gives the methods
// and their errors.
#pragma once
#include <memory>
#include <string>

#include "CoolProp/AbstractState.h"
#include "CoolProp/detail/GridMethod.h"

namespace CoolProp {

namespace detail::grid {
class GridTables;
}

/// BICUBIC, TTSE or SBTL: a source interpolated on regular grids. Tables are shared by all states of a process, and
/// each is loaded or built when it is first needed. Their size and folder are those that the configuration gives when
/// the state is constructed.
class TabularBackend : public AbstractState {
  public:
    /// Grids over any source.
    /// @param source a built-in one from make_source, or your own; not null
    /// @param method which of the three
    /// @throws ValueError if TABULAR_NX or TABULAR_NY is below 4, or their product is above 2,000,000
    TabularBackend(const std::shared_ptr<const sbtl::Source>& source, GridMethod method);

    [[nodiscard]] std::unique_ptr<AbstractState> clone() const override;
    [[nodiscard]] std::string backend_name() const override;

  protected:
    void solve(sbtl::Pair pair, double first, double second, sbtl::Phase imposed, Core& core) override;
    sbtl::Point calc_point() override;
    sbtl::Saturation calc_saturation() override;
    double calc_viscosity(Side side) override { return transport_of(sbtl::Transport::viscosity, side); }
    double calc_conductivity(Side side) override { return transport_of(sbtl::Transport::conductivity, side); }
    void calc_batch(const detail::Batch& batch) const override;

  private:
    double transport_of(sbtl::Transport property, Side side);

    std::shared_ptr<const detail::grid::GridTables> tables_;
    GridMethod grid_method_;
    bool from_tables_ = false;
};

}  // namespace CoolProp
