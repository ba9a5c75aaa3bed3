#pragma once
#include <cstdint>
#include <cstring>
#include <map>
#include <string>
#include <string_view>
#include <type_traits>

namespace CoolProp::sbtl::detail {

/// Named arrays of numbers: what a cache file holds. Web/guides/cache.md gives the format.
class Record {
  public:
    static constexpr int format_version = 1;
    /// Of a file, packed or unpacked. It keeps sizes within zlib's 32 bits.
    static constexpr std::size_t max_bytes = std::size_t{1} << 30;

    template <class Vector>
    void put(const std::string& name, const Vector& values) {
        using T = typename Vector::value_type;
        Array& array = arrays_[name];
        array.type = type_name<T>();
        array.bytes.resize(values.size() * sizeof(T));
        if (!values.empty()) std::memcpy(array.bytes.data(), values.data(), array.bytes.size());
    }

    [[nodiscard]] bool has(const std::string& name) const { return arrays_.count(name) != 0; }

    /// Throws UnableToLoadError unless there is such an array, of that type.
    template <class Vector>
    [[nodiscard]] Vector get(const std::string& name) const {
        using T = typename Vector::value_type;
        const std::string& bytes = bytes_of(name, type_name<T>(), sizeof(T));
        Vector values(bytes.size() / sizeof(T));
        if (!values.empty()) std::memcpy(values.data(), bytes.data(), bytes.size());
        return values;
    }

    /// @param key  says what the arrays were made from; unpack refuses a file with another
    [[nodiscard]] std::string pack(const std::string& key) const;
    /// Throws UnableToLoadError for a damaged file, another format version or another key.
    static Record unpack(std::string_view file, const std::string& key);

  private:
    struct Array {
        std::string type, bytes;
    };

    /// As NumPy spells it, such as "<f8".
    template <class T>
    static std::string type_name() {
        static_assert(std::is_arithmetic_v<T>);
        const std::uint16_t one = 1;
        char low_byte = 0;
        std::memcpy(&low_byte, &one, 1);
        const char kind = std::is_floating_point_v<T> ? 'f' : std::is_signed_v<T> ? 'i' : 'u';
        return {low_byte != 0 ? '<' : '>', kind, static_cast<char>('0' + sizeof(T))};
    }
    [[nodiscard]] const std::string& bytes_of(const std::string& name, const std::string& type, std::size_t size) const;
    [[nodiscard]] std::uint32_t checksum() const;

    std::map<std::string, Array> arrays_;
};

/// Throws UnableToLoadError unless `sound`. For checking what a record holds before it is used as an index.
void require_sound(bool sound, const char* what);

}  // namespace CoolProp::sbtl::detail
