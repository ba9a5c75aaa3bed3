#include "Check.h"

#include <pybind11/stl.h>

#include "Array.h"
#include "Host.h"
#include "Interface/Bindings.h"
#include "StateType.h"

namespace svdsbtl_python {
namespace {

namespace py = pybind11;
namespace sweep = library::sweep;
using Names = std::vector<std::string>;

/// A copy, since another thread may update the state once the GIL is released.
std::unique_ptr<CoolProp::AbstractState> copy_of(py::handle object) {
    const CoolProp::AbstractState* state = state_of(object.ptr());
    if (state == nullptr) throw py::type_error("The table must be an AbstractState");
    return state->clone();
}

sweep::Scope scope_of(const Names& groups, std::optional<double> tolerance) {
    sweep::Scope scope{0, tolerance};
    for (const std::string& group : groups) scope.groups |= sweep::group_named(group);
    return scope;
}

sweep::Range range_of(const CoolProp::AbstractState& table) {
    return sweep::range_of(library::tabulated_source(table).constants(), table.build_options_json());
}

template <class Action>
void without_gil(Action&& action) {
    {
        const library::LongWork work;
        action();
    }
    if (!emit_warnings()) throw py::error_already_set();
}

py::dict sweep_table(py::handle object, const Names& pairs, const Names& groups, std::size_t count, std::uint64_t seed,
                     std::optional<double> tolerance) {
    const auto table = copy_of(object);
    const sweep::Scope scope = scope_of(groups, tolerance);
    std::vector<sweep::Findings> findings;
    without_gil([&] {
        const auto states = sweep::states_to_sweep(library::tabulated_source(*table), count, seed, range_of(*table));
        for (const std::string& name : pairs)
            findings.push_back(sweep::compare(*table, sweep::pair_named(name), states, scope));
    });

    py::dict by_pair;
    for (std::size_t index = 0; index < pairs.size(); ++index) {
        const sweep::Findings& found = findings[index];
        py::dict by_property;
        for (int property = 0; property < sweep::property_count; ++property) {
            if (!scope.covers(static_cast<sweep::Property>(property), table->source().constants())) continue;
            const sweep::Findings::Case& worst = found.where[property];
            by_property[sweep::property_names[property]] =
                py::make_tuple(found.compared[property], found.failed[property], found.worst[property], worst.first,
                               worst.second, sweep::describe(worst.verdict));
        }
        by_pair[pairs[index].c_str()] = by_property;
    }
    return by_pair;
}

void worst_errors(py::handle object, const std::string& pair, const std::string& group, py::handle values1,
                  py::handle values2, py::handle out) {
    const auto table = copy_of(object);
    const Array<const double> first(values1, "values1"), second(values2, "values2");
    const Array<double> worst(out, "out");
    second.require_shape({first.size()});
    worst.require_shape({first.size()});
    without_gil([&] {
        const auto errors = sweep::errors_at(*table, sweep::pair_named(pair), first.data(), second.data(), first.size(),
                                             {sweep::group_named(group)});
        for (std::size_t k = 0; k < errors.size(); ++k) {
            worst.data()[k] = CoolProp::sbtl::not_a_number;
            for (const double error : errors[k]) worst.data()[k] = std::fmax(worst.data()[k], error);
        }
    });
}

}  // namespace

void add_check(py::module_& module) {
    module.attr("_code_digest") = library::code_digest;
    py::list pairs;
    for (const sweep::NamedPair& pair : sweep::other_pairs) pairs.append(pair.name);
    module.attr("_other_pairs") = py::tuple(pairs);
    module.def("_sweep", sweep_table,
               "For each pair and property: the states compared and failed, the worst error as a share of the limit, "
               "its two inputs, and what is wrong there.");
    module.def("_worst_errors", worst_errors,
               "Fill `out` with the worst error of a group at each input, as a share of the limit.");
    module.def(
        "_table_range",
        [](py::handle table) {
            const sweep::Range range = range_of(*copy_of(table));
            return py::make_tuple(range.p_low, range.p_high, range.T_low, range.T_high);
        },
        "The lowest and highest p, and then T, that a sweep draws.");
    module.def("_table_tolerance", [](py::handle table) { return sweep::tolerance_of(*copy_of(table), {}); });
}

}  // namespace svdsbtl_python
