#include "Support/Text/Json.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>
#include <system_error>

#include "CoolProp/detail/Errors.h"
#include "Support/Text/Text.h"

namespace CoolProp::detail {

struct Json::Node {
    Kind kind = Kind::null;
    double number = 0;
    std::string string;
    std::size_t parent = 0;
    std::string key;                    ///< if the parent is an object
    std::vector<std::size_t> children;  ///< an object's are sorted by key
};

struct Json::Document {
    std::string origin;
    std::vector<Node> nodes;  ///< the root first
};

namespace {

constexpr const char* kind_names[] = {"null", "true or false", "a number", "a string", "an array", "an object"};

std::string abridged(std::string value) {
    std::size_t length = 60;
    if (value.size() <= length) return value;
    while (length > 0 && (static_cast<unsigned char>(value[length]) & 0xc0U) == 0x80U) --length;
    return value.substr(0, length) + "...";
}

void append_utf8(std::string& out, unsigned code) {
    constexpr unsigned lead[] = {0, 0xc0, 0xe0, 0xf0};
    const int extra = static_cast<int>(code >= 0x80) + static_cast<int>(code >= 0x800) + (code >= 0x10000 ? 1 : 0);
    out += static_cast<char>(lead[extra] | (code >> (6 * extra)));
    for (int k = extra - 1; k >= 0; --k) out += static_cast<char>(0x80U | ((code >> (6 * k)) & 0x3fU));
}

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

[[noreturn]] void fail_at(std::string_view source, std::size_t offset, std::string_view origin, std::string_view why) {
    std::size_t line = 1, column = 1;
    for (const char byte : source.substr(0, offset)) {
        if (byte == '\n') {
            ++line;
            column = 1;
        } else if ((static_cast<unsigned char>(byte) & 0xc0U) != 0x80U) {
            ++column;
        }
    }
    throw ValueError(text("{}: malformed JSON at line {}, column {}: {}", origin, line, column, why));
}

/// The usual cause of one of the parser's complaints, or nothing.
const char* advice_for(std::string_view complaint) {
    constexpr std::pair<std::string_view, const char*> causes[] = {
        {"invalid literal", ". JSON has no comments, NaN or Infinity, and its words need double quotes"},
        {"ill-formed UTF-8", ". Save the file as UTF-8"},
        {"unexpected '}'; expected string", ". JSON has no comma before a closing brace"}};
    for (const auto& [sign, advice] : causes)
        if (complaint.find(sign) != std::string_view::npos) return advice;
    return "";
}

[[noreturn]] void fail_too_long(std::string_view origin) {
    throw ValueError(text("{}: the text is longer than the limit of {} bytes", origin, max_json_bytes));
}

}  // namespace

/// Receives nlohmann's SAX events. That parser does not recurse, so the depth is checked before any stack is used.
class Json::Builder {
  public:
    Builder(std::string_view source, std::string_view origin) : source_(source) { document_->origin = origin; }
    [[nodiscard]] Json at(std::size_t index) const { return {document_, index}; }

    bool null() { return add(Kind::null); }
    bool boolean(bool value) { return add(Kind::boolean, value ? 1 : 0); }
    bool number_integer(std::int64_t value) { return add(Kind::number, static_cast<double>(value)); }
    bool number_unsigned(std::uint64_t value) { return add(Kind::number, static_cast<double>(value)); }
    bool number_float(double value, const std::string& /*digits*/) { return add(Kind::number, value); }
    bool string(std::string& value) { return add(Kind::string, 0, std::move(value)); }
    static bool binary(nlohmann::json::binary_t& /*value*/) { return false; }
    bool start_array(std::size_t /*size*/) { return open(Kind::array); }
    bool start_object(std::size_t /*size*/) { return open(Kind::object); }
    bool key(std::string& value) {
        key_ = std::move(value);
        return true;
    }
    bool end_array() {
        open_.pop_back();
        return true;
    }
    bool end_object() {
        std::vector<Node>& nodes = document_->nodes;
        std::vector<std::size_t>& members = nodes[open_.back()].children;
        std::sort(members.begin(), members.end(), [&](auto a, auto b) { return nodes[a].key < nodes[b].key; });
        const auto twin = std::adjacent_find(members.begin(), members.end(),
                                             [&](auto a, auto b) { return nodes[a].key == nodes[b].key; });
        if (twin != members.end()) at(*twin).fail("is given twice");
        return end_array();
    }
    bool parse_error(std::size_t position, const std::string& /*token*/, const std::exception& error) {
        // The library's message starts with its own position, and quotes input that may be long or not UTF-8.
        std::string_view why = error.what();
        const std::size_t dash = why.find(" - ");
        why.remove_prefix(dash != std::string_view::npos ? dash + 3 : why.find("] ") + 2);
        why = why.substr(0, why.find("; last read"));
        fail_at(source_, position - 1, document_->origin, abridged(std::string(why)) + advice_for(why));
    }

  private:
    bool add(Kind kind, double number = 0, std::string string = {}) {
        std::vector<Node>& nodes = document_->nodes;
        if (nodes.size() == max_json_values)
            throw ValueError(text("{}: more than the limit of {} values", document_->origin, max_json_values));
        if (!open_.empty()) nodes[open_.back()].children.push_back(nodes.size());
        nodes.push_back(
            {kind, number, std::move(string), open_.empty() ? 0 : open_.back(), std::exchange(key_, {}), {}});
        return true;
    }
    bool open(Kind kind) {
        if (open_.size() == max_json_depth)
            throw ValueError(text("{}: nested deeper than the limit of {} levels", document_->origin, max_json_depth));
        add(kind);
        open_.push_back(document_->nodes.size() - 1);
        return true;
    }

    std::string_view source_;
    std::shared_ptr<Document> document_ = std::make_shared<Document>();
    std::vector<std::size_t> open_;
    std::string key_;
};

Json Json::parse(std::string_view bytes, std::string_view origin) {
    if (bytes.size() > max_json_bytes) fail_too_long(origin);
    const std::string source = decode_text(bytes, origin);
    // The parser would take a NUL for the end of the text, and ignore the rest.
    if (const std::size_t nul = source.find('\0'); nul != std::string::npos)
        fail_at(source, nul, origin, "a NUL character");
    Builder builder(source, origin);
    using Input = decltype(nlohmann::detail::input_adapter(source));
    // Not json::sax_parse, which would also compile the readers of five binary formats.
    nlohmann::detail::parser<nlohmann::json, Input>(nlohmann::detail::input_adapter(source)).sax_parse(&builder, true);
    return builder.at(0);
}

const Json::Node& Json::node() const noexcept { return document_->nodes[index_]; }
Json::Kind Json::kind() const noexcept { return node().kind; }

const Json::Node& Json::require(Kind wanted) const {
    if (kind() != wanted) fail(text("must be {}, not {}", kind_names[static_cast<int>(wanted)], abridged(dump())));
    return node();
}

bool Json::as_bool() const { return require(Kind::boolean).number != 0; }
double Json::as_number() const { return require(Kind::number).number; }
const std::string& Json::as_string() const { return require(Kind::string).string; }

int Json::as_integer(int low, int high) const {
    const double value = as_number();
    if (value != std::floor(value) || value < low || value > high)
        fail(text("must be a whole number from {} to {}, not {}", low, high, value));
    return static_cast<int>(value);
}

std::vector<double> Json::as_numbers() const {
    std::vector<double> numbers;
    for (const Json& item : items()) numbers.push_back(item.as_number());
    return numbers;
}

std::size_t Json::size() const { return (is_object() ? node() : require(Kind::array)).children.size(); }

std::vector<Json> Json::items() const {
    std::vector<Json> found;
    for (const std::size_t child : require(Kind::array).children) found.push_back({document_, child});
    return found;
}

Json Json::operator[](std::size_t index) const {
    const auto& children = require(Kind::array).children;
    if (index >= children.size()) fail(text("must have at least {} items, not {}", index + 1, children.size()));
    return {document_, children[index]};
}

std::vector<std::string> Json::keys() const {
    std::vector<std::string> found;
    for (const std::size_t child : require(Kind::object).children) found.push_back(document_->nodes[child].key);
    return found;
}

std::optional<Json> Json::find(std::string_view key) const {
    for (const std::size_t child : require(Kind::object).children)
        if (document_->nodes[child].key == key) return Json(document_, child);
    return std::nullopt;
}

Json Json::operator[](std::string_view key) const {
    if (auto member = find(key)) return *std::move(member);
    fail(text("lacks the key \"{}\"", key));
}

double Json::number_or(std::string_view key, double fallback) const {
    const auto member = find(key);
    return member ? member->as_number() : fallback;
}

void Json::allow_only(std::initializer_list<std::string_view> known) const {
    for (const std::size_t child : require(Kind::object).children) {
        if (std::find(known.begin(), known.end(), document_->nodes[child].key) != known.end()) continue;
        std::string list;
        for (const std::string_view key : known) list.append(list.empty() ? "" : ", ").append(key);
        Json(document_, child).fail(list.empty() ? "is an unknown key" : "is an unknown key; the keys are " + list);
    }
}

std::string Json::path() const {
    if (index_ == 0) return {};
    const Json parent(document_, node().parent);
    const std::string above = parent.path();
    if (parent.is_object()) return above + (above.empty() ? "" : ".") + abridged(node().key);
    const auto& siblings = parent.node().children;
    return text("{}[{}]", above, std::find(siblings.begin(), siblings.end(), index_) - siblings.begin());
}

void Json::fail(std::string_view complaint) const {
    throw ValueError(text("{}: {} {}", document_->origin, index_ == 0 ? "the top level" : path(), complaint));
}

std::string Json::dump() const {
    if (is_null()) return "null";
    if (is_bool()) return as_bool() ? "true" : "false";
    if (is_number()) return text("{}", node().number + 0.0);  // -0 would read back as 0
    if (is_string()) return json_quote(node().string);
    std::string out = is_object() ? "{" : "[";
    for (const std::size_t child : node().children) {
        if (out.size() > 1) out += ',';
        if (is_object()) out += json_quote(document_->nodes[child].key) + ':';
        out += Json(document_, child).dump();
    }
    return out + (is_object() ? '}' : ']');
}

std::string json_quote(std::string_view value) {
    std::string out = "\"";
    for (const char byte : value) {
        if (static_cast<unsigned char>(byte) < 0x20) {
            out += text("\\u{:04x}", static_cast<int>(byte));
            continue;
        }
        if (byte == '"' || byte == '\\') out += '\\';
        out += byte;
    }
    return out + '"';
}

std::string decode_text(std::string_view bytes, std::string_view origin) {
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
    std::ifstream file(std::filesystem::u8path(utf8_path), std::ios::binary);
    std::string bytes;
    std::array<char, 16384> block{};
    while (file) {
        file.read(block.data(), block.size());
        bytes.append(block.data(), static_cast<std::size_t>(file.gcount()));
        if (bytes.size() > max_json_bytes) fail_too_long(utf8_path);
    }
    if (!file.eof() || file.bad()) throw unreadable(std::generic_category().message(errno));
    return decode_text(bytes, utf8_path);
}

}  // namespace CoolProp::detail
