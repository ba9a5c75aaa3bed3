#pragma once
#include <pybind11/pybind11.h>

namespace svdsbtl_python {

/// Adds what the command line needs of the library's private code: the sweep, and the code digest.
void add_check(pybind11::module_& module);

}  // namespace svdsbtl_python
