#include "Interface/C/Guards.h"

namespace CoolProp::detail::c_api {

void Report::take_exception() const noexcept {
    try {
        const char* kind = "Error: ";
        std::string reason = "An unknown exception was thrown.";
        bool ours = false;
        try {
            throw;
        } catch (const CoolPropBaseError& error) {
            if (error.code() == CoolPropBaseError::eHandle) kind = "HandleError: ";
            reason = error.what();
            ours = true;
        } catch (const std::exception& error) {
            reason = error.what();
        } catch (...) {
            // The reason stays unknown.
        }
        const bool written = try_write(kind + reason, message, length);
        if (!written || code == nullptr) set_error_string(reason);
        set(!ours ? foreign_failure : written ? failure : message_too_long);
    } catch (...) {
        set(foreign_failure);  // There is no memory even for the message.
    }
}

}  // namespace CoolProp::detail::c_api
