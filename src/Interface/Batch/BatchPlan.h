#pragma once
#include <vector>

#include "Interface/Batch/OutputKernel.h"
#include "Interface/Keys.h"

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
    class Worker;

    void add_derivative(BatchOutput output);
    void push(const OutputStep& step, unsigned reads);

    const AbstractState& state_;
    const Decoding& decoding_;
    PairKeys keys_;
    sbtl::Phase imposed_;
    std::vector<OutputStep> steps_;
    unsigned wanted_ = 0;
};

}  // namespace CoolProp::detail
