// From a block of quantities to the rows of the caller's buffer, a column at a time and in vector arithmetic.
#pragma once
#include <vector>

#include "CoolProp/AbstractState.h"
#include "CoolProp/detail/Batch.h"
#include "Thermo/Derivatives/Partials.h"

namespace CoolProp::detail {

/// How one output is had. Its cell is the value times `scale`, plus `offset`.
struct OutputStep {
    enum class Kind {
        quantity,
        first_input,
        second_input,
        constant,  ///< the offset
        // From here on a step reads Q, and a value that is not finite fails its point.
        formula,                 ///< one that vector_formula_reads knows
        derivative,              ///< of a single phase, and without cp, cv or w
        equilibrium_derivative,  ///< the same outside the dome, and the mixture's inside
        equilibrium_speed_sound,
        pointwise  ///< any other
    };

    Kind kind;
    double scale = 1, offset = 0;
    Quantity quantity = Quantity::T;
    parameters key = INVALID_PARAMETER;  ///< in mass form
    Partial variables{};
    bool single_phase = false;  ///< the output is NaN for 0 < Q < 1, which is no failure
};

/// The variables that a vectorised derivative takes are the first this many.
inline constexpr std::size_t plain_variable_count = static_cast<std::size_t>(Variable::delta) + 1;

/// In a single phase, the Jacobian of two variables is x_T y_rho - x_rho y_T. Whether the product that holds x's slope
/// in T, or in the density, can be other than zero.
constexpr bool enters_jacobian(Variable x, bool by_T, Variable y) noexcept {
    const auto has_slope = [](Variable variable, bool in_T) {
        return in_T ? variable != Variable::rho && variable != Variable::delta
                    : variable != Variable::T && variable != Variable::tau;
    };
    return has_slope(x, by_T) && has_slope(y, !by_T);
}

/// The mask of the quantities that a formula reads, or 0 if the kernel does not know it.
unsigned vector_formula_reads(parameters key) noexcept;
/// The same for a derivative in a single phase, and for one of the mixture in equilibrium.
unsigned derivative_reads(Partial variables) noexcept;
unsigned dome_derivative_reads(Partial variables) noexcept;

/// One block's work.
struct OutputJob {
    /// Does the steps that are not vectorised.
    class Pointwise {
      public:
        /// Sets `cells` for the job's points whose status is 0, and the status of any that has no value.
        virtual void fill(const OutputStep& step, const OutputJob& job, double* cells) = 0;

      protected:
        ~Pointwise() = default;
    };

    const std::vector<OutputStep>& steps;
    unsigned wanted;  ///< the quantities that the steps read
    const sbtl::FluidConstants& fluid;
    ReferenceOffset offset;
    Pointwise& pointwise;

    QuantityBlock* block = nullptr;
    std::size_t count = 0;
    const double *first = nullptr, *second = nullptr;  ///< the caller's own inputs
    int* status = nullptr;
    double* out = nullptr;
};

/// Fills the job's rows, with NaN for a point that has failed or fails here. Raises no floating-point trap.
using OutputKernel = void (*)(const OutputJob& job);
/// For the target that simd_target() names.
OutputKernel chosen_output_kernel();

}  // namespace CoolProp::detail
