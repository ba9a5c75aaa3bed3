// The lines across which a mixture's tables must not interpolate: its envelope, and the four sides of the range, each
// cut where it meets another.
#include <algorithm>

#include "CoolProp/region/AxisTransform.h"
#include "Sources/Helmholtz/Mixtures/Tabulation/FramedMixture.h"
#include "Sources/Helmholtz/Mixtures/Tabulation/Outline.h"

namespace CoolProp::detail::helmholtz::mixtures {
namespace {

using sbtl::Pair;
using sbtl::detail::Bounds;
using sbtl::detail::Edge;
using sbtl::detail::WetState;

/// A piece whose ends differ by less than this in ln rho lies between two cuts that are really one.
constexpr double min_length = 1e-7;

/// An isobar or an isotherm that closes the range.
struct Side {
    Var held;
    double value;
    double low, high;  ///< of the other one of p and T

    [[nodiscard]] Var varied() const noexcept { return held == Var::T ? Var::P : Var::T; }
};

class EdgeList {
  public:
    EdgeList(const FramedMixture& mixture, const Outline& outline, const Bounds& bounds)
        : mixture_(mixture), outline_(outline) {
        std::vector<double> cuts{0, outline.length()};
        for (const Side& side : {Side{Var::T, bounds.T_low, bounds.p_low, bounds.p_high},
                                 Side{Var::T, bounds.T_high, bounds.p_low, bounds.p_high},
                                 Side{Var::P, bounds.p_low, bounds.T_low, bounds.T_high},
                                 Side{Var::P, bounds.p_high, bounds.T_low, bounds.T_high}}) {
            const std::vector<double> crossings = outline.crossings(side.held, side.value);
            add_side(side, crossings);
            cuts.insert(cuts.end(), crossings.begin(), crossings.end());
        }
        std::sort(cuts.begin(), cuts.end());
        for (std::size_t k = 1; k < cuts.size(); ++k) {
            Point middle;
            const bool inside = outline.at(0.5 * (cuts[k - 1] + cuts[k]), middle) && middle.p > bounds.p_low &&
                                middle.p < bounds.p_high && middle.T > bounds.T_low && middle.T < bounds.T_high;
            if (inside)
                edges.push_back(
                    {cuts[k - 1], cuts[k], false, [&outline](double t, Point& point) { return outline.at(t, point); }});
        }
    }

    std::vector<Edge> edges;

  private:
    void add_side(const Side& side, const std::vector<double>& crossings) {
        std::vector<Point> cuts;
        for (const double end : {side.low, side.high}) {
            const bool isotherm = side.held == Var::T;
            if (sbtl::State corner; flash(Pair::PT, isotherm ? end : side.value, isotherm ? side.value : end, corner))
                cuts.push_back(corner.point);
        }
        for (const double t : crossings) {
            if (Point point;
                outline_.at(t, point) && point[side.varied()] > side.low && point[side.varied()] < side.high)
                cuts.push_back(point);
        }
        // By the density, which also tells the bubble point of an azeotrope from its dew point.
        std::sort(cuts.begin(), cuts.end(), [](const Point& a, const Point& b) { return a.rho < b.rho; });
        for (std::size_t k = 1; k < cuts.size(); ++k) {
            const Point &thin = cuts[k - 1], &dense = cuts[k];
            sbtl::State middle;
            if (std::log(dense.rho / thin.rho) < min_length ||
                !flash(side.held == Var::T ? Pair::DT : Pair::DP, std::sqrt(thin.rho * dense.rho), side.value, middle))
                continue;
            edges.push_back(middle.two_phase() ? wet_edge(side, thin, dense)
                                               : single_edge(side, thin, dense, middle.point));
        }
    }

    bool flash(Pair pair, double first, double second, sbtl::State& state) const {
        return mixture_.flash(pair, first, second, sbtl::Phase::not_imposed, state, nullptr) == sbtl::Status::ok;
    }

    /// Along the logarithm of the density, since p and T may hardly change. Each state starts from the last.
    [[nodiscard]] Edge wet_edge(const Side& side, const Point& thin, const Point& dense) const {
        const double low = std::log(thin.rho), high = std::log(dense.rho);
        const auto at = [&mixture = mixture_, side, thin, dense, low, high, last = WetState{}](double t,
                                                                                               Point& point) mutable {
            if (t <= low || t >= high) {
                point = t <= low ? thin : dense;
                return true;
            }
            const double rho = std::exp(t);
            const bool found =
                (!last.unknowns.empty() && mixture.refine_wet({Var::D, rho, side.held, side.value}, last)) ||
                mixture.flash_wet(side.held == Var::T ? Pair::DT : Pair::DP, rho, side.value, last);
            point = last.state.point;
            return found;
        };
        return {low, high, false, at};
    }

    /// The feed as one phase, on the branch of `middle`. That needs no stability test, and so goes right up to a cut.
    [[nodiscard]] Edge single_edge(const Side& side, const Point& thin, const Point& dense, const Point& middle) const {
        const bool isotherm = side.held == Var::T;
        const double p_top = mixture_.top().p;
        const region::AxisTransform axis(isotherm ? region::AxisScale::ROOT_LOG : region::AxisScale::LOG, p_top,
                                         2 * p_top, p_top);
        const auto at = [&mixture = mixture_, side, axis, isotherm, liquid = middle.rho > mixture_.top().rho](
                            double t, Point& point) {
            const double varied = std::clamp(axis.unwarp(t), side.low, side.high);
            sbtl::State state;
            for (const bool branch : {liquid, !liquid}) {
                const sbtl::Status status =
                    mixture.flash(Pair::PT, isotherm ? varied : side.value, isotherm ? side.value : varied,
                                  branch ? sbtl::Phase::liquid : sbtl::Phase::gas, state, nullptr);
                point = state.point;
                if (status == sbtl::Status::ok) return true;
            }
            return false;
        };
        const double one = axis.warp(thin[side.varied()]), other = axis.warp(dense[side.varied()]);
        return {std::min(one, other), std::max(one, other), isotherm, at};
    }

    const FramedMixture& mixture_;
    const Outline& outline_;
};

}  // namespace

std::optional<std::vector<Edge>> FramedMixture::edges_within(const Bounds& bounds) const {
    const Outline& outline =
        outline_.get([this] { return std::make_unique<Outline>(*mixture_, lowest_tabulated_pressure); });
    const Bounds own{std::max(bounds.p_low, lowest_tabulated_pressure), bounds.p_high,
                     std::max(bounds.T_low, constants_.T_min), bounds.T_high};
    return EdgeList(*this, outline, own).edges;
}

}  // namespace CoolProp::detail::helmholtz::mixtures
