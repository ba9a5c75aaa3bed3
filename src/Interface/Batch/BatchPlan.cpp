#include "Interface/Batch/BatchPlan.h"

#include <algorithm>
#include <optional>

#include "CoolProp/Configuration.h"
#include "Interface/State/DerivativeKeys.h"
#include "Interface/State/DerivedProperties.h"
#include "Interface/State/ReferenceStates.h"
#include "Support/Threads/Parallel.h"
#include "Thermo/SourceCalls.h"

namespace CoolProp::detail {
namespace {

using sbtl::not_a_number;
using Q = Quantity;
using Kind = OutputStep::Kind;

/// The Quantity that a key in mass form names, if it is one that a backend always gives.
constexpr std::optional<Quantity> quantity_of(parameters key) noexcept {
    switch (key) {
        case iT:
            return Q::T;
        case iP:
            return Q::p;
        case iDmass:
            return Q::rho;
        case iHmass:
            return Q::h;
        case iSmass:
            return Q::s;
        case iUmass:
            return Q::u;
        case iQ:
            return Q::Q;
        case ispeed_sound:
            return Q::w;
        case iCpmass:
            return Q::cp;
        case iCvmass:
            return Q::cv;
        case iviscosity:
            return Q::viscosity;
        case iconductivity:
            return Q::conductivity;
        case ifundamental_derivative_of_gas_dynamics:
            return Q::fundamental_derivative;
        default:
            return std::nullopt;
    }
}

// How a batch is shared out. A wrong value of these costs only time.

/// Starting a thread costs about as much as this many table lookups.
constexpr std::size_t min_points_per_thread = 2 * Batch::max_count;
/// Threads take runs of parts as they come free, since the points that need the source may be bunched. With this many
/// runs each, none should wait longer at the end than a sixteenth of the whole.
constexpr std::size_t runs_per_thread = 16;
/// Ctrl-C is noticed between runs, so their length is bounded.
constexpr std::size_t max_parts_per_run = 16;

}  // namespace

BatchPlan::BatchPlan(const AbstractState& state, input_pairs pair, phases imposed)
    : state_(state), decoding_(decode(pair)), keys_(pair_keys[pair]), imposed_(constraint_of(imposed, decoding_)) {
    check_phase(imposed);
}

void BatchPlan::push(const OutputStep& step, unsigned reads) {
    wanted_ |= reads | (step.kind >= Kind::formula ? mask_of(Q::Q) : 0);
    steps_.push_back(step);
}

void BatchPlan::add_derivative(BatchOutput output) {
    // A derivative in equilibrium takes the keys that suit both a single phase and the dome, as a second one does.
    const auto [variables, factor] =
        checked_partial({output.of, output.wrt, output.constant},
                        output.equilibrium ? DerivativeKind::second : DerivativeKind::first, state_.molar_power(1));
    if (output.equilibrium)
        return push({Kind::equilibrium_derivative, factor, 0, {}, INVALID_PARAMETER, variables},
                    derivative_reads(variables) | dome_derivative_reads(variables));
    if (needs_curvature(variables))
        return push({Kind::pointwise, factor, 0, {}, INVALID_PARAMETER, variables, true}, 0);
    push({Kind::derivative, factor, 0, {}, INVALID_PARAMETER, variables, true}, derivative_reads(variables));
}

void BatchPlan::add(BatchOutput output) {
    if (output.wrt != INVALID_PARAMETER || output.constant != INVALID_PARAMETER) return add_derivative(output);
    const parameters key = output.of;
    if (output.equilibrium)
        throw ValueError(
            "fast_evaluate: only a derivative can be marked as in equilibrium. For the speed of sound, ask for "
            "ispeed_sound_equilibrium");
    if (key == ispeed_sound_equilibrium) {
        constexpr Partial square{Variable::p, Variable::rho, Variable::s};
        return push({Kind::equilibrium_speed_sound, 1, 0, {}, key, square},
                    mask_of(Q::w) | dome_derivative_reads(square));
    }
    if (is_trivial_parameter(key)) return push({Kind::constant, 0, state_.trivial_keyed_output(key)}, 0);
    if (key == keys_.first) return push({Kind::first_input}, 0);
    if (key == keys_.second) return push({Kind::second_input}, 0);

    const MassForm form = mass_form(key);
    const double scale = state_.molar_power(form.power);
    state_.require_model(form.key);
    if (key == iQmass && state_.mixture_) return push({Kind::quantity, 1, 0, Q::Q_mass}, mask_of(Q::Q_mass));
    if (const std::optional<Quantity> quantity = quantity_of(form.key))
        return push({Kind::quantity, scale, shift_of(form, state_.offset_) * scale, *quantity}, mask_of(*quantity));
    if (const unsigned reads = vector_formula_reads(form.key); reads != 0)
        return push({Kind::formula, scale, 0, {}, form.key, {}, (reads & single_phase_quantities) != 0}, reads);
    const unsigned reads =
        mask_of(Q::T, key == isurface_tension ? Q::surface_tension : Q::rho) | (key == iPhase ? mask_of(Q::p) : 0);
    push({Kind::pointwise, scale, 0, {}, form.key, {}, needs_of(form.key) == Needs::curvature}, reads);
}

/// One thread's working space. It takes the batch in parts of Batch::max_count points. They start at multiples of that,
/// so no result depends on the number of threads.
class BatchPlan::Worker final : BlockReader, OutputJob::Pointwise {
  public:
    Worker(const BatchPlan& plan, const BatchBuffers& buffers, std::size_t count)
        : plan_(plan),
          state_(plan.state_),
          buffers_(buffers),
          total_(count),
          job_{plan.steps_, plan.wanted_, state_.fluid(), state_.offset_, *this} {
        batch_.pair = plan.decoding_.pair;
        batch_.mass_quality = plan.keys_.first == iQmass || plan.keys_.second == iQmass;
        batch_.imposed = plan.imposed_;
        batch_.wanted = plan.wanted_;
        batch_.reader = this;
    }
    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;

    void evaluate(std::size_t part) {
        start_ = part * Batch::max_count;
        batch_.count = std::min(Batch::max_count, total_ - start_);
        batch_.first = convert(buffers_.first + start_, plan_.decoding_.first, converted_[0]);
        batch_.second = convert(buffers_.second + start_, plan_.decoding_.second, converted_[1]);
        batch_.status = buffers_.status + start_;
        state_.calc_batch(batch_);
        if (batch_.asked_source.none()) return;
        state_.source_lookups_.value += batch_.asked_source.count();
        batch_.asked_source.reset();
    }

  private:
    const double* convert(const double* values, MassForm form, std::vector<double>& space) const {
        const double scale = state_.molar_power(-form.power), shift = shift_of(form, state_.offset_);
        if (form.power == 0 && shift == 0) return values;
        space.resize(batch_.count);
        for (std::size_t k = 0; k < batch_.count; ++k) space[k] = values[k] * scale - shift;
        return space.data();
    }

    void read(QuantityBlock& block, std::size_t first, std::size_t count) override {
        if (plan_.steps_.empty()) return;
        const std::size_t row = start_ + first;
        job_.block = &block;
        job_.count = count;
        job_.first = buffers_.first + row;
        job_.second = buffers_.second + row;
        job_.status = buffers_.status + row;
        job_.out = buffers_.out + row * plan_.steps_.size();
        kernel_(job_);
    }

    void fill(const OutputStep& step, const OutputJob& job, double* cells) override {
        const QuantityBlock& block = *job.block;
        const std::size_t first = job.status - batch_.status;
        const bool tension = step.key == isurface_tension;
        for (std::size_t i = 0; i < job.count; ++i) {
            const double quality = block[Q::Q][i];
            // An output that has no meaning in the point's phase is NaN, and no failure.
            const bool undefined = tension ? quality < 0 : step.single_phase && quality > 0 && quality < 1;
            cells[i] = tension && !undefined ? block[Q::surface_tension][i] : not_a_number;
            if (undefined || !std::isnan(cells[i]) || job.status[i] != fast_evaluate_ok) continue;
            const sbtl::detail::SourceWatch watch;
            cells[i] = value(step, block, i, first + i) * step.scale;
            if (watch.saw_call()) batch_.asked_source[first + i] = true;
            if (!std::isfinite(cells[i])) job.status[i] = fast_evaluate_unsupported_output;
        }
    }

    /// @param i  the place in the block of the batch's `point`
    [[nodiscard]] double value(const OutputStep& step, const QuantityBlock& block, std::size_t i,
                               std::size_t point) const {
        const sbtl::Source& source = state_.source();
        const ReferenceOffset offset = state_.offset_;
        if (step.key == isurface_tension) return state_.calc_surface_tension_at(block[Q::T][i]);
        if (step.key == iPhase)
            return phase_of(block[Q::T][i], block[Q::p][i], block[Q::rho][i], block[Q::Q][i], source.constants());
        // What is left is a derivative of the Helmholtz energy at the state, or needs the source's Curvature.
        if (!step.single_phase) return formula(step.key, {block[Q::T][i], block[Q::rho][i]}, {}, source, offset);
        sbtl::State state;
        const auto status = sbtl::detail::ask(source).flash(batch_.pair, batch_.first[point], batch_.second[point],
                                                            batch_.imposed, state, nullptr);
        if (status != sbtl::Status::ok) return not_a_number;
        const sbtl::Point& x = nearest_phase(state);
        const sbtl::Curvature curvature = source.curvature(x);
        if (step.key != INVALID_PARAMETER) return formula(step.key, shifted(x, offset), curvature, source, offset);
        if (std::isnan(x.cv)) return not_a_number;
        return first_partial(step.variables, shifted(x, offset), curvature, source.constants());
    }

    const BatchPlan& plan_;
    const AbstractState& state_;
    const BatchBuffers& buffers_;
    std::size_t total_, start_ = 0;
    Batch batch_;
    OutputJob job_;
    OutputKernel kernel_ = chosen_output_kernel();
    std::vector<double> converted_[2];
};

void BatchPlan::run(const BatchBuffers& buffers, std::size_t count) const {
    if (count == 0) return;
    Worker own(*this, buffers, count);
    // The first part runs alone, so that a table is built on the thread that Ctrl-C reaches.
    own.evaluate(0);
    if (count <= Batch::max_count) return;

    const std::size_t parts = (count - 1) / Batch::max_count + 1;
    const bool parallel = state_.method_ != nullptr || state_.fluid().concurrent;
    const std::size_t allowed = parallel ? thread_count(SVDSBTL_BATCH_THREADS) : 1;
    const std::size_t threads = std::clamp<std::size_t>(count / min_points_per_thread, 1, allowed);

    const std::size_t run_length = std::clamp<std::size_t>(parts / (runs_per_thread * threads), 1, max_parts_per_run);
    std::vector<std::optional<Worker>> others(threads - 1);
    for_each_index((parts - 2) / run_length + 1, static_cast<int>(threads), [&](std::size_t run, int thread) {
        if (thread > 0 && !others[thread - 1]) others[thread - 1].emplace(*this, buffers, count);
        Worker& worker = thread == 0 ? own : *others[thread - 1];
        const std::size_t first = 1 + run * run_length;
        for (std::size_t part = first; part < std::min(first + run_length, parts); ++part) worker.evaluate(part);
    });
}

}  // namespace CoolProp::detail
