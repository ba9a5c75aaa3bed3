// The vector kernel that derives a batch's outputs from a backend's quantities, against the getters.
#include <cfenv>
#include <limits>

#include "Catch.h"
#include "CoolProp/AbstractState.h"
#include "Support/Simd.h"
#include "Thermo/Derivatives/BatchQuantities.h"

using namespace CoolProp;
using detail::Quantity;
using detail::QuantityBlock;

namespace {

/// Gives only what detail/Batch.h promises. Every other cell of a block holds a NaN that traps when it is used.
class Frugal : public AbstractState {
  public:
    Frugal() : AbstractState(make_source("HEOS", "Water")) {}
    [[nodiscard]] std::unique_ptr<AbstractState> clone() const override { return std::make_unique<Frugal>(); }
    [[nodiscard]] std::string backend_name() const override { return "Frugal"; }

    /// The floating-point exceptions that the last batch's kernel raised.
    mutable int raised = 0;

  protected:
    void calc_batch(const detail::Batch& batch) const override {
        QuantityBlock block{};
        for (std::size_t i = 0; i < QuantityBlock::size; ++i) {
            if (i < batch.count) put_flash(block, i, batch, i, source());
            unsigned given = i < batch.count && batch.status[i] == 0 ? batch.wanted : 0;
            if (block[Quantity::Q][i] < 0) given &= ~detail::two_phase_quantities;
            block.fill(((1U << detail::quantity_count) - 1) & ~given, i, std::numeric_limits<double>::signaling_NaN());
        }
        std::feclearexcept(FE_ALL_EXCEPT);
        batch.deliver(block, 0, batch.count);
        raised = std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    }
};

std::vector<BatchOutput> derived_outputs() {
    std::vector<BatchOutput> outputs;
    for (const parameters key :
         {iGmolar, iHelmholtzmass, iTau, iDelta, iZ, iPrandtl, iisothermal_compressibility, iSmolar_residual,
          iisobaric_expansion_coefficient, iisentropic_expansion_coefficient, ispeed_sound_equilibrium, iPhase})
        outputs.push_back({key});
    const parameters keys[] = {iT, iP, iDmass, iHmolar, iSmass, iUmass, iGmass, iHelmholtzmass, iTau, iDelta};
    for (const parameters of : keys) {
        for (const parameters wrt : keys) {
            for (const parameters constant : keys) {
                if (wrt != constant) outputs.insert(outputs.end(), {{of, wrt, constant}, {of, wrt, constant, true}});
            }
        }
    }
    return outputs;
}

/// NaN where the getter throws.
double from_getter(AbstractState& state, const BatchOutput& output) {
    try {
        if (output.wrt == INVALID_PARAMETER) return state.keyed_output(output.of);
        return output.equilibrium ? state.first_equilibrium_deriv(output.of, output.wrt, output.constant)
                                  : state.first_partial_deriv(output.of, output.wrt, output.constant);
    } catch (const ValueError&) {
        return sbtl::not_a_number;
    }
}

/// Whether both keys are among those that fix each other: everywhere, or in the dome of a pure fluid.
bool are_tied(parameters one, parameters other, bool in_dome) {
    const auto kind = [in_dome](parameters key) {
        if (key == iTau || (in_dome && (key == iP || key == iGmass))) return iT;
        return key == iDelta ? iDmass : key;
    };
    return kind(one) == kind(other);
}

}  // namespace

TEST_CASE("Each derived output reads only what it asks for, raises no trap, and matches its getter", "[batch]") {
    // A liquid, a point out of range, wet steam, a gas and a supercritical state.
    const std::vector<double> h{2e5, -1e9, 1.5e6, 3e6, 2.2e6}, p{1e6, 1e6, 1e6, 1e6, 3e7};
    constexpr std::size_t refused = 1, wet = 2;
    Frugal state;
    state.set_reference_stateS("NBP");
    const detail::SimdTarget before = detail::simd_target();
    for (const detail::SimdTarget target : detail::supported_simd_targets()) {
        detail::set_simd_target(target);
        int traps = 0, misses = 0;
        for (const BatchOutput& output : derived_outputs()) {
            double out[5];
            int status[5];
            state.fast_evaluate(HmassP_INPUTS, h.data(), p.data(), 5, {output}, out, 5, status, 5);
            traps += state.raised != 0 ? 1 : 0;
            misses += status[refused] == fast_evaluate_out_of_range && std::isnan(out[refused]) ? 0 : 1;
            const bool derivative = output.wrt != INVALID_PARAMETER;
            const bool single_phase = derivative
                                          ? !output.equilibrium
                                          : output.of >= iPrandtl && output.of <= iisentropic_expansion_coefficient;
            for (const std::size_t k : {0, 2, 3, 4}) {
                state.update(HmassP_INPUTS, h[k], p[k]);
                const double expected = from_getter(state, output);
                bool right = status[k] == 0 && std::abs(out[k] - expected) <= 1e-9 * std::abs(expected);
                if (k == wet && single_phase) {
                    right = status[k] == 0 && std::isnan(out[k]);
                } else if (derivative && (are_tied(output.of, output.constant, k == wet) ||
                                          are_tied(output.wrt, output.constant, k == wet))) {
                    continue;  // zero or infinite, so that rounding decides the value
                }
                if (!right)
                    UNSCOPED_INFO(output.of << ' ' << output.wrt << ' ' << output.constant << " at point " << k);
                misses += right ? 0 : 1;
            }
        }
        CAPTURE(detail::name_of(target));
        CHECK(traps == 0);
        CHECK(misses == 0);
    }
    detail::set_simd_target(before);
}

TEST_CASE("Rows of any width and number hold each output in its own cell", "[batch]") {
    const std::unique_ptr<AbstractState> water(AbstractState::factory("IF97", "Water"));
    const std::vector<BatchOutput> outputs{{iDmolar}, {iHmass},   {iP}, {iZ},   {imolar_mass}, {iDmass, iP, iT},
                                           {iSmass},  {iCpmolar}, {iT}, {iTau}, {iUmass}};
    std::vector<double> p(71), T(p.size());
    for (std::size_t k = 0; k < p.size(); ++k) {
        p[k] = 1e5 * static_cast<double>(k + 1);
        T[k] = 600 + static_cast<double>(k);
    }
    const auto evaluate = [&](const std::vector<BatchOutput>& wanted, std::size_t count) {
        std::vector<double> out(count * wanted.size() + 1, -7);
        std::vector<int> status(count);
        water->fast_evaluate(PT_INPUTS, p.data(), T.data(), count, wanted, out.data(), out.size(), status.data(),
                             count);
        return out;
    };
    const detail::SimdTarget before = detail::simd_target();
    for (const detail::SimdTarget target : detail::supported_simd_targets()) {
        detail::set_simd_target(target);
        int misses = 0;
        for (std::vector<BatchOutput> first; first.size() < outputs.size();) {
            first.push_back(outputs[first.size()]);
            for (const std::size_t count : {1, 3, 6, 64, 71}) {
                const std::vector<double> rows = evaluate(first, count);
                misses += rows.back() == -7 ? 0 : 1;
                for (std::size_t o = 0; o < first.size(); ++o) {
                    const std::vector<double> alone = evaluate({first[o]}, count);
                    for (std::size_t k = 0; k < count; ++k) misses += rows[k * first.size() + o] == alone[k] ? 0 : 1;
                }
            }
        }
        CAPTURE(detail::name_of(target));
        CHECK(misses == 0);
    }
    detail::set_simd_target(before);
}
