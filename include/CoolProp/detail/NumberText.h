#pragma once
#include <locale>
#include <sstream>
#include <string>

namespace CoolProp::detail {

/// A number for the messages of svd/ and region/, which can be used without linking the library. Fifteen digits at any
/// magnitude, in any locale.
inline std::string number_text(double value) {
    std::ostringstream out;
    out.imbue(std::locale::classic());
    out.precision(15);
    out << value;
    return out.str();
}

}  // namespace CoolProp::detail
