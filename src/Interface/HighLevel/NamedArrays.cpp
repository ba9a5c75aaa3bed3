#include "Interface/HighLevel/NamedArrays.h"

#include <algorithm>
#include <exception>

#include "Interface/HighLevel/NamedProperties.h"
#include "Support/Text/Text.h"
#include "Support/Threads/Interrupt.h"

namespace CoolProp::detail {
namespace {

using sbtl::not_a_number;

/// How a column of the result is filled.
enum class Route {
    batch,       ///< by fast_evaluate
    getters,     ///< by an update at each point, for a derivative that fast_evaluate does not take
    unavailable  ///< not at all: the fluid lacks the output
};

struct OutputColumn {
    NamedOutput output;
    Route route;

    explicit OutputColumn(const std::string& name) : output(name) {
        const bool fits =
            output.kind != NamedOutput::Kind::second_partial && output.kind != NamedOutput::Kind::saturation;
        route = fits ? Route::batch : Route::getters;
    }
    [[nodiscard]] BatchOutput batch_output() const {
        return {output.of, output.wrt, output.constant, output.kind == NamedOutput::Kind::equilibrium};
    }
};

/// The result of a query while it is filled in. A cell is NaN until it has a value.
class Results {
  public:
    explicit Results(const ArrayQuery& query) : query_(query), columns_(query.outputs.begin(), query.outputs.end()) {}

    [[nodiscard]] const std::vector<OutputColumn>& columns() const noexcept { return columns_; }
    [[nodiscard]] double& cell(std::size_t point, std::size_t column) const noexcept {
        return query_.out[point * columns_.size() + column];
    }
    [[nodiscard]] const std::exception_ptr& first_error() const noexcept { return first_error_; }

    /// Marks the outputs that the fluid lacks, which would fail the whole batch. An empty batch tells which they are.
    void drop_unavailable(const AbstractState& state, const NamedInputs& inputs) {
        for (OutputColumn& column : columns_) {
            const auto try_alone = [&] {
                state.fast_evaluate(inputs.pair, nullptr, nullptr, 0, {column.batch_output()}, nullptr, 0, nullptr, 0);
            };
            if (column.route == Route::batch && !attempt(try_alone)) column.route = Route::unavailable;
        }
    }

    /// Fills the columns that go by the batch, and sets the others to NaN. Returns each point's status.
    [[nodiscard]] std::vector<int> run_batch(const AbstractState& state, const NamedInputs& inputs) const {
        constexpr BatchOutput placeholder{imolar_mass};
        std::vector<BatchOutput> outputs;
        outputs.reserve(columns_.size());
        for (const OutputColumn& column : columns_)
            outputs.push_back(column.route == Route::batch ? column.batch_output() : placeholder);
        std::vector<int> status(query_.count);
        state.fast_evaluate(inputs.pair, inputs.swapped ? query_.values2 : query_.values1,
                            inputs.swapped ? query_.values1 : query_.values2, query_.count, outputs, query_.out,
                            query_.count * outputs.size(), status.data(), status.size(), inputs.imposed);
        for (std::size_t column = 0; column < columns_.size(); ++column)
            if (columns_[column].route != Route::batch) fill(column, not_a_number);
        return status;
    }

    /// Asks the getters for the cells of one point that are still NaN, in the columns that take one of `routes`.
    void complete(AbstractState& state, const NamedInputs& inputs, std::size_t point,
                  std::initializer_list<Route> routes) {
        bool updated = false;
        for (std::size_t column = 0; column < columns_.size(); ++column) {
            const bool wanted = std::find(routes.begin(), routes.end(), columns_[column].route) != routes.end();
            if (!wanted || !std::isnan(cell(point, column))) continue;
            if (!updated) {
                check_interrupt();
                updated = attempt([&] { inputs.update(state, query_.values1[point], query_.values2[point]); });
                if (!updated) return;
            }
            attempt([&] { cell(point, column) = columns_[column].output.read(state); });
        }
    }

    /// PropsSI gives a constant of the fluid whatever the state.
    void fill_constants(AbstractState& state) {
        for (std::size_t column = 0; column < columns_.size(); ++column) {
            if (!columns_[column].output.is_constant()) continue;
            double value = not_a_number;
            attempt([&] { value = columns_[column].output.read(state); });
            fill(column, value);
        }
    }

    /// PropsSI hands back an input that is asked for as an output, whatever the state.
    void echo(const NamedInputs& inputs) const {
        for (std::size_t column = 0; column < columns_.size(); ++column) {
            const int input = inputs.echoed_by(columns_[column].output);
            for (std::size_t point = 0; input != 0 && point < query_.count; ++point)
                cell(point, column) = (input == 1 ? query_.values1 : query_.values2)[point];
        }
    }

  private:
    void fill(std::size_t column, double value) const noexcept {
        for (std::size_t point = 0; point < query_.count; ++point) cell(point, column) = value;
    }

    /// False if `action` fails. The first error of all is kept.
    template <class Action>
    bool attempt(const Action& action) {
        try {
            action();
            return true;
        } catch (const CoolPropBaseError&) {
            if (!first_error_) first_error_ = std::current_exception();
            return false;
        }
    }

    const ArrayQuery& query_;
    std::vector<OutputColumn> columns_;
    std::exception_ptr first_error_;
};

/// Throws the reason why a point has no value in `column`. The batch keeps none, so the getters are asked.
[[noreturn]] void throw_reason(AbstractState& state, const NamedInputs& inputs, const ArrayQuery& query,
                               std::size_t point, std::size_t column, int status) {
    try {
        inputs.update(state, query.values1[point], query.values2[point]);
        for (const std::string& name : query.outputs) NamedOutput(name).read(state);
    } catch (const CoolPropBaseError& why) {
        throw ValueError(text("Point {}: {}", point, why.what()));
    }
    if (status != fast_evaluate_ok) throw ValueError(text("Point {} failed with status {}", point, status));
    throw ValueError(text(
        "Point {}: {} has no physical meaning inside the dome, which holds T = {} K, p = {} Pa, Q = {}. Ask for it at "
        "Q = 0 or 1, or leave out strict to get NaN there",
        point, query.outputs[column], state.T(), state.p(), state.Q()));
}

}  // namespace

void evaluate_arrays(const AbstractState& state, const ArrayQuery& query, bool strict) {
    Results results(query);
    const NamedInputs inputs(query.name1, query.name2);
    const std::uint64_t before = state.source_lookups();
    const std::vector<int> status = results.run_batch(state, inputs);
    const std::uint64_t in_batch = state.source_lookups() - before;
    const auto& columns = results.columns();
    const bool needs_getters = std::any_of(columns.begin(), columns.end(),
                                           [](const OutputColumn& column) { return column.route == Route::getters; });
    if (!needs_getters && !strict) return;

    const auto scalar = state.clone();
    for (std::size_t point = 0; point < query.count; ++point) {
        const bool valid = status[point] == fast_evaluate_ok;
        if (valid && needs_getters) results.complete(*scalar, inputs, point, {Route::getters});
        if (!strict) continue;
        const auto is_missing = [](double value) { return std::isnan(value); };
        const double* row = query.out + point * columns.size();
        const std::size_t missing = std::find_if(row, row + columns.size(), is_missing) - row;
        if (!valid || missing < columns.size()) throw_reason(*scalar, inputs, query, point, missing, status[point]);
    }
    // The getters have solved the batch's points again, and each is to count once.
    if (scalar->source_lookups() > in_batch) add_source_lookups(state, scalar->source_lookups() - in_batch);
}

void props_arrays(const std::string& backend, const std::string& fluid, const ArrayQuery& query) {
    const auto state = high_level_state(backend, fluid);
    Results results(query);
    const auto& columns = results.columns();
    // For constants alone the inputs are not read, and their names may be empty.
    if (!std::all_of(columns.begin(), columns.end(),
                     [](const OutputColumn& one) { return one.output.is_constant(); })) {
        const NamedInputs inputs(query.name1, query.name2);
        results.drop_unavailable(*state, inputs);
        const std::vector<int> status = results.run_batch(*state, inputs);
        for (std::size_t point = 0; point < query.count; ++point) {
            // The getters also answer inside the dome, and where only another output failed. For inputs that fix no
            // state they are asked once, to learn the reason.
            const bool has_state =
                status[point] == fast_evaluate_ok || status[point] == fast_evaluate_unsupported_output;
            if (has_state || !results.first_error())
                results.complete(*state, inputs, point, {Route::batch, Route::getters});
        }
        results.echo(inputs);
    }
    results.fill_constants(*state);

    double* const end = query.out + query.count * columns.size();
    const auto failed = [](double value) { return !std::isfinite(value); };
    std::replace_if(query.out, end, failed, _HUGE);
    if (results.first_error() && std::all_of(query.out, end, failed)) std::rethrow_exception(results.first_error());
}

}  // namespace CoolProp::detail
