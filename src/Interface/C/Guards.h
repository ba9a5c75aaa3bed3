// What stands between C callers and the library: checks of their pointers and buffers, and the end of every exception.
#pragma once
#include <algorithm>
#include <cstddef>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "CoolProp/CoolProp.h"
#include "CoolProp/Exceptions.h"
#include "Support/Text/Text.h"

namespace CoolProp::detail::c_api {

inline constexpr double failed = std::numeric_limits<double>::infinity();

/// A result does not fit the caller's buffer.
struct ShortBuffer : ValueError {
    using ValueError::ValueError;
};

[[noreturn]] void throw_null(const char* name);

template <class T>
T* required(T* pointer, const char* name) {
    if (pointer == nullptr) throw_null(name);
    return pointer;
}

/// The size of an array, which may be null only if it is empty.
inline std::size_t size_of(const void* array, std::ptrdiff_t size, const char* name) {
    if (size < 0) throw ValueError(text("The size of `{}` is {}, but cannot be negative.", name, size));
    if (size > 0) required(array, name);
    return static_cast<std::size_t>(size);
}

inline std::vector<double> values_of(const double* array, std::ptrdiff_t size, const char* name) {
    return {array, array + size_of(array, size, name)};
}

/// Writes `value` and a NUL if both fit, and otherwise an empty string if that does.
inline bool try_write(std::string_view value, char* buffer, std::ptrdiff_t length) noexcept {
    if (buffer == nullptr || length <= 0) return false;
    const bool fits = value.size() < static_cast<std::size_t>(length);
    buffer[fits ? value.copy(buffer, value.size()) : 0] = '\0';
    return fits;
}

inline void write_text(std::string_view value, char* buffer, std::ptrdiff_t length) {
    if (!try_write(value, required(buffer, "buffer"), length)) {
        throw ShortBuffer(text("The buffer has {} bytes, but the result needs {}.", length, value.size() + 1));
    }
}

inline void require_room(std::ptrdiff_t room, std::size_t needed, const char* what) {
    if (room < 0 || static_cast<std::size_t>(room) < needed)
        throw ShortBuffer(text("There is room for {} {}, but the result has {}.", room, what, needed));
}

template <class T>
void write_values(const std::vector<T>& values, T* buffer, std::ptrdiff_t room, const char* what) {
    require_room(room, values.size(), what);
    std::copy(values.begin(), values.end(), required(buffer, what));
}

/// The exception that is being handled. The pointers are valid until its handler ends.
struct Caught {
    const char* reason;
    const std::exception* error;  ///< null if it is of another type

    static Caught now() noexcept;
    template <class Error>
    [[nodiscard]] const Error* as() const noexcept {
        return dynamic_cast<const Error*>(error);
    }
};

/// Where a call wants its error. What cannot be written there goes to "errstring".
struct Report {
    /// The error codes of CoolPropLib.h.
    enum Code : long { success, failure, message_too_long, foreign_failure };

    long* code = nullptr;
    char* message = nullptr;
    long length = 0;

    void set(Code value) const noexcept {
        if (code != nullptr) *code = value;
    }
    /// Call it while an exception is being handled.
    void take_exception() const noexcept;
};

/// The result of `action`, or `fallback` if it throws.
template <class Result, class Action>
Result guarded(Result fallback, const Report& report, const Action& action) noexcept {
    try {
        report.set(Report::success);
        if (report.message != nullptr && report.length > 0) *report.message = '\0';
        return action();
    } catch (...) {
        report.take_exception();
        return fallback;
    }
}

/// 1 if `action` returns, and 0 if it throws.
template <class Action>
int attempt(const Report& report, const Action& action) noexcept {
    return guarded(0, report, [&] { return action(), 1; });
}

}  // namespace CoolProp::detail::c_api
