#include "Support/Text/Json.h"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "CoolProp/detail/Errors.h"
#include "Support/Text/JsonWriter.h"
#include "Support/Text/Text.h"
#include "Support/Text/TextFile.h"

namespace CoolProp::detail {

struct Json::Document {
    std::string origin;
    nlohmann::json root;
};

namespace {

using Node = nlohmann::json;

/// How much of a key or a value an error quotes: about a line.
constexpr std::size_t max_quoted_bytes = 60;

std::string abridged(std::string value) {
    std::size_t length = max_quoted_bytes;
    if (value.size() <= length) return value;
    while (length > 0 && is_utf8_continuation(value[length])) --length;
    return value.substr(0, length) + "...";
}

/// The path from `node` down to `wanted`, such as ".EOS[0].n". Only errors need it, so it is searched for and not kept.
std::optional<std::string> path_between(const Node& node, const Node& wanted) {
    if (&node == &wanted) return "";
    if (!node.is_structured()) return std::nullopt;
    for (auto child = node.begin(); child != node.end(); ++child) {
        if (const auto rest = path_between(*child, wanted))
            return (node.is_object() ? '.' + abridged(child.key()) : text("[{}]", child - node.begin())) + *rest;
    }
    return std::nullopt;
}

[[noreturn]] void fail_at(std::string_view source, std::size_t offset, std::string_view origin, std::string_view why) {
    std::size_t line = 1, column = 1;
    for (const char byte : source.substr(0, offset)) {
        if (byte == '\n') {
            ++line;
            column = 1;
        } else if (!is_utf8_continuation(byte)) {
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

}  // namespace

/// Fills a document from the events of nlohmann's SAX interface, and refuses duplicate keys and whatever passes a
/// limit as soon as it appears. That parser does not recurse, so the depth is checked before any stack is used.
class Json::Builder {
  public:
    Builder(std::string_view source, std::string_view origin) : source_(source) { document_->origin = origin; }
    [[nodiscard]] Json root() const { return {document_, document_->root}; }

    bool null() { return add(nullptr); }
    bool boolean(bool value) { return add(value); }
    bool number_integer(std::int64_t value) { return add(value); }
    bool number_unsigned(std::uint64_t value) { return add(value); }
    bool number_float(double value, const std::string& /*digits*/) {
        return is_exact_integer(value) ? add(static_cast<std::int64_t>(value)) : add(value);
    }
    bool string(std::string& value) { return add(std::move(value)); }
    static bool binary(Node::binary_t& /*value*/) { return false; }
    bool start_array(std::size_t /*size*/) { return open(Node::array()); }
    bool start_object(std::size_t /*size*/) { return open(Node::object()); }
    bool key(std::string& name) {
        const auto [member, is_new] = open_.back()->emplace(std::move(name), nullptr);
        if (!is_new) Json(document_, *member).fail("is given twice");
        latest_ = &*member;
        return true;
    }
    bool end_array() { return close(); }
    bool end_object() { return close(); }
    bool parse_error(std::size_t position, const std::string& /*token*/, const std::exception& error) {
        // The library's message starts with its own position, and quotes input that may be long or not UTF-8.
        std::string_view why = error.what();
        const std::size_t dash = why.find(" - ");
        why.remove_prefix(dash != std::string_view::npos ? dash + 3 : why.find("] ") + 2);
        why = why.substr(0, why.find("; last read"));
        fail_at(source_, position - 1, document_->origin, abridged(std::string(why)) + advice_for(why));
    }

  private:
    bool add(Node value) {
        if (++values_ > max_json_values)
            throw ValueError(text("{}: more than the limit of {} values", document_->origin, max_json_values));
        if (!open_.empty() && open_.back()->is_array()) latest_ = &open_.back()->emplace_back();
        *latest_ = std::move(value);
        return true;
    }
    bool open(Node container) {
        if (open_.size() == max_json_depth)
            throw ValueError(text("{}: nested deeper than the limit of {} levels", document_->origin, max_json_depth));
        add(std::move(container));
        open_.push_back(latest_);
        return true;
    }
    bool close() {
        open_.pop_back();
        return true;
    }

    std::string_view source_;
    std::shared_ptr<Document> document_ = std::make_shared<Document>();
    std::vector<Node*> open_;          ///< the arrays and objects that have not ended yet, the outermost first
    Node* latest_ = &document_->root;  ///< the value being read
    std::size_t values_ = 0;
};

Json Json::parse(std::string_view bytes, std::string_view origin) {
    const std::string source = decode_text(bytes, origin);
    // The parser would take a NUL for the end of the text, and ignore the rest.
    if (const std::size_t nul = source.find('\0'); nul != std::string::npos)
        fail_at(source, nul, origin, "a NUL character");
    Builder builder(source, origin);
    Node::sax_parse(source, &builder);
    return builder.root();
}

bool Json::is_null() const noexcept { return node_->is_null(); }
bool Json::is_bool() const noexcept { return node_->is_boolean(); }
bool Json::is_number() const noexcept { return node_->is_number(); }
bool Json::is_string() const noexcept { return node_->is_string(); }
bool Json::is_array() const noexcept { return node_->is_array(); }
bool Json::is_object() const noexcept { return node_->is_object(); }

const Node& Json::checked(bool is_wanted, const char* wanted) const {
    if (!is_wanted) fail(text("must be {}, not {}", wanted, abridged(dump())));
    return *node_;
}

const Node& Json::array() const { return checked(is_array(), "an array"); }
const Node& Json::object() const { return checked(is_object(), "an object"); }
bool Json::as_bool() const { return checked(is_bool(), "true or false").get<bool>(); }
double Json::as_number() const { return checked(is_number(), "a number").get<double>(); }
const std::string& Json::as_string() const { return checked(is_string(), "a string").get_ref<const std::string&>(); }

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

std::size_t Json::size() const { return (is_object() ? object() : array()).size(); }

std::vector<Json> Json::items() const {
    std::vector<Json> found;
    for (const Node& item : array()) found.push_back({document_, item});
    return found;
}

Json Json::operator[](std::size_t index) const {
    if (index >= array().size()) fail(text("must have at least {} items, not {}", index + 1, size()));
    return {document_, array()[index]};
}

std::vector<std::string> Json::keys() const {
    std::vector<std::string> found;
    for (const auto& member : object().items()) found.push_back(member.key());
    return found;
}

std::optional<Json> Json::find(std::string_view key) const {
    const auto member = object().find(std::string(key));
    if (member == node_->end()) return std::nullopt;
    return Json(document_, *member);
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
    for (const std::string& given : keys()) {
        if (std::find(known.begin(), known.end(), given) != known.end()) continue;
        std::string list;
        for (const std::string_view key : known) list.append(list.empty() ? "" : ", ").append(key);
        (*this)[given].fail(list.empty() ? "is an unknown key" : "is an unknown key; the keys are " + list);
    }
}

std::string Json::path() const {
    const std::string found = path_between(document_->root, *node_).value_or("");
    return found.substr(!found.empty() && found[0] == '.' ? 1 : 0);
}

void Json::fail(std::string_view complaint) const {
    const bool is_root = node_ == &document_->root;
    throw ValueError(text("{}: {} {}", document_->origin, is_root ? "the top level" : path(), complaint));
}

std::string Json::dump() const { return node_->dump(); }

}  // namespace CoolProp::detail
