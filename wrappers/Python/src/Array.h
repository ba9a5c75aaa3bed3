// A caller's array, used in place or refused. A converted copy would swallow the results.
#pragma once
#include <pybind11/pybind11.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <type_traits>

#include "Host.h"

namespace svdsbtl_python {

/// T is double or int, and const if the array is only read.
template <class T>
class Array {
  public:
    Array(pybind11::handle object, const char* name) : name_(name) {
        using library::text;
        constexpr bool real = std::is_floating_point_v<T>;
        constexpr const char* dtype = real ? "float64" : "int32";
        if (!has_no_units(object.ptr())) throw pybind11::error_already_set();
        if (PyObject_GetBuffer(object.ptr(), &view_, PyBUF_RECORDS_RO) != 0) {
            PyErr_Clear();
            throw pybind11::type_error(
                text("{} must be a NumPy array of {}, not {}", name, dtype, Py_TYPE(object.ptr())->tp_name));
        }
        std::string_view code = view_.format != nullptr ? view_.format : "B";
        if (code.size() == 2 && (code[0] == '@' || code[0] == '=' || code[0] == (PY_LITTLE_ENDIAN ? '<' : '>')))
            code.remove_prefix(1);
        if (view_.itemsize != sizeof(T) || !(real ? code == "d" : code == "i" || code == "l")) {
            const std::string found = pybind11::str(
                pybind11::getattr(object, "dtype", pybind11::str(view_.format != nullptr ? view_.format : "B")));
            throw pybind11::type_error(
                text("{} must have the dtype {}, not {}. It is never converted", name, dtype, found));
        }
        const bool aligned = view_.len == 0 || reinterpret_cast<std::uintptr_t>(view_.buf) % alignof(T) == 0;
        if (PyBuffer_IsContiguous(&view_, 'C') == 0 || !aligned)
            throw pybind11::value_error(text("{} must be C-contiguous and aligned. It is never copied", name));
        if (!std::is_const_v<T> && view_.readonly != 0) throw pybind11::value_error(text("{} is read-only", name));
    }

    [[nodiscard]] T* data() const noexcept { return static_cast<T*>(view_.buf); }
    [[nodiscard]] std::size_t size() const noexcept { return view_.len / sizeof(T); }
    [[nodiscard]] int dimensions() const noexcept { return view_.ndim; }
    [[nodiscard]] std::size_t rows() const noexcept { return view_.ndim == 0 ? 1 : view_.shape[0]; }

    void require_shape(std::initializer_list<std::size_t> shape) const {
        const auto same = [](std::size_t wanted, Py_ssize_t found) {
            return wanted == static_cast<std::size_t>(found);
        };
        if (std::equal(shape.begin(), shape.end(), view_.shape, view_.shape + view_.ndim, same)) return;
        throw pybind11::value_error(library::text("{} must have the shape {}, not {}", name_,
                                                  describe(shape.begin(), shape.size()),
                                                  describe(view_.shape, view_.ndim)));
    }

  private:
    template <class Extent>
    static std::string describe(const Extent* extents, std::size_t count) {
        std::string shape = "(";
        for (std::size_t axis = 0; axis < count; ++axis)
            shape += (axis == 0 ? "" : ", ") + std::to_string(extents[axis]);
        return shape + (count == 1 ? ",)" : ")");
    }

    /// A member, so that it is released when the constructor throws too.
    struct View : Py_buffer {
        View() : Py_buffer() {}
        View(const View&) = delete;
        View& operator=(const View&) = delete;
        ~View() { PyBuffer_Release(this); }
    };

    const char* name_;
    View view_;
};

}  // namespace svdsbtl_python
