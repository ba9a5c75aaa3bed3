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
