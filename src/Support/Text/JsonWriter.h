// Writing JSON through nlohmann::json, whose header takes seconds to compile and so stays out of this one.
#pragma once
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

namespace CoolProp::detail {

class Json;

/// A JSON value under construction. Numbers, strings and bools convert to it:
///
///     JsonValue json = JsonValue::object({{"fluid", name}, {"range", JsonValue::array({low, high})}});
///     if (prebuild) json.set("prebuild", true);
///     return json.dump();
class JsonValue {
  public:
    // NOLINTBEGIN(google-explicit-constructor): the conversions are what makes a document readable in code
    JsonValue();  ///< null
    JsonValue(bool value);
    JsonValue(std::int64_t value);
    template <class Integer, std::enable_if_t<std::is_integral_v<Integer>, int> = 0>
    JsonValue(Integer value) : JsonValue(static_cast<std::int64_t>(value)) {}
    /// A whole number is written as an integer. JSON has no NaN or infinity, so they are written as null.
    JsonValue(double value);
    /// Bytes that are not UTF-8 are written as U+FFFD.
    JsonValue(std::string_view value);
    JsonValue(const std::string& value) : JsonValue(std::string_view(value)) {}
    JsonValue(const char* value) : JsonValue(std::string_view(value)) {}
    /// A copy of a value that was parsed.
    JsonValue(const Json& value);
    // NOLINTEND(google-explicit-constructor)

    JsonValue(const JsonValue& other);
    JsonValue(JsonValue&& other) noexcept;
    JsonValue& operator=(const JsonValue& other);
    JsonValue& operator=(JsonValue&& other) noexcept;
    ~JsonValue();

    /// A number that is written with a decimal point even if it is whole, for readers that tell the two apart.
    static JsonValue real(double value);
    static JsonValue array(std::initializer_list<JsonValue> items = {});
    static JsonValue object(std::initializer_list<std::pair<std::string_view, JsonValue>> members = {});

    /// Adds an item to an array.
    JsonValue& push_back(JsonValue item);
    /// Adds a member to an object, or replaces it.
    JsonValue& set(std::string_view key, JsonValue value);
    /// True for null, and for an array or object with nothing in it.
    [[nodiscard]] bool empty() const noexcept;

    /// The text, with keys sorted and no white space. Every finite number reads back exactly.
    [[nodiscard]] std::string dump() const;

  private:
    std::unique_ptr<nlohmann::json> node_;
};

/// Whether `value` is whole, and small enough that its neighbouring integers are doubles too.
bool is_exact_integer(double value) noexcept;

}  // namespace CoolProp::detail
