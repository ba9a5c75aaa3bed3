// The AbstractState type, on the bare C API: pybind11's dispatch costs more than a table lookup, and its classes cannot
// be subclassed without calling __init__, as TESPy does.
#pragma once
#include <Python.h>

#include <memory>

#include "CoolProp/AbstractState.h"

namespace svdsbtl_python {

struct StateObject {
    PyObject base;
    CoolProp::AbstractState* state;  ///< owned, and never null
};

/// Makes the type, with the methods that take and give only numbers. Null on failure.
/// @param phases  a tuple of what phase() returns for each value
PyTypeObject* make_state_type(PyObject* phases);

/// A new instance of `type`, which is that type or a subclass. Null on failure.
PyObject* wrap_state(PyTypeObject* type, std::unique_ptr<CoolProp::AbstractState> state);

/// Null if `object` is not an AbstractState.
CoolProp::AbstractState* state_of(PyObject* object);

/// An int, an enumeration's member or anything with __index__. False, with the exception set, for anything else.
bool load_int(PyObject* object, int& value);

}  // namespace svdsbtl_python
