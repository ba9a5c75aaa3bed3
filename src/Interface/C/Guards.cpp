#include "Interface/C/Guards.h"

namespace CoolProp::detail::c_api {

void throw_null(const char* name) { throw ValueError(text("`{}` is a null pointer.", name)); }

Caught Caught::now() noexcept {
    try {
        throw;
    } catch (const std::exception& error) {
        return {error.what(), &error};
    } catch (...) {
        return {"An unknown exception was thrown.", nullptr};
    }
}

void Report::take_exception() const noexcept {
    const Caught caught = Caught::now();
    const auto* ours = caught.as<CoolPropBaseError>();
    try {
        const char* kind = ours != nullptr && ours->code() == CoolPropBaseError::eHandle ? "HandleError: " : "Error: ";
        const std::string reason = caught.reason;
        const bool written = try_write(kind + reason, message, length);
        if (!written || code == nullptr) set_error_string(reason);
        set(ours == nullptr ? foreign_failure : written ? failure : message_too_long);
    } catch (...) {
        set(foreign_failure);  // There is no memory even for the message.
    }
}

}  // namespace CoolProp::detail::c_api
