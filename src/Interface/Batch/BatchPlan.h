#pragma once
#include <vector>

#include "CoolProp/AbstractState.h"
#include "CoolProp/detail/Batch.h"
#include "Interface/Keys.h"
#include "Interface/State/DerivativeKeys.h"
#include "Interface/State/DerivedProperties.h"

namespace CoolProp::detail {

/// The caller's buffers.
struct BatchBuffers {
    const double *first, *second;
    double* out;
    int* status;
};

/// One call's list of outputs, checked and compiled into what the backend must supply and what follows from that.
class BatchPlan {
  public:
    /// Throws ValueError for a bad pair, phase or output.
    BatchPlan(const AbstractState& state, input_pairs pair, phases imposed);
    void reserve(std::size_t outputs) { steps_.reserve(outputs); }
    void add(BatchOutput output);

    /// Evaluates `count` points, on as many threads as SVDSBTL_BATCH_THREADS allows.
    void run(const BatchBuffers& buffers, std::size_t count) const;

  private:
    enum class Kind { quantity, input, constant, phase, prandtl, surface_tension, formula, derivative };

    /// A cell is the step's value times `scale`, plus `offset`.
    struct Step {
        Kind kind;
        double scale = 1, offset = 0;
        Quantity quantity = Quantity::T;
        parameters key = INVALID_PARAMETER;  ///< of an input, or in mass form of a formula
        Partial variables{};                 ///< of a derivative
        Needs needs = Needs::core;           ///< a Curvature takes a flash of the source
    };

    class Block;

    void push(Step step, unsigned reads);

    const AbstractState& state_;
    PairKeys keys_;
    Decoding decoding_;
    sbtl::Phase imposed_;
    std::vector<Step> steps_;
    unsigned wanted_ = 0;
    bool direct_ = true;  ///< the backend can write straight into the caller's buffer
};

}  // namespace CoolProp::detail
