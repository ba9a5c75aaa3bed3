#include "Interface/Check/Answers.h"

namespace CoolProp::detail::sweep {
namespace {

// clang-format off
/// In the order of Property.
constexpr BatchOutput outputs[property_count] = {
    {iT}, {iP}, {iDmass}, {iHmass}, {iSmass}, {iUmass}, {iQ}, {ispeed_sound}, {iPhase},
    {iCpmass}, {iCvmass}, {iP, iT, iDmass}, {iP, iDmass, iT}, {iHmass, iDmass, iT}, {iUmass, iDmass, iT},
    {ifundamental_derivative_of_gas_dynamics},
    {iviscosity}, {iconductivity}, {isurface_tension}};
// clang-format on

Values no_values() {
    Values values;
    values.fill(sbtl::not_a_number);
    return values;
}

}  // namespace

std::vector<Answer> batch_answers(const AbstractState& table, input_pairs pair, const double* first,
                                  const double* second, std::size_t count, const Scope& scope) {
    std::vector<Answer> answers(count, {no_values(), {}});
    std::vector<int> status(count);
    for (const PropertyRun& run : batches) {
        const bool has_quality = run.first <= Q && Q <= run.last;
        if (!has_quality && !scope.covers(run.first, table.source().constants())) continue;
        const std::vector<BatchOutput> asked(outputs + run.first, outputs + run.last + 1);
        std::vector<double> cells(count * asked.size());
        table.fast_evaluate(pair, first, second, count, asked, cells.data(), cells.size(), status.data(), count);
        for (std::size_t k = 0; k < count; ++k) {
            for (std::size_t column = 0; column < asked.size(); ++column) {
                answers[k].values[run.first + column] = cells[k * asked.size() + column];
                answers[k].status[run.first + column] = status[k];
            }
        }
    }
    return answers;
}

Values single_answer(AbstractState& table, input_pairs pair, double first, double second, const Scope& scope) {
    Values values = no_values();
    try {
        table.update(pair, first, second);
    } catch (const CoolPropBaseError&) {
        return values;
    }
    values[Q] = table.Q();
    for (int index = 0; index < property_count; ++index) {
        const auto property = static_cast<Property>(index);
        // In a mixture these getters give the source's formulas at the bulk density, which no table holds.
        const bool applies =
            property == surface_tension ? values[Q] >= 0 : !(needs_one_phase(property) && is_mixture(values[Q]));
        if (!applies || !scope.covers(property, table.source().constants())) continue;
        const auto [of, wrt, constant] = outputs[property];
        try {
            values[property] =
                wrt == INVALID_PARAMETER ? table.keyed_output(of) : table.first_partial_deriv(of, wrt, constant);
        } catch (const CoolPropBaseError&) {
            values[property] = sbtl::not_a_number;
        }
    }
    return values;
}

}  // namespace CoolProp::detail::sweep
