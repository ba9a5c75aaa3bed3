#include "Host.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstring>
#include <new>
#include <string_view>

#include "CoolProp/Exceptions.h"

namespace svdsbtl_python {
namespace {

using Clock = std::chrono::steady_clock;

/// Taking the GIL from a busy thread costs its switch interval, 5 ms by default, so this costs at most a tenth of the
/// time.
constexpr std::chrono::milliseconds signal_check_interval{50};

/// The only thread on which Python runs signal handlers.
std::atomic<unsigned long> main_thread_id{0};
thread_local PyThreadState* released = nullptr;

void* release() {
    if (released != nullptr || Py_IsInitialized() == 0 || PyGILState_Check() == 0) return nullptr;
    return released = PyEval_SaveThread();
}

void reacquire(void* token) {
    released = nullptr;
    PyEval_RestoreThread(static_cast<PyThreadState*>(token));
}

bool interrupted() {
    if (PyThread_get_thread_ident() != main_thread_id) return false;
    if (released == nullptr) return PyGILState_Check() != 0 && PyErr_CheckSignals() != 0;
    static Clock::time_point next_check;
    if (Clock::now() < next_check) return false;
    reacquire(released);
    const bool stop = PyErr_CheckSignals() != 0;
    released = PyEval_SaveThread();
    next_check = Clock::now() + signal_check_interval;
    return stop;
}

constexpr library::HostHooks hooks{interrupted, release, reacquire};

}  // namespace

void install_hooks(unsigned long main_thread) {
    main_thread_id = main_thread;
    library::set_host_hooks(&hooks);
}

PyObject* raise(const std::exception& error) {
    if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr) return PyErr_NoMemory();
    const bool ours = dynamic_cast<const CoolProp::CoolPropBaseError*>(&error) != nullptr;
    // A message may quote input that is not UTF-8.
    if (PyObject* message = PyUnicode_DecodeUTF8(error.what(), std::strlen(error.what()), "backslashreplace")) {
        PyErr_SetObject(ours ? PyExc_ValueError : PyExc_RuntimeError, message);
        Py_DECREF(message);
    }
    return nullptr;
}

bool has_no_units(PyObject* object) {
    // NumPy's own scalars and arrays have none, and are too common to pay for a call.
    constexpr std::string_view plain[] = {"numpy.ndarray", "numpy.float32", "numpy.int64", "numpy.int32"};
    PyTypeObject* type = Py_TYPE(object);
    if (std::find(std::begin(plain), std::end(plain), type->tp_name) != std::end(plain)) return true;
    PyObject* units = PyImport_ImportModule("svdsbtl._units");
    PyObject* result = units != nullptr ? PyObject_CallMethod(units, "refuse_units", "(O)", object) : nullptr;
    const bool passed = result != nullptr;
    Py_XDECREF(result);
    Py_XDECREF(units);
    return passed;
}

bool emit_warnings() {
    const std::string unread = library::take_warning();
    return unread.empty() || PyErr_WarnFormat(PyExc_RuntimeWarning, 1, "%s", unread.c_str()) == 0;
}

}  // namespace svdsbtl_python
