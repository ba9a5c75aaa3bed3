// JSON, read-only, without a JSON library in the header. Every failure is a ValueError.
#pragma once
#include <cstddef>
#include <initializer_list>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace CoolProp::detail {

inline constexpr std::size_t max_json_bytes = std::size_t{64} << 20;
inline constexpr std::size_t max_json_values = 2'000'000;
inline constexpr std::size_t max_json_depth = 64;

/// One value of a parsed document. A copy is cheap and keeps the document alive; any thread may read it.
/// An accessor of the wrong type throws, naming the value's path.
class Json {
  public:
    enum class Kind { null, boolean, number, string, array, object };

    /// Takes UTF-8 or UTF-16, with or without a byte-order mark. Refuses duplicate keys and whatever passes the limits
    /// above. A syntax error gets its line and column.
    /// @param origin  what errors call the text: "options", or a file's name
    static Json parse(std::string_view bytes, std::string_view origin = "JSON");

    [[nodiscard]] Kind kind() const noexcept;
    [[nodiscard]] bool is_null() const noexcept { return kind() == Kind::null; }
    [[nodiscard]] bool is_bool() const noexcept { return kind() == Kind::boolean; }
    [[nodiscard]] bool is_number() const noexcept { return kind() == Kind::number; }
    [[nodiscard]] bool is_string() const noexcept { return kind() == Kind::string; }
    [[nodiscard]] bool is_array() const noexcept { return kind() == Kind::array; }
    [[nodiscard]] bool is_object() const noexcept { return kind() == Kind::object; }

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

    /// The canonical form: keys sorted, no white space, the shortest digits that read back exactly.
    [[nodiscard]] std::string dump() const;

  private:
    struct Node;
    struct Document;
    class Builder;

    Json(std::shared_ptr<const Document> document, std::size_t index) noexcept
        : document_(std::move(document)), index_(index) {}
    [[nodiscard]] const Node& node() const noexcept;
    const Node& require(Kind wanted) const;  // NOLINT(modernize-use-nodiscard): also called only to check

    std::shared_ptr<const Document> document_;
    std::size_t index_;
};

/// `value` as a JSON string, with its quotes.
std::string json_quote(std::string_view value);

/// UTF-8 with LF line ends, from UTF-8 or UTF-16 of either byte order, with or without a byte-order mark.
std::string decode_text(std::string_view bytes, std::string_view origin);

/// The decoded text of a file of at most max_json_bytes.
std::string read_text_file(const std::string& utf8_path);

}  // namespace CoolProp::detail
