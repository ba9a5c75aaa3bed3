#pragma once
#include <memory>
#include <optional>

#include "Grids/Dome.h"
#include "Grids/GridTable.h"
#include "Grids/Outline.h"

namespace CoolProp::detail::grid {

/// All tables of one fluid, source, method and grid. Each is loaded or built on first use. Safe from any thread.
class GridTables {
  public:
    /// The process's one copy for this source, folder, method and grid.
    static std::shared_ptr<const GridTables> open(GridContext context);
    explicit GridTables(GridContext context)
        : context_(std::move(context)), fluid_(context_.cache.source().constants()) {}

    /// Takes any doubles. False if the source must answer, or refuse.
    bool solve(Pair pair, double first, double second, sbtl::Phase imposed, BasicState& core) const;

    /// What solve would find in the grids alone, for up to `block` points, one stage at a time, so that their waits for
    /// memory overlap. The points that are not `found` still need solve.
    /// affects only speed.
    static constexpr std::size_t block = 32;
    void solve_block(Pair pair, const double* first, const double* second, std::size_t count, sbtl::Phase imposed,
                     BasicState* cores, bool* found) const;

    /// These two are for a single phase that solve has found. Nothing if the source must answer.
    [[nodiscard]] std::optional<Point> point(const BasicState& core) const;
    /// The logarithms of the viscosity and the conductivity.
    [[nodiscard]] std::optional<Slots> transport(const BasicState& core) const {
        return interpolate_at(Kind::transport, core);
    }

    [[nodiscard]] const Dome& dome() const { return bounds().dome; }
    [[nodiscard]] const GridTable& table(Kind kind) const {
        return tables_[static_cast<int>(kind)].get([&] { return open_table(context_, kind); });
    }

  private:
    /// Throws NotImplementedError for a source whose dome does not follow the lever rule.
    static std::shared_ptr<const sbtl::detail::SaturationTable> lever_saturation(const GridContext& context);

    struct Bounds {
        Dome dome;
        Outline outline;
        explicit Bounds(const GridContext& context) : dome(lever_saturation(context)), outline(dome.saturation()) {}
    };
    [[nodiscard]] const Bounds& bounds() const {
        return bounds_.get([this] { return std::make_unique<Bounds>(context_); });
    }

    template <class Method>
    bool single_phase(Pair pair, double first, double second, BasicState& core) const;
    template <class Method>
    bool by_pressure(Kind kind, double a, double b, BasicState& core) const;
    template <class Method>
    void by_pressure(Kind kind, const double* a, const double* b, std::size_t count, BasicState* cores,
                     bool* found) const;
    template <class Method>
    bool by_inversion(Kind kind, double a, Var var, double value, BasicState& core) const;
    bool by_density(Kind kind, double rho, double b, BasicState& core) const;
    [[nodiscard]] bool stable(SheetSide side, const BasicState& core) const {
        return bounds().outline.holds(side, core.T, core.p, core.rho);
    }
    bool finish_by_newton(SheetSide side, int branch, const sbtl::detail::Target& target, BasicState& core) const;
    /// The slots of the table of derivatives or of transport properties, at a state's p and h.
    [[nodiscard]] std::optional<Slots> interpolate_at(Kind kind, const BasicState& core) const;

    GridContext context_;
    const sbtl::FluidConstants& fluid_;
    sbtl::detail::Lazy<Bounds> bounds_;
    std::array<sbtl::detail::Lazy<GridTable>, kind_count> tables_;
};

}  // namespace CoolProp::detail::grid
