// Reading JSON: a thin wrapper over nlohmann::json that adds limits, and errors that name the value at fault. Every
// failure is a ValueError. nlohmann/json.hpp takes seconds to compile, so it stays out of this header.
#pragma once
#include <cstddef>
#include <initializer_list>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace CoolProp::detail {

// These bound the memory and the stack that a wrong file can take. Its length is bounded by max_text_bytes.
inline constexpr std::size_t max_json_values = 2'000'000;
inline constexpr std::size_t max_json_depth = 64;

/// One value of a parsed document. A copy is cheap and keeps the document alive; any thread may read it.
/// An accessor of the wrong type throws, naming the value's path.
class Json {
  public:
    /// Takes UTF-8 or UTF-16, with or without a byte-order mark. Refuses duplicate keys and whatever passes the limits
    /// above. A syntax error gets its line and column.
    /// @param origin  what errors call the text: "options", or a file's name
    static Json parse(std::string_view bytes, std::string_view origin = "JSON");

    [[nodiscard]] bool is_null() const noexcept;
    [[nodiscard]] bool is_bool() const noexcept;
    [[nodiscard]] bool is_number() const noexcept;
    [[nodiscard]] bool is_string() const noexcept;
    [[nodiscard]] bool is_array() const noexcept;
    [[nodiscard]] bool is_object() const noexcept;

    [[nodiscard]] bool as_bool() const;
    [[nodiscard]] double as_number() const;  ///< always finite
    [[nodiscard]] int as_integer(int low = -2147483647, int high = 2147483647) const;
    [[nodiscard]] const std::string& as_string() const;
    [[nodiscard]] std::vector<double> as_numbers() const;

    /// The number of an array's items or of an object's members.
    [[nodiscard]] std::size_t size() const;
    [[nodiscard]] std::vector<Json> items() const;
    [[nodiscard]] Json operator[](std::size_t index) const;

    [[nodiscard]] std::vector<std::string> keys() const;  ///< sorted
    [[nodiscard]] std::optional<Json> find(std::string_view key) const;
    [[nodiscard]] bool contains(std::string_view key) const { return find(key).has_value(); }
    [[nodiscard]] Json operator[](std::string_view key) const;
    [[nodiscard]] double number_or(std::string_view key, double fallback) const;
    /// Throws if the object has any other key, naming it and listing these.
    void allow_only(std::initializer_list<std::string_view> known) const;

    /// Such as "grid.NT" or "EOS[0].alphar[2]"; empty for the root.
    [[nodiscard]] std::string path() const;
    /// Throws "<origin>: <path> <complaint>".
    [[noreturn]] void fail(std::string_view complaint) const;

    /// The canonical form: keys sorted, no white space, whole numbers as integers. It reads back exactly.
    [[nodiscard]] std::string dump() const;

  private:
    friend class JsonValue;
    struct Document;
    class Builder;

    Json(std::shared_ptr<const Document> document, const nlohmann::json& node) noexcept
        : document_(std::move(document)), node_(&node) {}
    [[nodiscard]] const nlohmann::json& checked(bool is_wanted, const char* wanted) const;
    [[nodiscard]] const nlohmann::json& array() const;
    [[nodiscard]] const nlohmann::json& object() const;

    std::shared_ptr<const Document> document_;
    const nlohmann::json* node_;
};

}  // namespace CoolProp::detail
