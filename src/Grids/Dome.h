#pragma once
#include <memory>
#include <optional>
#include <vector>

#include "Grids/Sheet.h"
#include "Saturation/DomeRows.h"

namespace CoolProp::detail::grid {

/// Two-phase states, from the saturation table.
class Dome {
  public:
    explicit Dome(std::shared_ptr<const sbtl::detail::SaturationTable> saturation)
        : saturation_(std::move(saturation)) {}

    /// False if finite inputs give no two-phase state, or only the source can tell.
    bool solve(Pair pair, double first, double second, BasicState& core) const;
    /// Of a state that solve has found.
    [[nodiscard]] sbtl::Saturation tie_line(double p) const;
    [[nodiscard]] const sbtl::detail::SaturationTable& saturation() const noexcept { return *saturation_; }

  private:
    /// The saturation line as cubics, and for (rho, u) tie lines to search for a start.
    struct TieLines {
        explicit TieLines(const sbtl::detail::SaturationTable& saturation);

        struct Line {
            double x, v, u, du_dv;  ///< the line's coordinate, its liquid end and its slope
        };
        std::vector<Line> lines;
        sbtl::detail::DomeRows rows;

        [[nodiscard]] double start(double v, double u) const noexcept;
    };
    [[nodiscard]] const TieLines& tie_lines() const {
        return tie_lines_.get([this] { return std::make_unique<TieLines>(*saturation_); });
    }
    /// Whether h, s or u gives two phases at p, by the cubics. Nothing if they are not accurate enough to tell.
    [[nodiscard]] std::optional<bool> at_pressure(double p, Var var, double value, BasicState& core) const;
    bool precisely(Pair pair, double first, double second, double p_guess, BasicState& core) const;

    std::shared_ptr<const sbtl::detail::SaturationTable> saturation_;
    sbtl::detail::Lazy<TieLines> tie_lines_;
};

inline BasicState core_of(const Point& x, double Q = -1) noexcept { return {x.T, x.p, x.rho, x.h, x.s, Q, 0}; }

}  // namespace CoolProp::detail::grid
