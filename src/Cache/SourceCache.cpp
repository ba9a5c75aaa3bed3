#include "Cache/SourceCache.h"

#include <algorithm>
#include <vector>

#include "Cache/Probes.h"
#include "Support/Hash.h"
#include "Support/Text/Text.h"
#include "Support/Threads/BriefLock.h"
#include "Support/Threads/Immortal.h"
#include "Support/Threads/Lazy.h"
#include "Support/Version.h"
#include "Thermo/BuiltInSource.h"

namespace CoolProp::sbtl::detail {
namespace {

using CoolProp::detail::text;

/// Two names of this length leave room for the rest within the 255 bytes that file systems allow.
constexpr std::size_t max_name_in_file = 64;
/// Keeps a key far below the longest string that Record::unpack reads.
constexpr std::size_t max_name_in_key = 256;

/// Letters, digits and a few signs, so that no name can leave the folder or add a field. The hash keeps names apart.
std::string safe_in_file_name(std::string name) {
    name.resize(std::min(name.size(), max_name_in_file));
    for (char& c : name) {
        const bool plain = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
        if (!plain && c != '-' && c != '(' && c != ')') c = '_';
    }
    return name;
}

}  // namespace

/// What the process remembers of one object of a user's source.
struct SourceCache::UserSource {
    /// An address alone could be that of an earlier object.
    std::weak_ptr<const Source> owner;
    const Source* address = nullptr;
    std::uint64_t serial_number = 0;
    Lazy<std::uint64_t> probes;

    static std::shared_ptr<const UserSource> of(const std::shared_ptr<const Source>& source) {
        struct Known {
            std::vector<std::shared_ptr<const UserSource>> sources;
            std::uint64_t count = 0;
        };
        static CoolProp::detail::Immortal<Known> immortal;
        auto& [sources, count] = immortal.get();
        const CoolProp::detail::BriefLock lock;
        const auto is_gone = [](const auto& known) { return known->owner.expired(); };
        sources.erase(std::remove_if(sources.begin(), sources.end(), is_gone), sources.end());
        for (const auto& known : sources) {
            const bool same_owner = !known->owner.owner_before(source) && !source.owner_before(known->owner);
            if (same_owner && known->address == source.get()) return known;
        }
        const auto made = std::make_shared<UserSource>();
        made->owner = source;
        made->address = source.get();
        made->serial_number = ++count;
        return sources.emplace_back(made);
    }
};

SourceCache::SourceCache(std::shared_ptr<const Source> source, CacheFolder folder)
    : source_(std::move(source)),
      user_(dynamic_cast<const BuiltInSource*>(source_.get()) != nullptr ? nullptr : UserSource::of(source_)),
      folder_(std::move(folder)) {}

std::string SourceCache::memory_key() const {
    const FluidConstants& fluid = source_->constants();
    const std::uint64_t identity = user_ ? user_->serial_number : fluid.fingerprint;
    std::string key(reinterpret_cast<const char*>(&identity), sizeof identity);
    return key.append(user_ ? "user" : fluid.source).append("|").append(fluid.name).append("|").append(folder_.path);
}

CacheFile SourceCache::file(const std::string& part, const std::string& settings, const std::string& ending) const {
    const FluidConstants& fluid = source_->constants();
    std::string identity = text("{:016x}", fluid.fingerprint);
    if (user_) {
        identity +=
            text(" probes {:016x}",
                 user_->probes.get([this] { return std::make_unique<std::uint64_t>(hash_of_probes(*source_)); }));
    }
    const std::string key = text("{}|{}|{}|{}|{}|code {}|format {}", fluid.name.substr(0, max_name_in_key),
                                 fluid.source.substr(0, max_name_in_key), identity, part, settings,
                                 CoolProp::detail::code_digest, Record::format_version);
    return {folder_,
            text("{}.{}.{}.sx{:016x}{}", safe_in_file_name(fluid.name), safe_in_file_name(fluid.source), part,
                 CoolProp::detail::hash_of(key), ending),
            key};
}

}  // namespace CoolProp::sbtl::detail
