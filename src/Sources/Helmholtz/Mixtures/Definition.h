// The multi-fluid model of a mixture (Kunz and Wagner 2012) as plain data. It does not depend on the composition.
#pragma once
#include <memory>
#include <string>
#include <vector>

#include "Sources/Helmholtz/HelmholtzSource.h"

namespace CoolProp::detail::helmholtz::mixtures {

class MixtureSource;

/// The most components that a mixture may have. The solvers keep their vectors and matrices on the stack.
inline constexpr std::size_t max_components = 32;

struct Component {
    std::shared_ptr<const HelmholtzSource> fluid;
    /// Added to the fluid's own h and s, in J/kg and J/(kg K): its reference state.
    double h_shift = 0, s_shift = 0;
};

/// The function alpha_ij(tau, delta) of a pair. Several pairs may share one.
struct DepartureFunction {
    std::string name;
    /// GERG-2008's factor exp[-beta (delta - gamma)] is g = beta and l = 1, with n multiplied by exp(beta gamma).
    std::vector<RegularTerm> terms;
};

/// The parameters of components i and j, in that order: exchanging the two inverts each beta.
struct Interaction {
    std::size_t i = 0, j = 0;
    double beta_T = 1, gamma_T = 1, beta_v = 1, gamma_v = 1;
    double F = 0;
    std::shared_ptr<const DepartureFunction> departure;  ///< may be null if F is 0
};

/// Estimates of the transport properties. Every method may be called from any number of threads.
class TransportRule {
  public:
    virtual ~TransportRule() = default;

    /// Of a homogeneous state that has the composition of `phase`.
    [[nodiscard]] virtual sbtl::Traced trace(sbtl::Transport property, const MixtureSource& phase,
                                             const Point& point) const = 0;
    /// Of a liquid that has the composition of `liquid`, at its bubble point.
    [[nodiscard]] virtual double surface_tension(const MixtureSource& liquid, double T) const = 0;
};

struct Definition {
    std::vector<Component> components;
    std::vector<Interaction> interactions;  ///< one for each pair, in any order
    /// The mixture has gas_constant if this is true, and else the mole-fraction average of its components' own.
    bool normalize_gas_constants = true;
    double gas_constant = 8.31446261815324;  ///< J/(mol K)
    HelmholtzSettings settings;
    /// If it is null, every transport property is NaN. Otherwise the mixture has those that all of its components have.
    std::shared_ptr<const TransportRule> transport;
};

}  // namespace CoolProp::detail::helmholtz::mixtures
