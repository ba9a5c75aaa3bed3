#include "Interface/Batch/BatchPlan.h"

#include <algorithm>
#include <optional>

#include "CoolProp/Configuration.h"
#include "Interface/State/DerivedProperties.h"
#include "Interface/State/ReferenceStates.h"
#include "Support/Threads/Parallel.h"
#include "Thermo/Dual.h"
#include "Thermo/SourceCalls.h"

namespace CoolProp::detail {
namespace {

using sbtl::not_a_number;
using Q = Quantity;

/// The key of each Quantity that has one.
constexpr parameters key_of_quantity[quantity_count] = {iT,
                                                        iP,
                                                        iDmass,
                                                        iHmass,
                                                        iSmass,
                                                        iUmass,
                                                        iQ,
                                                        ispeed_sound,
                                                        iCpmass,
                                                        iCvmass,
                                                        INVALID_PARAMETER,
                                                        INVALID_PARAMETER,
                                                        iviscosity,
                                                        iconductivity};

constexpr unsigned core_mask = mask_of(Q::T, Q::p, Q::rho, Q::h, Q::s, Q::Q);
constexpr unsigned slopes_mask = mask_of(Q::T, Q::p, Q::rho, Q::s, Q::Q, Q::cv, Q::dp_dT, Q::dp_drho);

// How a batch is shared out. A wrong value of these costs only time.

/// Starting a thread costs about as much as this many table lookups.
constexpr std::size_t min_points_per_thread = 2 * Batch::max_count;
/// Threads take runs of blocks as they come free, since the points that need the source may be bunched. With this many
/// runs each, none should wait longer at the end than a sixteenth of the whole.
constexpr std::size_t runs_per_thread = 16;
/// Ctrl-C is noticed between runs, so their length is bounded.
constexpr std::size_t max_blocks_per_run = 16;

}  // namespace

BatchPlan::BatchPlan(const AbstractState& state, input_pairs pair, phases imposed)
    : state_(state), keys_(), decoding_(decode(pair)), imposed_(constraint_of(imposed, decoding_)) {
    check_phase(imposed);
    keys_ = pair_keys[pair];
}

void BatchPlan::push(Step step, unsigned reads) {
    const bool plain = step.kind == Kind::quantity && (wanted_ & reads) == 0;
    direct_ = direct_ && (plain || step.kind == Kind::input || step.kind == Kind::constant);
    wanted_ |= reads;
    steps_.push_back(step);
}

void BatchPlan::add(BatchOutput output) {
    if (output.wrt != INVALID_PARAMETER || output.constant != INVALID_PARAMETER) {
        const auto [variables, factor] =
            checked_partial({output.of, output.wrt, output.constant}, DerivativeKind::first, state_.molar_mass());
        const Needs needs = needs_curvature(variables) ? Needs::curvature : Needs::slopes;
        return push({Kind::derivative, factor, 0, {}, INVALID_PARAMETER, variables, needs}, slopes_mask);
    }
    const parameters key = output.of;
    if (is_trivial_parameter(key)) return push({Kind::constant, 0, state_.trivial_keyed_output(key)}, 0);
    if (key == keys_.first || key == keys_.second) return push({Kind::input, 1, 0, {}, key}, 0);

    const MassForm form = mass_form(key);
    const double scale = state_.molar_power(form.power);
    state_.require_model(form.key);
    for (int index = 0; index < quantity_count; ++index) {
        const auto quantity = static_cast<Quantity>(index);
        if (key_of_quantity[index] == form.key)
            return push({Kind::quantity, scale, shift_of(form, state_.offset_) * scale, quantity}, mask_of(quantity));
    }
    if (key == iPhase) return push({Kind::phase}, mask_of(Q::T, Q::p, Q::rho, Q::Q));
    if (key == iPrandtl)
        return push({Kind::prandtl, 1, 0, {}, key, {}, Needs::slopes},
                    mask_of(Q::Q, Q::cp, Q::viscosity, Q::conductivity));
    if (key == isurface_tension) return push({Kind::surface_tension}, mask_of(Q::T, Q::Q));
    const Needs needs = needs_of(form.key);
    push({Kind::formula, scale, 0, {}, form.key, {}, needs}, needs == Needs::slopes ? slopes_mask : core_mask);
}

/// One thread's working space. Blocks start at multiples of their size, so no result depends on the number of threads.
class BatchPlan::Block {
  public:
    Block(const BatchPlan& plan, const BatchBuffers& buffers, std::size_t count)
        : plan_(plan), buffers_(buffers), total_(count), capacity_(std::min(count, Batch::max_count)) {
        batch_.pair = plan.decoding_.pair;
        batch_.imposed = plan.imposed_;
        batch_.wanted = plan.wanted_;
        batch_.stride = plan.direct_ ? plan.steps_.size() : 1;
        batch_.column_count = 0;
        if (plan.direct_) return;
        quantities_.resize(quantity_count * capacity_);
        for (int index = 0; index < quantity_count; ++index) {
            const auto quantity = static_cast<Quantity>(index);
            if (batch_.wants(quantity))
                batch_.columns[batch_.column_count++] = {quantity, 1, 0, &quantities_[index * capacity_]};
        }
    }

    void evaluate(std::size_t block) {
        const std::size_t start = block * Batch::max_count, width = plan_.steps_.size();
        const std::size_t count = batch_.count = std::min(capacity_, total_ - start);
        double* const out = width == 0 ? nullptr : buffers_.out + start * width;
        batch_.first = convert(buffers_.first + start, plan_.decoding_.first, converted_[0]);
        batch_.second = convert(buffers_.second + start, plan_.decoding_.second, converted_[1]);
        batch_.status = buffers_.status + start;
        if (plan_.direct_) aim_at(out);
        batch_.asked_source.reset();
        plan_.state_.calc_batch(batch_);

        for (std::size_t column = 0; column < width; ++column) fill(plan_.steps_[column], start, out + column);
        if (batch_.asked_source.any()) plan_.state_.source_lookups_.value += batch_.asked_source.count();
        if (all_ok()) return;
        for (std::size_t k = 0; k < count; ++k)
            if (batch_.status[k] != 0) std::fill_n(out + k * width, width, not_a_number);
    }

  private:
    const double* convert(const double* values, MassForm form, std::vector<double>& space) const {
        const double scale = plan_.state_.molar_power(-form.power), shift = shift_of(form, plan_.state_.offset_);
        if (form.power == 0 && shift == 0) return values;
        space.resize(capacity_);
        for (std::size_t k = 0; k < batch_.count; ++k) space[k] = values[k] * scale - shift;
        return space.data();
    }

    void aim_at(double* out) {
        batch_.column_count = 0;
        for (const Step& step : plan_.steps_) {
            if (step.kind == Kind::quantity)
                batch_.columns[batch_.column_count++] = {step.quantity, step.scale, step.offset, out};
            ++out;
        }
    }

    [[nodiscard]] bool all_ok() const noexcept {
        constexpr std::size_t group = 32;  // a fixed count, which compilers vectorise at -O2
        int any = 0;
        std::size_t k = 0;
        for (; k + group <= batch_.count; k += group)
            for (std::size_t j = 0; j < group; ++j) any |= batch_.status[k + j];
        for (; k < batch_.count; ++k) any |= batch_.status[k];
        return any == 0;
    }

    [[nodiscard]] double at(Quantity quantity, std::size_t k) const noexcept {
        return quantities_[static_cast<std::size_t>(quantity) * capacity_ + k];
    }

    void fill(const Step& step, std::size_t start, double* cells) const {
        const std::size_t width = plan_.steps_.size(), count = batch_.count;
        if (step.kind == Kind::input) {
            const double* values = (step.key == plan_.keys_.first ? buffers_.first : buffers_.second) + start;
            for (std::size_t k = 0; k < count; ++k) cells[k * width] = values[k];
        } else if (step.kind == Kind::constant) {
            for (std::size_t k = 0; k < count; ++k) cells[k * width] = step.offset;
        } else if (!plan_.direct_) {
            for (std::size_t k = 0; k < count; ++k) {
                if (batch_.status[k] != fast_evaluate_ok) continue;
                if (is_undefined(step, k)) {
                    cells[k * width] = not_a_number;
                    continue;
                }
                const sbtl::detail::SourceWatch watch;
                cells[k * width] = value(step, k) * step.scale + step.offset;
                if (watch.saw_call()) batch_.asked_source[k] = true;
                // The backend has set the status for its own quantities.
                if (step.kind != Kind::quantity && !std::isfinite(cells[k * width]))
                    batch_.status[k] = fast_evaluate_unsupported_output;
            }
        }
    }

    /// Whether the output has no meaning in the point's phase, which gives NaN and is no failure.
    [[nodiscard]] bool is_undefined(const Step& step, std::size_t k) const noexcept {
        if (step.kind == Kind::surface_tension) return at(Q::Q, k) < 0;
        return step.needs >= Needs::slopes && at(Q::Q, k) > 0 && at(Q::Q, k) < 1;
    }

    [[nodiscard]] double value(const Step& step, std::size_t k) const {
        const sbtl::Source& source = plan_.state_.source();
        switch (step.kind) {
            case Kind::quantity:
                return at(step.quantity, k);
            case Kind::phase:
                return phase_of(at(Q::T, k), at(Q::p, k), at(Q::rho, k), at(Q::Q, k), source.constants());
            case Kind::prandtl:
                return over(at(Q::cp, k) * at(Q::viscosity, k), at(Q::conductivity, k));
            case Kind::surface_tension:
                return plan_.state_.calc_surface_tension_at(at(Q::T, k));
            default:
                break;
        }
        sbtl::Point x;
        x.T = at(Q::T, k);
        x.rho = at(Q::rho, k);
        x.p = at(Q::p, k);
        x.h = at(Q::h, k);
        x.s = at(Q::s, k);
        x.cv = at(Q::cv, k);
        x.dp_dT = at(Q::dp_dT, k);
        x.dp_drho = at(Q::dp_drho, k);
        sbtl::Curvature curvature;
        if (step.needs == Needs::curvature) {
            sbtl::State state;
            const auto status = sbtl::detail::ask(source).flash(batch_.pair, batch_.first[k], batch_.second[k],
                                                                batch_.imposed, state, nullptr);
            if (status != sbtl::Status::ok) return not_a_number;
            x = nearest_phase(state);
            curvature = source.curvature(x);
        }
        const ReferenceOffset offset = plan_.state_.offset_;
        if (step.kind == Kind::formula) return formula(step.key, shifted(x, offset), curvature, source, offset);
        if (std::isnan(x.cv)) return not_a_number;
        return first_partial(step.variables, shifted(x, offset), curvature, source.constants());
    }

    const BatchPlan& plan_;
    const BatchBuffers& buffers_;
    std::size_t total_, capacity_;
    Batch batch_;
    std::vector<double> converted_[2], quantities_;
};

void BatchPlan::run(const BatchBuffers& buffers, std::size_t count) const {
    if (count == 0) return;
    Block own(*this, buffers, count);
    // The first block runs alone, so that a table is built on the thread that Ctrl-C reaches.
    own.evaluate(0);
    if (count <= Batch::max_count) return;

    const std::size_t blocks = (count - 1) / Batch::max_count + 1;
    const bool parallel = state_.method_ != nullptr || state_.fluid().concurrent;
    const std::size_t allowed = parallel ? thread_count(SVDSBTL_BATCH_THREADS) : 1;
    const std::size_t threads = std::clamp<std::size_t>(count / min_points_per_thread, 1, allowed);

    const std::size_t run_length = std::clamp<std::size_t>(blocks / (runs_per_thread * threads), 1, max_blocks_per_run);
    std::vector<std::optional<Block>> others(threads - 1);
    for_each_index((blocks - 2) / run_length + 1, static_cast<int>(threads), [&](std::size_t run, int worker) {
        if (worker > 0 && !others[worker - 1]) others[worker - 1].emplace(*this, buffers, count);
        Block& block = worker == 0 ? own : *others[worker - 1];
        const std::size_t first = 1 + run * run_length;
        for (std::size_t index = first; index < std::min(first + run_length, blocks); ++index) block.evaluate(index);
    });
}

}  // namespace CoolProp::detail
