// How the library's errors, warnings and long work meet the interpreter.
#pragma once
#include <Python.h>

#include <exception>

#include "Interface/Bindings.h"

namespace svdsbtl_python {

namespace library = CoolProp::detail::bindings;

/// Lets long work release the GIL, and lets Ctrl-C stop it on this thread.
void install_hooks(unsigned long main_thread);

/// Sets the Python exception for `error`: ValueError for all of the library's own. Returns null.
PyObject* raise(const std::exception& error);

/// Hands the library's unread warnings to Python's warnings module. False if that raised an exception.
bool emit_warnings();

/// False, with a TypeError set, if `object` is or holds a quantity with units. See _units.py.
bool has_no_units(PyObject* object);

/// A real number without units. False, with the exception set, for anything else.
inline bool load_double(PyObject* object, double& value) {
    // The built-in subclasses of float, such as NumPy's float64, are plain numbers. One written in Python may not be.
    if (PyFloat_CheckExact(object) ||
        (PyFloat_Check(object) && !PyType_HasFeature(Py_TYPE(object), Py_TPFLAGS_HEAPTYPE))) {
        value = PyFloat_AS_DOUBLE(object);
        return true;
    }
    if (!PyLong_CheckExact(object) && !has_no_units(object)) return false;
    value = PyFloat_AsDouble(object);
    return value != -1 || PyErr_Occurred() == nullptr;
}

/// Runs `action`, which returns a new reference or null, and turns what it throws into a Python exception.
template <class Action>
PyObject* guarded(Action&& action) {
    PyObject* result = nullptr;
    try {
        result = action();
    } catch (const std::exception& error) {
        return raise(error);
    } catch (const library::Interrupted&) {
        return nullptr;  // the signal handler's exception is set already
    }
    if (library::has_warning() && result != nullptr && !emit_warnings()) Py_CLEAR(result);
    return result;
}

}  // namespace svdsbtl_python
