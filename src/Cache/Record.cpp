#include "Cache/Record.h"

#include <zlib.h>

#include <algorithm>
#include <memory>
#include <msgpack/adaptor/int.hpp>
#include <msgpack/adaptor/string.hpp>
#include <msgpack/object.hpp>
#include <msgpack/pack.hpp>
#include <msgpack/sbuffer.hpp>
#include <msgpack/unpack.hpp>

#include "CoolProp/detail/Errors.h"
#include "Support/Text/Text.h"

namespace CoolProp::sbtl::detail {
namespace {

// Limits on what a damaged file can make the reader allocate. A real file has under 20 arrays, a key of a few hundred
// bytes, and maps and arrays nested three deep.
constexpr std::size_t max_arrays = 1 << 14, max_string_bytes = 1 << 16, max_nesting = 4;
/// Tables hardly compress, so a file that swells more than this is not one. A small one, of empty tiles, may.
constexpr std::size_t max_swelling = 100, swelling_allowance = std::size_t{16} << 20;
/// An array is stored as its type and its bytes.
constexpr std::uint32_t items_per_array = 2;

const Bytef* as_bytes(const char* data) { return reinterpret_cast<const Bytef*>(data); }

std::string inflated(std::string_view file) {
    require_sound(file.size() <= Record::max_bytes, "it is larger than 1 GiB");
    z_stream stream{};
    if (inflateInit(&stream) != Z_OK) throw std::bad_alloc();
    const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
    stream.next_in = const_cast<Bytef*>(as_bytes(file.data()));
    stream.avail_in = static_cast<uInt>(file.size());
    const std::size_t limit = std::min(Record::max_bytes, max_swelling * file.size() + swelling_allowance);
    const std::size_t first_guess = file.size() + file.size() / 2 + 1;
    std::string plain;
    for (int status = Z_OK; status != Z_STREAM_END;) {
        require_sound(plain.size() < limit, "it unpacks to more than the limit");
        plain.resize(std::min(limit, std::max(2 * plain.size(), first_guess)));
        stream.next_out = reinterpret_cast<Bytef*>(plain.data()) + stream.total_out;
        stream.avail_out = static_cast<uInt>(plain.size() - stream.total_out);
        status = inflate(&stream, Z_NO_FLUSH);
        require_sound(status == Z_STREAM_END || (status == Z_OK && stream.avail_out == 0),
                      "it is cut short or damaged");
    }
    require_sound(stream.avail_in == 0, "it has bytes after its end");
    plain.resize(stream.total_out);
    return plain;
}

const msgpack::object& member(const msgpack::object& map, const std::string& name) {
    require_sound(map.type == msgpack::type::MAP, "it is not a map");
    const msgpack::object_kv *begin = map.via.map.ptr, *end = begin + map.via.map.size;
    const auto* found =
        std::find_if(begin, end, [&](const auto& kv) { return kv.key.template as<std::string>() == name; });
    require_sound(found != end, "it lacks a field");
    return found->val;
}

}  // namespace

void require_sound(bool sound, const char* what) {
    if (!sound) throw UnableToLoadError(CoolProp::detail::text("A cached table cannot be used: {}.", what));
}

const std::string& Record::bytes_of(const std::string& name, const std::string& type, std::size_t size) const {
    const auto found = arrays_.find(name);
    require_sound(found != arrays_.end() && found->second.type == type && found->second.bytes.size() % size == 0,
                  "an array is missing or of the wrong type");
    return found->second.bytes;
}

std::uint32_t Record::checksum() const {
    uLong sum = 0;
    for (const auto& [name, array] : arrays_) sum = crc32_z(sum, as_bytes(array.bytes.data()), array.bytes.size());
    return static_cast<std::uint32_t>(sum);
}

std::string Record::pack(const std::string& key) const {
    msgpack::sbuffer plain;
    msgpack::packer<msgpack::sbuffer> out(plain);
    const auto word = [&out](const std::string& text) -> auto& { return out.pack(text); };
    out.pack_map(4);
    word("svdsbtl_format").pack(format_version);
    word("key").pack(key);
    word("crc32").pack(checksum());
    word("arrays").pack_map(static_cast<std::uint32_t>(arrays_.size()));
    for (const auto& [name, array] : arrays_) {
        const auto size = static_cast<std::uint32_t>(array.bytes.size());
        word(name).pack_array(items_per_array).pack(array.type).pack_bin(size).pack_bin_body(array.bytes.data(), size);
    }
    const auto deflated = [&plain](int level) {
        uLongf size = compressBound(plain.size());
        std::string file(size, '\0');
        if (compress2(reinterpret_cast<Bytef*>(file.data()), &size, as_bytes(plain.data()), plain.size(), level) !=
            Z_OK) {
            throw std::bad_alloc();
        }
        file.resize(size);
        return file;
    };
    // Inflating is most of a load, and not worth saving less than a third.
    std::string file = deflated(Z_BEST_SPEED);
    return 3 * file.size() < 2 * plain.size() ? file : deflated(Z_NO_COMPRESSION);
}

Record Record::unpack(std::string_view file, const std::string& key) {
    const std::string plain = inflated(file);
    Record record;
    try {
        const msgpack::unpack_limit limits(items_per_array, max_arrays, max_string_bytes, max_bytes, 0, max_nesting);
        const auto without_copy = [](msgpack::type::object_type, std::size_t, void*) { return true; };
        const msgpack::object_handle handle =
            msgpack::unpack(plain.data(), plain.size(), without_copy, nullptr, limits);
        require_sound(member(*handle, "svdsbtl_format").as<int>() == format_version, "it has another format version");
        require_sound(member(*handle, "key").as<std::string>() == key, "it was made from other data or options");
        const msgpack::object& arrays = member(*handle, "arrays");
        require_sound(arrays.type == msgpack::type::MAP, "it has no arrays");
        for (std::uint32_t i = 0; i < arrays.via.map.size; ++i) {
            const auto& [name, array] = arrays.via.map.ptr[i];
            require_sound(array.type == msgpack::type::ARRAY && array.via.array.size == items_per_array,
                          "an array is malformed");
            record.arrays_[name.as<std::string>()] = {array.via.array.ptr[0].as<std::string>(),
                                                      array.via.array.ptr[1].as<std::string>()};
        }
        require_sound(member(*handle, "crc32").as<std::uint32_t>() == record.checksum(), "its checksum is wrong");
    } catch (const msgpack::unpack_error&) {
        require_sound(false, "it is not MessagePack");
    } catch (const msgpack::type_error&) {
        require_sound(false, "a field has the wrong type");
    }
    return record;
}

}  // namespace CoolProp::sbtl::detail
