// svdsbtl._core: the enumerations, the free functions, and the state's methods that take or give more than numbers.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <algorithm>
#include <array>

#include "Array.h"
#include "Check.h"
#include "CoolProp/CoolProp.h"
#include "Host.h"
#include "StateType.h"

namespace py = pybind11;
using namespace py::literals;
using namespace CoolProp;
namespace library = svdsbtl_python::library;
using svdsbtl_python::Array;

namespace {

/// An enumerator as an argument: a plain int and an IntEnum's member are both accepted.
struct Key {
    int value;
    template <class Enum, std::enable_if_t<std::is_enum_v<Enum>, int> = 0>
    operator Enum() const noexcept {
        return static_cast<Enum>(value);
    }
};

/// A real number as an argument. One with units is refused, where pybind11 would drop them.
struct Number {
    double value;
    operator double() const noexcept { return value; }
};

/// A sequence of them.
struct Numbers {
    std::vector<double> values;
};

/// The state that a method is called on.
struct Self {
    AbstractState* state;
    AbstractState* operator->() const noexcept { return state; }
};

}  // namespace

template <>
struct py::detail::type_caster<Key> {
    PYBIND11_TYPE_CASTER(Key, const_name("int"));
    bool load(handle given, bool /*convert*/) {
        if (svdsbtl_python::load_int(given.ptr(), value.value)) return true;
        PyErr_Clear();
        return false;
    }
};

template <>
struct py::detail::type_caster<Number> {
    PYBIND11_TYPE_CASTER(Number, const_name("float"));
    bool load(handle given, bool /*convert*/) {
        if (!svdsbtl_python::load_double(given.ptr(), value.value)) throw error_already_set();
        return true;
    }
};

template <>
struct py::detail::type_caster<Numbers> {
    PYBIND11_TYPE_CASTER(Numbers, const_name("Sequence[float]"));
    bool load(handle given, bool convert) {
        if (load_plain_list(given.ptr())) return true;
        if (!svdsbtl_python::has_no_units(given.ptr())) throw error_already_set();
        make_caster<std::vector<Number>> numbers;
        if (!numbers.load(given, convert)) return false;
        const std::vector<Number>& loaded = numbers;
        value.values.assign(loaded.begin(), loaded.end());
        return true;
    }

    /// A list of floats can carry no units, and the search for them would take longer than a change of composition.
    bool load_plain_list(PyObject* list) {
        if (!PyList_CheckExact(list)) return false;
        value.values.resize(PyList_GET_SIZE(list));
        for (std::size_t k = 0; k < value.values.size(); ++k) {
            PyObject* const item = PyList_GET_ITEM(list, k);
            if (!PyFloat_CheckExact(item)) return false;
            value.values[k] = PyFloat_AS_DOUBLE(item);
        }
        return true;
    }
};

template <>
struct py::detail::type_caster<Self> {
    PYBIND11_TYPE_CASTER(Self, const_name("AbstractState"));
    bool load(handle given, bool /*convert*/) {
        return (value.state = svdsbtl_python::state_of(given.ptr())) != nullptr;
    }
};

namespace {

using Text = const std::string&;
using Texts = std::vector<std::string>;

void flush_warnings() {
    if (library::has_warning() && !svdsbtl_python::emit_warnings()) throw py::error_already_set();
}

py::object owned(PyObject* object) {
    if (object == nullptr) throw py::error_already_set();
    return py::reinterpret_steal<py::object>(object);
}

/// Below this, taking the GIL back from another thread could cost more than the work. A wrong value costs only time.
constexpr std::size_t min_points_without_gil = 64;

/// Runs a batch without the GIL, unless it is short.
template <class Action>
void run_batch(std::size_t points, Action&& action) {
    if (points < min_points_without_gil) {
        action();
    } else {
        const library::LongWork work;
        action();
    }
    flush_warnings();
}

void fast_evaluate(Self self, Key pair, py::handle val1, py::handle val2, py::handle outputs, py::handle out,
                   py::handle status, Key imposed) {
    const Array<const double> first(val1, "val1"), second(val2, "val2");
    const Array<const int> keys(outputs, "outputs");
    const Array<double> cells(out, "out");
    const Array<int> flags(status, "status");
    const std::size_t points = first.rows(), width = keys.rows();
    // A row is a key; or (of, wrt, constant); or those and whether the derivative is in equilibrium.
    const std::size_t row_size = keys.dimensions() != 2 ? 1 : width != 0 && keys.size() == 4 * width ? 4 : 3;
    first.require_shape({points});
    second.require_shape({points});
    row_size > 1 ? keys.require_shape({width, row_size}) : keys.require_shape({width});
    cells.require_shape({points, width});
    flags.require_shape({points});

    std::vector<BatchOutput> columns(width, {INVALID_PARAMETER});
    for (std::size_t o = 0; o < width; ++o) {
        std::array<int, 4> row{};
        std::copy_n(keys.data() + row_size * o, row_size, row.begin());
        columns[o] = {Key{row[0]}, Key{row[1]}, Key{row[2]}, row[3] != 0};
    }
    // Once the GIL is released, another thread may change a mixture's composition.
    const bool may_change = points >= min_points_without_gil && self->fluid_names().size() > 1;
    const std::unique_ptr<AbstractState> copy = may_change ? self->clone() : nullptr;
    run_batch(points, [&] {
        (copy ? *copy : *self.state)
            .fast_evaluate(pair, first.data(), second.data(), points, columns, cells.data(), cells.size(), flags.data(),
                           flags.size(), imposed);
    });
    if (copy) library::add_source_lookups(*self.state, copy->source_lookups());
}

template <class Action>
void run_query(const Texts& outputs, Text name1, py::handle values1, Text name2, py::handle values2, py::handle out,
               Action&& action) {
    const Array<const double> first(values1, "values1"), second(values2, "values2");
    const Array<double> cells(out, "out");
    second.require_shape({first.size()});
    cells.require_shape({first.size(), outputs.size()});
    const library::ArrayQuery query{outputs, name1, name2, first.data(), second.data(), first.size(), cells.data()};
    run_batch(query.count, [&] { action(query); });
}

template <class NameOf>
void add_enum(py::module_& module, const char* name, const std::vector<int>& values, NameOf&& name_of) {
    py::list members;
    for (const int value : values) members.append(py::make_tuple(name_of(Key{value}), value));
    module.attr(name) = py::module_::import("enum").attr("IntEnum")(name, members, "module"_a = "svdsbtl.CoolProp");
    module.attr("enumerators").attr("update")(module.attr(name).attr("__members__"));
}

std::vector<int> up_to(int last) {
    std::vector<int> values;
    for (int value = 0; value <= last; ++value) values.push_back(value);
    return values;
}

void add_enums(py::module_& module) {
    module.attr("enumerators") = py::dict();
    add_enum(module, "parameters", up_to(ispeed_sound_equilibrium), library::identifier_of);
    add_enum(module, "input_pairs", up_to(DmolarUmolar_INPUTS), [](input_pairs pair) {
        return pair == INPUT_PAIR_INVALID ? "INPUT_PAIR_INVALID" : get_input_pair_short_desc(pair);
    });
    add_enum(module, "phases", up_to(iphase_not_imposed),
             [](phases phase) { return "iphase_" + phase_lookup_string(phase); });
    const std::vector<configuration_keys> keys = library::all_config_keys();
    add_enum(module, "configuration_keys", {keys.begin(), keys.end()}, config_key_to_string);
    add_enum(module, "fast_evaluate_status", up_to(fast_evaluate_internal_error), [](Key key) {
        constexpr const char* names[] = {
            "ok", "out_of_range", "two_phase_disallowed", "unsupported_input", "unsupported_output", "internal_error"};
        return std::string("fast_evaluate_") + names[key.value];
    });
    add_enum(module, "fluid_types", up_to(FLUID_TYPE_UNDEFINED), [](Key key) {
        constexpr const char* names[] = {
            "PURE", "PSEUDOPURE", "REFPROP", "INCOMPRESSIBLE_LIQUID", "INCOMPRESSIBLE_SOLUTION", "UNDEFINED"};
        return std::string("FLUID_TYPE_") + names[key.value];
    });
}

py::object table_report(Self self, Key pair, bool geometry) {
    const std::string json = library::table_report(*self.state, pair, geometry);
    flush_warnings();
    return py::module_::import("json").attr("loads")(json);
}

void update_with_guesses(Self self, py::handle pair, py::handle value1, py::handle value2, py::handle guesses) {
    self->clear();  // before any argument can be refused
    using Guesses = GuessesStructure;
    constexpr std::pair<const char*, double Guesses::*> fields[] = {{"T", &Guesses::T},
                                                                    {"p", &Guesses::p},
                                                                    {"rhomolar", &Guesses::rhomolar},
                                                                    {"hmolar", &Guesses::hmolar},
                                                                    {"smolar", &Guesses::smolar},
                                                                    {"rhomolar_liq", &Guesses::rhomolar_liq},
                                                                    {"rhomolar_vap", &Guesses::rhomolar_vap}};
    Guesses given;
    for (const auto& [name, field] : fields) {
        if (const py::object value = py::getattr(guesses, name, py::none()); !value.is_none())
            given.*field = value.cast<Number>();
    }
    Key key{};
    if (!svdsbtl_python::load_int(pair.ptr(), key.value)) throw py::error_already_set();
    self->update_with_guesses(key, value1.cast<Number>(), value2.cast<Number>(), given);
    flush_warnings();
}

py::dict phase_envelope(Self self) {
    using Data = PhaseEnvelopeData;
    constexpr std::pair<const char*, std::vector<double> Data::*> of_points[] = {
        {"T", &Data::T},
        {"p", &Data::p},
        {"Q", &Data::Q},
        {"lnT", &Data::lnT},
        {"lnp", &Data::lnp},
        {"rhomolar_liq", &Data::rhomolar_liq},
        {"rhomolar_vap", &Data::rhomolar_vap},
        {"lnrhomolar_liq", &Data::lnrhomolar_liq},
        {"lnrhomolar_vap", &Data::lnrhomolar_vap},
        {"hmolar_liq", &Data::hmolar_liq},
        {"hmolar_vap", &Data::hmolar_vap},
        {"smolar_liq", &Data::smolar_liq},
        {"smolar_vap", &Data::smolar_vap}};
    const Data& data = self->get_phase_envelope_data();
    py::dict lists("x"_a = data.x, "y"_a = data.y, "K"_a = data.K, "lnK"_a = data.lnK);
    for (const auto& [name, field] : of_points) lists[name] = data.*field;
    const auto index = [](std::size_t k) { return k == Data::none ? py::none() : py::cast(k); };
    return py::dict(**lists, "stable"_a = data.stable, "built"_a = data.built, "closed"_a = data.closed,
                    "TypeI"_a = data.TypeI, "iTsat_max"_a = index(data.iTsat_max),
                    "ipsat_max"_a = index(data.ipsat_max), "icrit"_a = index(data.icrit));
}

/// A component's number, which may be given by its CAS number too.
std::size_t component_of(Self self, py::handle given) {
    if (!py::isinstance<py::str>(given)) {
        int index = 0;
        if (!svdsbtl_python::load_int(given.ptr(), index)) throw py::error_already_set();
        return index;
    }
    const Texts numbers = strsplit(self->fluid_param_string("CAS"), '&');
    const auto wanted = given.cast<std::string>();
    const auto found = std::find(numbers.begin(), numbers.end(), wanted);
    if (found == numbers.end())
        throw ValueError(library::text("No component of {} has the CAS number {}", self->name(), wanted));
    return found - numbers.begin();
}

/// @param def  adds a method to the state's type
template <class Define>
void add_mixtures(py::module_& module, const Define& def) {
    def("get_mole_fractions", [](Self self) { return self->get_mole_fractions(); });
    def("get_mass_fractions", [](Self self) { return self->get_mass_fractions(); });
    def(
        "set_mole_fractions", [](Self self, const Numbers& fractions) { self->set_mole_fractions(fractions.values); },
        "One for each component. They must sum to 1, and any may be 0. The state is forgotten.");
    def(
        "set_mass_fractions", [](Self self, const Numbers& fractions) { self->set_mass_fractions(fractions.values); },
        "One for each component. They are divided by their sum. The state is forgotten.");
    def("set_volu_fractions", [](Self self, const Numbers& fractions) { self->set_volu_fractions(fractions.values); });
    for (const char* name : {"mole_fractions_liquid", "mole_fractions_liquid_double"})
        def(
            name, [](Self self) { return self->mole_fractions_liquid(); }, "Of a two-phase state's liquid.");
    for (const char* name : {"mole_fractions_vapor", "mole_fractions_vapor_double"})
        def(
            name, [](Self self) { return self->mole_fractions_vapor(); }, "Of a two-phase state's vapour.");
    def(
        "get_binary_interaction_double",
        [](Self self, py::handle i, py::handle j, Text key) {
            return self->get_binary_interaction_double(component_of(self, i), component_of(self, j), key);
        },
        "'betaT', 'gammaT', 'betaV', 'gammaV' or 'Fij' of components i and j.");
    def(
        "set_binary_interaction_double",
        [](Self self, py::handle i, py::handle j, Text key, Number value) {
            self->set_binary_interaction_double(component_of(self, i), component_of(self, j), key, value);
        },
        "Change one of those, for this object alone.");
    def(
        "set_binary_interaction_string",
        [](Self self, py::handle i, py::handle j, Text key, Text value) {
            self->set_binary_interaction_string(component_of(self, i), component_of(self, j), key, value);
        },
        "With the key 'function', choose the departure function of components i and j, for this object alone.");
    def(
        "apply_simple_mixing_rule",
        [](Self self, Key i, Key j, Text rule) { self->apply_simple_mixing_rule(i.value, j.value, rule); },
        "Set the betas and gammas of components i and j by the rule 'linear' or 'Lorentz-Berthelot'.");
    module.def("critical_points", [](Self self) {
        py::list points;
        for (const CriticalState& one : self->all_critical_points())
            points.append(py::make_tuple(one.T, one.p, one.rhomolar, one.stable));
        return points;
    });
    module.def("envelope_maximum", [](Self self, bool of_pressure) {
        const SimpleState found = of_pressure ? self->cricondenbar() : self->cricondentherm();
        return py::make_tuple(found.T, found.p, found.rhomolar);
    });

    module.def("get_mixture_binary_pair_data", get_mixture_binary_pair_data,
               "One parameter of a pair of fluids, as text.");
    module.def(
        "set_mixture_binary_pair_data",
        [](Text CAS1, Text CAS2, Text key, Number value) { set_mixture_binary_pair_data(CAS1, CAS2, key, value); },
        "Change one number of a pair, for the states that are made from now on.");
    module.def("apply_simple_mixing_rule", apply_simple_mixing_rule,
               "Add a pair with rough parameters, by the rule 'linear' or 'Lorentz-Berthelot'.");
    module.def("set_interaction_parameters", set_interaction_parameters, "Add pairs, from JSON.");
    module.def(
        "set_departure_functions",
        [](Text functions) {
            set_departure_functions(functions);
            flush_warnings();
        },
        "Add departure functions, from JSON or the text of HMX.BNC.");
    module.def(
        "set_predefined_mixtures",
        [](Text json) {
            set_predefined_mixtures(json);
            flush_warnings();
        },
        "Add named mixtures, from JSON.");
}

void add_state(py::module_& module) {
    const py::tuple phase_members(py::object(module.attr("phases")));
    const py::object type = owned(reinterpret_cast<PyObject*>(svdsbtl_python::make_state_type(phase_members.ptr())));
    module.attr("AbstractState") = type;
    const auto def = [&type](const char* name, auto function, const auto&... extra) {
        type.attr(name) = py::cpp_function(function, py::name(name), py::is_method(type), extra...);
    };
    def("fast_evaluate", fast_evaluate, "input_pair"_a, "val1"_a, "val2"_a, "outputs"_a, "out"_a, "status"_a,
        "imposed_phase"_a = static_cast<int>(iphase_not_imposed),
        "Fill `out` (N, M) and `status` (N,) for N points, and leave this state as it is.\n\n"
        "All arrays are C-contiguous: float64, but int32 for `outputs` and `status`. `outputs` is (M,), or (M, 3)\n"
        "with rows (of, wrt, constant) for first partial derivatives and (key, 0, 0) for plain outputs. In (M, 4),\n"
        "a 1 at the end of a row asks for first_equilibrium_deriv.");
    def("table_report", table_report, "pair"_a = static_cast<int>(HmassP_INPUTS), "geometry"_a = false,
        "SVDSBTL only: a dict of the table's tiles, bytes, worst checked errors and share left to the source.\n\n"
        "The table is loaded or built if need be. With `geometry`, every region and tile is outlined too.");
    def(
        "registered_input_pairs",
        [pairs = py::handle(module.attr("input_pairs"))](Self self) {
            py::list loaded;
            for (const int pair : library::registered_input_pairs(*self.state)) loaded.append(pairs(pair));
            return loaded;
        },
        "SVDSBTL only: the mass-based pairs whose tables this process has loaded for these options.");
    def("backend_name", [](Self self) { return self->backend_name(); });
    def("name", [](Self self) { return self->name(); });
    def("fluid_names", [](Self self) { return self->fluid_names(); });
    def("fluid_param_string", [](Self self, Text key) { return self->fluid_param_string(key); });
    def("source_lookups", [](Self self) { return self->source_lookups(); });
    def("build_options_json", [](Self self) { return self->build_options_json(); });
    add_mixtures(module, def);
    def(
        "description", [](Self self) { return self->description(); }, "The fluid and the backend, for people to read.");
    def("fugacity_coefficients", [](Self self) { return self->fugacity_coefficients(); });
    def(
        "set_reference_stateS", [](Self self, Text name) { self->set_reference_stateS(name); },
        "Set where h and s start, for this object alone: 'IIR', 'ASHRAE', 'NBP' or 'DEF'.");
    def("update_with_guesses", update_with_guesses,
        "As `update`, but where several states fit the inputs, take the one nearest to a GuessesStructure.");
    def(
        "build_phase_envelope", [](Self self, Text kind) { self->build_phase_envelope(kind); }, "type"_a = "",
        "Trace the dew and the bubble line, for `get_phase_envelope_data`. The state is left as it is.");
    module.def("phase_envelope", phase_envelope);

    module.def("serialize", [](Self self) { return self->serialize(); });
    module.def("deserialize", [](const py::type& cls, Text serialized) {
        return owned(svdsbtl_python::guarded([&] {
            return svdsbtl_python::wrap_state(reinterpret_cast<PyTypeObject*>(cls.ptr()),
                                              AbstractState::deserialize(serialized));
        }));
    });
    module.def("clone", [](py::handle state) {
        return owned(svdsbtl_python::wrap_state(Py_TYPE(state.ptr()), state.cast<Self>()->clone()));
    });
    module.def("evaluate_arrays", [](Self self, const Texts& outputs, Text name1, py::handle values1, Text name2,
                                     py::handle values2, py::handle out, bool strict) {
        // A copy, since another thread may update the state once the GIL is released.
        const auto state = self->clone();
        run_query(outputs, name1, values1, name2, values2, out,
                  [&](const library::ArrayQuery& query) { library::evaluate_arrays(*state, query, strict); });
        library::add_source_lookups(*self.state, state->source_lookups());
    });
}

void add_functions(py::module_& module) {
    module.def("props", [](Text output, Text name1, Number value1, Text name2, Number value2, Text fluid) {
        const double value = library::props(output, name1, value1, name2, value2, fluid);
        flush_warnings();
        return value;
    });
    module.def("props_arrays", [](const Texts& outputs, Text name1, py::handle values1, Text name2, py::handle values2,
                                  py::handle out, Text fluid) {
        run_query(outputs, name1, values1, name2, values2, out,
                  [&](const library::ArrayQuery& query) { library::props_arrays("", fluid, query); });
    });
    module.def("fluid_names", library::helmholtz_fluid_names);
    module.def("throw_outside", library::throw_outside);
    module.def("install_hooks", svdsbtl_python::install_hooks);

    module.def("Props1SI", library::constant_of, "A constant of the fluid. The two names may come in either order.");
    module.def(
        "PropsSImulti",
        [](const Texts& outputs, Text name1, const Numbers& values1, Text name2, const Numbers& values2, Text backend,
           const Texts& fluids, const Numbers& fractions) {
            return PropsSImulti(outputs, name1, values1.values, name2, values2.values, backend, fluids,
                                fractions.values);
        },
        "Lists of [point][output], with inf where one failed; empty if all did.");
    module.def(
        "Props1SImulti",
        [](const Texts& outputs, Text backend, const Texts& fluids, const Numbers& fractions) {
            return Props1SImulti(outputs, backend, fluids, fractions.values);
        },
        "Constants, as one row of PropsSImulti.");
    module.def(
        "PhaseSI",
        [](Text name1, Number value1, Text name2, Number value2, Text fluid) {
            return PhaseSI(name1, value1, name2, value2, fluid);
        },
        "The phase as a word, or 'unknown: ' and the reason.");
    module.def("saturation_ancillary", [](Text fluid, Text output, int Q, Text input, Number value) {
        return saturation_ancillary(fluid, output, Q, input, value);
    });
    module.def("get_global_param_string", get_global_param_string);
    module.def("get_fluid_param_string", get_fluid_param_string);
    module.def("get_parameter_information", get_parameter_information, "'IO', 'short', 'long' or 'units' of a key.");
    module.def("is_trivial_parameter", is_trivial_parameter);
    module.def("get_debug_level", get_debug_level);
    module.def("set_debug_level", set_debug_level);
    module.def("add_fluids_as_JSON", add_fluids_as_JSON, "Add fluids in CoolProp's format to the backend 'HEOS'.");
    module.def("set_reference_stateS", set_reference_stateS);
    module.def("set_reference_stateD", [](Text fluid, Number T, Number rhomolar, Number hmolar, Number smolar) {
        set_reference_stateD(fluid, T, rhomolar, hmolar, smolar);
    });

    const py::handle keys = module.attr("parameters"), pairs = module.attr("input_pairs"),
                     states = module.attr("phases");
    module.def("get_parameter_index", [keys](Text name) { return keys(static_cast<int>(get_parameter_index(name))); });
    module.def("get_input_pair_index",
               [pairs](Text name) { return pairs(static_cast<int>(get_input_pair_index(name))); });
    module.def("get_input_pair_long_desc", [](Key pair) { return get_input_pair_long_desc(pair); });
    module.def("get_phase_index", [states](Text name) { return states(static_cast<int>(get_phase_index(name))); });
    module.def("generate_update_pair", [pairs](Key key1, Number given1, Key key2, Number given2) {
        double value1 = given1, value2 = given2;
        const int pair = generate_update_pair(key1, value1, key2, value2, value1, value2);
        return py::make_tuple(pairs(pair), value1, value2);
    });
    module.def("extract_backend", [](Text given) {
        std::pair<std::string, std::string> parts;
        extract_backend(given, parts.first, parts.second);
        return parts;
    });
    module.def("extract_fractions", [](Text given) {
        std::vector<double> fractions;
        const std::string names = extract_fractions(given, fractions);
        return std::pair(strsplit(names, '&'), fractions);
    });

    module.def("get_config_bool", [](Key key) { return get_config_bool(key); });
    module.def("get_config_int", [](Key key) { return get_config_int(key); });
    module.def("get_config_double", [](Key key) { return get_config_double(key); });
    module.def("get_config_string", [](Key key) { return get_config_string(key); });
    module.def("set_config_bool", [](Key key, bool value) { set_config_bool(key, value); });
    module.def("set_config_int", [](Key key, int value) { set_config_int(key, value); });
    module.def("set_config_double", [](Key key, Number value) { set_config_double(key, value); });
    module.def("set_config_string", [](Key key, py::handle value) {
        set_config_string(key, py::module_::import("os").attr("fsencode")(value).cast<std::string>());
    });
    module.def("get_config_as_json_string", get_config_as_json_string);
    module.def("set_config_as_json_string", set_config_as_json_string);
    module.def("config_key_description", [](Key key) { return config_key_description(configuration_keys(key)); });
    module.def("config_key_description", [](Text name) { return config_key_description(name); });
}

void translate(std::exception_ptr thrown) {
    try {
        std::rethrow_exception(std::move(thrown));
    } catch (const CoolPropBaseError& error) {
        svdsbtl_python::raise(error);
    } catch (const library::Interrupted&) {
        if (PyErr_Occurred() == nullptr) PyErr_SetNone(PyExc_KeyboardInterrupt);
    }
}

}  // namespace

PYBIND11_MODULE(_core, module) {
    py::register_local_exception_translator(translate);
    add_enums(module);
    add_state(module);
    add_functions(module);
    svdsbtl_python::add_check(module);
}
