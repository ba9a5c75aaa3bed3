#include "CoolProp/StringTools.h"

#include <algorithm>
#include <cstdarg>
#include <cstdio>
#include <locale>
#include <sstream>
#include <utility>

#include "CoolProp/detail/Errors.h"
#include "Support/Text/Text.h"

std::string format(const char* pattern, ...) {
    std::va_list arguments;
    va_start(arguments, pattern);
    const int length = std::vsnprintf(nullptr, 0, pattern, arguments);
    va_end(arguments);
    std::string result(std::max(length, 0), '\0');
    va_start(arguments, pattern);
    std::vsnprintf(result.data(), result.size() + 1, pattern, arguments);
    va_end(arguments);
    return result;
}

std::vector<std::string> strsplit(const std::string& text, char delimiter) {
    std::vector<std::string> pieces;
    for (std::size_t start = 0; !text.empty() && start <= text.size(); start += pieces.back().size() + 1)
        pieces.push_back(text.substr(start, text.find(delimiter, start) - start));
    return pieces;
}

std::string strjoin(const std::vector<std::string>& pieces, const std::string& delimiter) {
    std::string joined;
    for (const std::string& piece : pieces) joined.append(&piece == pieces.data() ? "" : delimiter).append(piece);
    return joined;
}

std::string strstrip(const std::string& text) {
    constexpr const char* blanks = " \t\r\n";
    const std::size_t first = text.find_first_not_of(blanks);
    return first == std::string::npos ? std::string() : text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::string& strstrip(std::string& text) { return text = strstrip(std::as_const(text)); }

double string2double(const std::string& text) {
    std::string digits = upper(strstrip(text));
    std::replace(digits.begin(), digits.end(), 'D', 'E');
    std::istringstream stream(digits);
    stream.imbue(std::locale::classic());
    double value = 0;
    if (stream >> value && stream.eof()) return value;
    throw CoolProp::ValueError(CoolProp::detail::text("\"{}\" is not a finite number", text));
}

std::string upper(std::string text) {
    for (char& letter : text) letter = CoolProp::detail::ascii_upper(letter);
    return text;
}
