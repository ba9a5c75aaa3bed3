#include "Support/Text/TextFile.h"

#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "CoolProp/detail/Errors.h"
#include "Support/System/Paths.h"
#include "Support/Text/Text.h"

namespace CoolProp::detail {
namespace {

void check_length(std::string_view bytes, std::string_view origin) {
    if (bytes.size() > max_text_bytes)
        throw ValueError(text("{}: the text is longer than the limit of {} bytes", origin, max_text_bytes));
}

/// RFC 3629, section 3.
void append_utf8(std::string& out, unsigned code) {
    constexpr unsigned lead[] = {0, 0xc0, 0xe0, 0xf0};
    const int extra = static_cast<int>(code >= 0x80) + static_cast<int>(code >= 0x800) + (code >= 0x10000 ? 1 : 0);
    out += static_cast<char>(lead[extra] | (code >> (6 * extra)));
    for (int k = extra - 1; k >= 0; --k) out += static_cast<char>(0x80U | ((code >> (6 * k)) & 0x3fU));
}

/// RFC 2781, section 2.2.
std::string from_utf16(std::string_view bytes, bool big_endian, std::string_view origin) {
    if (bytes.size() % 2 != 0) throw ValueError(text("{}: the UTF-16 text ends in the middle of a character", origin));
    const auto unit = [&](std::size_t at) -> unsigned {
        const unsigned a = static_cast<unsigned char>(bytes[at]), b = static_cast<unsigned char>(bytes[at + 1]);
        return big_endian ? a << 8U | b : b << 8U | a;
    };
    std::string out;
    for (std::size_t at = 0; at < bytes.size(); at += 2) {
        unsigned code = unit(at);
        if ((code & 0xf800U) == 0xd800U) {
            if (code >= 0xdc00 || at + 2 == bytes.size() || (unit(at + 2) & 0xfc00U) != 0xdc00U)
                throw ValueError(text("{}: the UTF-16 text has an unpaired surrogate at byte {}", origin, at));
            at += 2;
            code = 0x10000 + ((code & 0x3ffU) << 10U | (unit(at) & 0x3ffU));
        }
        append_utf8(out, code);
    }
    return out;
}

}  // namespace

std::string decode_text(std::string_view bytes, std::string_view origin) {
    check_length(bytes, origin);
    const auto starts = [bytes](std::string_view mark) { return bytes.substr(0, mark.size()) == mark; };
    std::string out;
    if (starts("\xff\xfe") || starts("\xfe\xff")) {
        out = from_utf16(bytes.substr(2), starts("\xfe"), origin);
    } else if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) {
        // JSON starts with an ASCII character, so one zero byte in the first two means UTF-16 (RFC 4627, section 3).
        out = from_utf16(bytes, bytes[0] == 0, origin);
    } else {
        out = bytes.substr(starts("\xef\xbb\xbf") ? 3 : 0);
    }
    std::size_t kept = 0;
    for (std::size_t at = 0; at < out.size(); ++at)
        if (out[at] != '\r' || out[at + 1] != '\n') out[kept++] = out[at] == '\r' ? '\n' : out[at];
    out.resize(kept);
    return out;
}

std::string read_text_file(const std::string& utf8_path) {
    const auto unreadable = [&](const std::string& why) {
        return ValueError(text("Cannot read the file \"{}\": {}", utf8_path, why));
    };
    if (utf8_path.find('\0') != std::string::npos) throw ValueError("A file name cannot hold a NUL character");
    errno = 0;
    std::ifstream file(native_path(utf8_path), std::ios::binary);
    std::string bytes;
    std::array<char, 16384> block{};
    while (file) {
        file.read(block.data(), block.size());
        bytes.append(block.data(), static_cast<std::size_t>(file.gcount()));
        check_length(bytes, utf8_path);
    }
    if (!file.eof() || file.bad()) throw unreadable(std::generic_category().message(errno));
    return decode_text(bytes, utf8_path);
}

}  // namespace CoolProp::detail
