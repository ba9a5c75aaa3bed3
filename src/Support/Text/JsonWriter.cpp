#include "Support/Text/JsonWriter.h"

#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>

#include "Support/Text/Json.h"

namespace CoolProp::detail {

using Node = nlohmann::json;

bool is_exact_integer(double value) noexcept {
    constexpr auto limit = static_cast<double>(std::int64_t{1} << std::numeric_limits<double>::digits);
    return std::isless(std::abs(value), limit) && value == std::floor(value);
}

JsonValue::JsonValue() : node_(std::make_unique<Node>()) {}
JsonValue::JsonValue(bool value) : node_(std::make_unique<Node>(value)) {}
JsonValue::JsonValue(std::int64_t value) : node_(std::make_unique<Node>(value)) {}
JsonValue::JsonValue(double value)
    : JsonValue(is_exact_integer(value) ? JsonValue(static_cast<std::int64_t>(value)) : real(value)) {}
JsonValue::JsonValue(std::string_view value) : node_(std::make_unique<Node>(std::string(value))) {}
JsonValue::JsonValue(const Json& value) : node_(std::make_unique<Node>(*value.node_)) {}

JsonValue::JsonValue(const JsonValue& other) : node_(std::make_unique<Node>(*other.node_)) {}
JsonValue::JsonValue(JsonValue&& other) noexcept = default;
JsonValue& JsonValue::operator=(const JsonValue& other) { return *this = JsonValue(other); }
JsonValue& JsonValue::operator=(JsonValue&& other) noexcept = default;
JsonValue::~JsonValue() = default;

JsonValue JsonValue::real(double value) {
    JsonValue number;
    *number.node_ = value;
    return number;
}

JsonValue JsonValue::array(std::initializer_list<JsonValue> items) {
    JsonValue result;
    *result.node_ = Node::array();
    for (const JsonValue& item : items) result.push_back(item);
    return result;
}

JsonValue JsonValue::object(std::initializer_list<std::pair<std::string_view, JsonValue>> members) {
    JsonValue result;
    *result.node_ = Node::object();
    for (const auto& [key, value] : members) result.set(key, value);
    return result;
}

JsonValue& JsonValue::push_back(JsonValue item) {
    node_->push_back(std::move(*item.node_));
    return *this;
}

JsonValue& JsonValue::set(std::string_view key, JsonValue value) {
    (*node_)[std::string(key)] = std::move(*value.node_);
    return *this;
}

bool JsonValue::empty() const noexcept { return node_->empty(); }

std::string JsonValue::dump() const {
    constexpr int no_indentation = -1;
    return node_->dump(no_indentation, ' ', /*ensure_ascii=*/false, Node::error_handler_t::replace);
}

}  // namespace CoolProp::detail
