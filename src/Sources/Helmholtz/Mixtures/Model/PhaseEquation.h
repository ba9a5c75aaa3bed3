#pragma once
#include "Sources/Helmholtz/Mixtures/Model/MixtureModel.h"

namespace CoolProp::detail::helmholtz::mixtures {

/// The residual part of the multi-fluid model for one phase, and its derivatives with respect to the composition.
///
/// Those are taken in the concentrations c_i = rho x_i at constant temperature, where they are plain partial
/// derivatives of the Helmholtz energy per volume (Quiñones-Cisneros and Deiters 2012). It is a workspace that is
/// filled in three stages, each of which may be repeated without those before it: set_composition, evaluate,
/// differentiate.
class PhaseEquation {
  public:
    /// @param R  the gas constant, J/(mol K)
    PhaseEquation(const MixtureEquation& of_equation, double of_R) noexcept
        : equation(of_equation), n(of_equation.size()), R(of_R) {}

    /// @param fractions  sum to 1. One that is 0 gives an ln_f of minus infinity.
    void set_composition(const Vector& fractions) noexcept;
    void evaluate(double at_T, double at_delta) noexcept;
    void differentiate() noexcept;

    /// The residual part at another density of the same isotherm. It leaves the workspace as it is.
    [[nodiscard]] Alpha residual_at(double other_delta) const noexcept;

    [[nodiscard]] double Z() const noexcept { return 1 + alpha.d; }
    [[nodiscard]] double p() const noexcept { return rho * R * T * Z(); }
    /// (dp/drho)/(R T)
    [[nodiscard]] double stiffness() const noexcept { return 1 + 2 * alpha.d + alpha.dd; }
    /// The change of ln rho that would bring the phase to that pressure, to first order.
    [[nodiscard]] double step_to(double pressure) const noexcept {
        return (pressure / (rho * R * T) - Z()) / stiffness();
    }
    /// rho d(ln f_i)/dc_j, without the ideal gas's 1/x_i on the diagonal.
    [[nodiscard]] double hessian(int i, int j) const noexcept { return hessian_[i * n + j]; }
    /// n d(ln f_i)/dn_j at constant T and p, again without the 1/x_i.
    [[nodiscard]] double isobaric_hessian(int i, int j) const noexcept {
        return hessian(i, j) - ln_f_by_ln_rho[i] * ln_f_by_ln_rho[j] * inverse_stiffness_;
    }
    /// The Hessian of the Helmholtz energy in the concentrations, scaled so that an ideal gas has the identity. The
    /// phase is stable against small changes if and only if this is positive definite.
    MatrixView stability_matrix(MatrixStorage& storage) const noexcept;

    const MixtureEquation& equation;
    const int n;
    const double R;

    // From set_composition.
    Vector x;
    double T_reducing, v_reducing;
    double departure_weight;  ///< the sum of |x_i x_j F_ij|

    // From evaluate.
    double T, delta, rho;
    Alpha alpha;

    // From differentiate.
    Vector potential;          ///< the residual chemical potential over R T
    Vector potential_by_ln_T;  ///< at constant concentrations
    Vector ln_f;               ///< ln(f_i/(R T)), which is ln c_i plus the potential
    Vector ln_f_by_ln_rho;     ///< at constant composition; also (dp/dc_i)/(R T)
    Vector ln_delta_by_c;      ///< rho d(ln delta)/dc_i

  private:
    /// The parts of one function that the composition derivatives need.
    struct Sample {
        double a, t, d;
    };
    static constexpr std::size_t max_functions = max_components + max_departure_functions;

    /// @param all  also the functions whose weight is 0, which only the derivatives in the composition need
    Alpha sum_functions(double at_T, double at_delta, Sample* samples, bool all) const noexcept;

    std::array<double, max_departure_functions> departure_weights_;
    std::array<Sample, max_functions> samples_;
    MatrixStorage hessian_;
    double inverse_stiffness_;
    bool lacks_component_;
};

}  // namespace CoolProp::detail::helmholtz::mixtures
