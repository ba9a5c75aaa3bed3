#include "StateType.h"

#include <climits>
#include <tuple>
#include <type_traits>

#include "Host.h"

namespace svdsbtl_python {
namespace {

using CoolProp::AbstractState;

PyTypeObject* state_type = nullptr;
PyObject* phase_members = nullptr;

bool load(PyObject* object, double& value) { return load_double(object, value); }

template <class Integer>
bool load(PyObject* object, Integer& value) {
    int number = 0;
    if (!load_int(object, number)) return false;
    value = static_cast<Integer>(number);
    return true;
}

PyObject* to_python(double value) { return PyFloat_FromDouble(value); }
PyObject* to_python(bool value) { return PyBool_FromLong(value ? 1 : 0); }
PyObject* to_python(CoolProp::phases phase) { return Py_NewRef(PyTuple_GET_ITEM(phase_members, phase)); }

template <class Result, class... Arguments>
std::tuple<Arguments...> arguments_of(Result (AbstractState::*)(Arguments...));
template <class Result, class... Arguments>
std::tuple<Arguments...> arguments_of(Result (AbstractState::*)(Arguments...) const);

/// A METH_FASTCALL method, which the interpreter calls with no tuple of arguments and no bound-method object.
template <auto Method>
PyObject* call(PyObject* self, PyObject* const* given, Py_ssize_t count) {
    decltype(arguments_of(Method)) arguments;
    constexpr Py_ssize_t expected = std::tuple_size_v<decltype(arguments)>;
    AbstractState& state = *reinterpret_cast<StateObject*>(self)->state;
    const bool loaded =
        count == expected && std::apply([&](auto&... each) { return (load(*given++, each) && ...); }, arguments);
    if (!loaded) {
        if (count != expected)
            PyErr_Format(PyExc_TypeError, "This method takes %zd arguments, not %zd", expected, count);
        return nullptr;
    }
    return guarded([&] {
        const auto invoke = [&](auto... each) { return (state.*Method)(each...); };
        if constexpr (std::is_void_v<decltype(std::apply(invoke, arguments))>) {
            std::apply(invoke, arguments);
            return Py_NewRef(Py_None);
        } else {
            return to_python(std::apply(invoke, arguments));
        }
    });
}

/// An update that fails on its arguments' types must not leave the last state readable either.
PyObject* update(PyObject* self, PyObject* const* given, Py_ssize_t count) {
    reinterpret_cast<StateObject*>(self)->state->clear();
    return call<&AbstractState::update>(self, given, count);
}

PyMethodDef method(const char* name, PyObject* (*function)(PyObject*, PyObject* const*, Py_ssize_t), const char* doc) {
    return {name, reinterpret_cast<PyCFunction>(reinterpret_cast<void (*)()>(function)), METH_FASTCALL, doc};
}

#define METHOD(name, arguments, doc) \
    method(#name, call<&AbstractState::name>, #name "($self, " arguments "/)\n--\n\n" doc)
#define GETTER(name, doc) METHOD(name, "", doc)
#define EXCESS(name, unit) GETTER(name##_excess, unit ". What mixing adds to an ideal solution; 0 for one fluid.")
#define ALPHA(name) GETTER(name, "The reduced Helmholtz energy, ideal (0) or residual (r), or its derivative.")

PyMethodDef methods[] = {
    method("update", update,
           "update($self, pair, value1, value2, /)\n--\n\nSet the state from two SI values, in the order of the pair's "
           "name."),
    METHOD(update_QT_pure_superanc, "Q, T, ", "The same as update(QT_INPUTS, Q, T)."),
    METHOD(specify_phase, "phase, ", "Have updates ignore the dome, so that they reach metastable states."),
    GETTER(unspecify_phase, "Undo specify_phase."),
    GETTER(clear, "Forget the state."),
    METHOD(keyed_output, "key, ", "Any output, by its constant."),
    METHOD(trivial_keyed_output, "key, ", "A constant of the fluid, which needs no state."),
    METHOD(get_fluid_constant, "component, key, ", "A constant of one component, counted from 0."),
    METHOD(saturated_liquid_keyed_output, "key, ", "An output of a two-phase state's liquid."),
    METHOD(saturated_vapor_keyed_output, "key, ", "An output of a two-phase state's vapour."),
    METHOD(first_partial_deriv, "of, wrt, constant, ", "A single-phase derivative."),
    METHOD(second_partial_deriv, "of, wrt1, constant1, wrt2, constant2, ", "A single-phase second derivative."),
    METHOD(first_saturation_deriv, "of, wrt, ", "A derivative at constant Q."),
    METHOD(second_saturation_deriv, "of, wrt1, wrt2, ", "A second derivative at constant Q."),
    METHOD(first_equilibrium_deriv, "of, wrt, constant, ",
           "first_partial_deriv in a single phase, and first_two_phase_deriv in the dome."),
    METHOD(first_two_phase_deriv, "of, wrt, constant, ", "A derivative of two phases in equilibrium."),
    METHOD(second_two_phase_deriv, "of, wrt1, constant1, wrt2, constant2, ", "A second derivative of two phases."),
    METHOD(first_two_phase_deriv_splined, "of, wrt, constant, x_end, ",
           "The density's derivative in h or p, smoothed from the liquid to Q = x_end."),
    METHOD(melting_line, "wanted, given, value, ", "T from p or p from T on the melting line, or one of its limits."),
    METHOD(saturation_ancillary, "wanted, Q, given, value, ", "An output on the bubble (Q = 0) or dew (Q = 1) line."),
    METHOD(fugacity, "component, ", "Pa. Components count from 0."),
    METHOD(fugacity_coefficient, "component, ", "Components count from 0."),
    METHOD(chemical_potential, "component, ", "J/mol. Components count from 0."),
    // clang-format off
    GETTER(T, "K"), GETTER(p, "Pa"), GETTER(phase, "One of the iphase constants; iphase_unknown before the first update."),
    GETTER(is_extrapolated, "Whether the state lies outside the range for which its equation is published."),
    GETTER(Q, "The vapour fraction by moles; -1 in a single phase."), GETTER(Qmass, "The same by mass."),
    GETTER(rhomass, "kg/m3"), GETTER(rhomolar, "mol/m3"),
    GETTER(hmass, "J/kg"), GETTER(hmolar, "J/mol"), GETTER(umass, "J/kg"), GETTER(umolar, "J/mol"),
    GETTER(smass, "J/(kg K)"), GETTER(smolar, "J/(mol K)"),
    GETTER(cpmass, "J/(kg K)"), GETTER(cpmolar, "J/(mol K)"), GETTER(cvmass, "J/(kg K)"), GETTER(cvmolar, "J/(mol K)"),
    GETTER(cp0mass, "J/(kg K), of the ideal gas"), GETTER(cp0molar, "J/(mol K), of the ideal gas"),
    GETTER(gibbsmass, "J/kg"), GETTER(gibbsmolar, "J/mol"),
    GETTER(helmholtzmass, "J/kg"), GETTER(helmholtzmolar, "J/mol"),
    GETTER(hmolar_residual, "J/mol"), GETTER(smolar_residual, "J/(mol K)"), GETTER(gibbsmolar_residual, "J/mol"),
    EXCESS(hmolar, "J/mol"), EXCESS(smolar, "J/(mol K)"), EXCESS(umolar, "J/mol"), EXCESS(volumemolar, "m3/mol"),
    EXCESS(hmass, "J/kg"), EXCESS(smass, "J/(kg K)"), EXCESS(umass, "J/kg"), EXCESS(volumemass, "m3/kg"),
    EXCESS(gibbsmolar, "J/mol"), EXCESS(helmholtzmolar, "J/mol"),
    EXCESS(gibbsmass, "J/kg"), EXCESS(helmholtzmass, "J/kg"),
    GETTER(hmass_idealgas, "J/kg"), GETTER(smass_idealgas, "J/(kg K)"), GETTER(umass_idealgas, "J/kg"),
    GETTER(hmolar_idealgas, "J/mol"), GETTER(smolar_idealgas, "J/(mol K)"), GETTER(umolar_idealgas, "J/mol"),
    GETTER(speed_sound, "m/s"), GETTER(speed_sound_equilibrium, "m/s"),
    GETTER(viscosity, "Pa s"), GETTER(conductivity, "W/(m K)"),
    GETTER(surface_tension, "N/m, of a two-phase state"), GETTER(Prandtl, "cp * viscosity / conductivity"),
    GETTER(isothermal_compressibility, "1/Pa"), GETTER(isobaric_expansion_coefficient, "1/K"),
    GETTER(isentropic_expansion_coefficient, "rho * w**2 / p"),
    GETTER(fundamental_derivative_of_gas_dynamics, "1 + rho/w * dw/drho at constant s"),
    GETTER(compressibility_factor, "p / (rho * R * T)"), GETTER(PIP, "The phase identification parameter."),
    GETTER(Bvirial, "m3/mol"), GETTER(Cvirial, "m6/mol2"),
    GETTER(dBvirial_dT, "m3/(mol K)"), GETTER(dCvirial_dT, "m6/(mol2 K)"),
    GETTER(tau, "T_reducing / T"), GETTER(delta, "rho / rho_reducing"),
    GETTER(neff, "The effective exponent of the molecules' repulsion."),
    ALPHA(alpha0), ALPHA(dalpha0_dDelta), ALPHA(dalpha0_dTau),
    ALPHA(d2alpha0_dDelta2), ALPHA(d2alpha0_dDelta_dTau), ALPHA(d2alpha0_dTau2),
    ALPHA(d3alpha0_dDelta3), ALPHA(d3alpha0_dDelta2_dTau), ALPHA(d3alpha0_dDelta_dTau2), ALPHA(d3alpha0_dTau3),
    ALPHA(alphar), ALPHA(dalphar_dDelta), ALPHA(dalphar_dTau),
    ALPHA(d2alphar_dDelta2), ALPHA(d2alphar_dDelta_dTau), ALPHA(d2alphar_dTau2),
    ALPHA(d3alphar_dDelta3), ALPHA(d3alphar_dDelta2_dTau), ALPHA(d3alphar_dDelta_dTau2), ALPHA(d3alphar_dTau3),
    ALPHA(d4alphar_dDelta4), ALPHA(d4alphar_dDelta3_dTau), ALPHA(d4alphar_dDelta2_dTau2),
    ALPHA(d4alphar_dDelta_dTau3), ALPHA(d4alphar_dTau4),
    GETTER(molar_mass, "kg/mol"), GETTER(gas_constant, "J/(mol K), the equation's own"),
    GETTER(acentric_factor, "Pitzer's acentric factor."), GETTER(dipole_moment, "C m"),
    GETTER(T_critical, "K"), GETTER(p_critical, "Pa"),
    GETTER(rhomass_critical, "kg/m3"), GETTER(rhomolar_critical, "mol/m3"),
    GETTER(T_reducing, "K"), GETTER(rhomass_reducing, "kg/m3"), GETTER(rhomolar_reducing, "mol/m3"),
    GETTER(Ttriple, "K"), GETTER(p_triple, "Pa"), GETTER(Tmin, "K"), GETTER(Tmax, "K"), GETTER(pmax, "Pa"),
    GETTER(has_melting_line, "Whether melting_line answers."),
    GETTER(available_in_high_level, "Whether PropsSI takes this backend."),
    GETTER(using_mole_fractions, "True"), GETTER(using_mass_fractions, "False"), GETTER(using_volu_fractions, "False"),
    // clang-format on
    {nullptr, nullptr, 0, nullptr}};

/// A str as it is; anything else as JSON.
PyObject* options_text(PyObject* options) {
    if (options == Py_None) return PyUnicode_FromString("");
    if (PyUnicode_Check(options)) return Py_NewRef(options);
    if (!has_no_units(options)) return nullptr;
    PyObject* json = PyImport_ImportModule("json");
    PyObject* text = json != nullptr ? PyObject_CallMethod(json, "dumps", "(O)", options) : nullptr;
    Py_XDECREF(json);
    return text;
}

PyObject* construct(PyTypeObject* type, PyObject* arguments, PyObject* keywords) {
    static const char* names[] = {"backend", "fluid", "options", nullptr};
    const char *backend = nullptr, *fluid = nullptr, *json = nullptr;
    PyObject* options = Py_None;
    if (PyArg_ParseTupleAndKeywords(arguments, keywords, "ss|O:AbstractState", const_cast<char**>(names), &backend,
                                    &fluid, &options) == 0)
        return nullptr;
    PyObject* text = options_text(options);
    PyObject* result = nullptr;
    if (text != nullptr && PyArg_Parse(text, "s", &json) != 0)
        result = guarded([&] {
            return wrap_state(type, std::unique_ptr<AbstractState>(AbstractState::factory(backend, fluid, json)));
        });
    Py_XDECREF(text);
    return result;
}

/// All is done in __new__, so a subclass may call this or not.
int initialise(PyObject* /*self*/, PyObject* /*arguments*/, PyObject* /*keywords*/) { return 0; }

void destroy(PyObject* self) {
    PyTypeObject* type = Py_TYPE(self);
    delete reinterpret_cast<StateObject*>(self)->state;
    type->tp_free(self);
    Py_DECREF(type);
}

constexpr const char* type_doc =
    "AbstractState(backend, fluid, options=None)\n--\n\n"
    "One state of a fluid or a mixture, in SI units.\n\n"
    "The backend is 'HEOS', 'IF97', 'REFPROP', or a table over one of them, such as 'SVDSBTL&HEOS'.\n"
    "HEOS also takes a mixture: 'R454B.mix', 'R32[0.7]&R125[0.3]' in mole fractions, or 'R32&R125'.\n"
    "The options are a dict, JSON text, or '@' and the path of a JSON file.";

}  // namespace

bool load_int(PyObject* object, int& value) {
    int overflow = 0;
    const long number = PyLong_AsLongAndOverflow(object, &overflow);
    if (number == -1 && PyErr_Occurred() != nullptr) return false;
    if (overflow != 0 || number < INT_MIN || number > INT_MAX) {
        PyErr_SetString(PyExc_ValueError, "The integer is too large to be one of the constants");
        return false;
    }
    value = static_cast<int>(number);
    return true;
}

PyTypeObject* make_state_type(PyObject* phases) {
    PyType_Slot slots[] = {
        {Py_tp_new, reinterpret_cast<void*>(construct)},   {Py_tp_init, reinterpret_cast<void*>(initialise)},
        {Py_tp_dealloc, reinterpret_cast<void*>(destroy)}, {Py_tp_methods, methods},
        {Py_tp_doc, const_cast<char*>(type_doc)},          {0, nullptr}};
    PyType_Spec spec{"svdsbtl.CoolProp.AbstractState", sizeof(StateObject), 0, Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE,
                     slots};
    phase_members = Py_NewRef(phases);
    return state_type = reinterpret_cast<PyTypeObject*>(PyType_FromSpec(&spec));
}

PyObject* wrap_state(PyTypeObject* type, std::unique_ptr<AbstractState> state) {
    if (PyType_IsSubtype(type, state_type) == 0)
        return PyErr_Format(PyExc_TypeError, "%s is not a subclass of AbstractState", type->tp_name);
    PyObject* object = type->tp_alloc(type, 0);
    if (object != nullptr) reinterpret_cast<StateObject*>(object)->state = state.release();
    return object;
}

AbstractState* state_of(PyObject* object) {
    return PyObject_TypeCheck(object, state_type) ? reinterpret_cast<StateObject*>(object)->state : nullptr;
}

}  // namespace svdsbtl_python
