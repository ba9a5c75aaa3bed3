// What the functions of svdsbtl/svdsbtl.h share: error codes, the opaque state, and results of unknown length.
#pragma once
#include <cstddef>
#include <string_view>
#include <vector>

#include "CoolProp/AbstractState.h"
#include "Interface/C/Guards.h"
#include "svdsbtl/svdsbtl.h"

namespace CoolProp::detail::c_api {

/// See SVDSBTL_ERROR_NO_SOURCE.
struct NoSource : ValueError {
    using ValueError::ValueError;
};

/// Keeps the message of the exception that is being handled for svdsbtl_last_error, and gives its svdsbtl_error.
int record_exception() noexcept;

/// The svdsbtl_error of `action`.
template <class Action>
int coded(const Action& action) noexcept {
    try {
        action();
        return SVDSBTL_OK;
    } catch (...) {
        return record_exception();
    }
}

/// The same for an action that gives a number, which goes to `value`.
template <class Action>
int number(double* value, const Action& action) noexcept {
    return coded([&] {
        *required(value, "value") = sbtl::not_a_number;
        *value = action();
    });
}

// An svdsbtl_state is an AbstractState under a name that C can use. Unlike a handle, it costs no search and no lock.

inline AbstractState& unwrap(svdsbtl_state* state) {
    return *reinterpret_cast<AbstractState*>(required(state, "state"));
}
inline const AbstractState& unwrap(const svdsbtl_state* state) { return unwrap(const_cast<svdsbtl_state*>(state)); }

/// Any int is a value of the enumeration, and AbstractState refuses one that is no key.
inline parameters as_key(int key) noexcept { return static_cast<parameters>(key); }

inline bool is_vapour(int side) {
    if (side != SVDSBTL_LIQUID && side != SVDSBTL_VAPOUR)
        throw ValueError(text("The side is {}, but must be SVDSBTL_LIQUID (0) or SVDSBTL_VAPOUR (1).", side));
    return side == SVDSBTL_VAPOUR;
}

/// A size that was a negative number in the caller is negative again, and so is refused.
inline std::ptrdiff_t signed_size(std::size_t size) noexcept { return static_cast<std::ptrdiff_t>(size); }

/// The caller's place for a result of unknown length.
template <class T>
struct Destination {
    T* buffer;
    std::size_t room;
    std::size_t* count;

    void take(const std::vector<T>& values, const char* what) const {
        if (wants(values.size())) write_values(values, buffer, signed_size(room), what);
    }
    void take(std::string_view words) const {
        if (wants(words.size() + 1)) write_text(words, buffer, signed_size(room));
    }

  private:
    /// False if the caller has asked only for the size.
    [[nodiscard]] bool wants(std::size_t needed) const noexcept {
        if (count != nullptr) *count = needed;
        return buffer != nullptr || room != 0;
    }
};

}  // namespace CoolProp::detail::c_api
