#include "Interface/Mixtures/MixtureTables.h"

#include <map>
#include <set>

#include "CoolProp/Configuration.h"
#include "Interface/Backends/TableReader.h"
#include "Sources/Helmholtz/Mixtures/Tabulation/FramedMixture.h"
#include "Support/Text/Text.h"
#include "Support/Threads/Registry.h"
#include "Support/Warnings.h"

namespace CoolProp::detail {
namespace {

using namespace sbtl::detail;
using helmholtz::mixtures::Frame;
using helmholtz::mixtures::FramedMixture;
using helmholtz::mixtures::MixtureSource;

/// The cache takes this many times as many compositions of the same components as one process builds. So a program that
/// draws new ones at every run stops adding files too, at a few hundred megabytes.
constexpr std::size_t runs_in_cache = 8;

/// Takes a place for a composition that the cache lacks. False, with a warning, if none is left.
bool admit(const sbtl::FluidConstants& fluid, const CacheFile& frame_file) {
    static Immortal<std::map<std::string, std::set<std::uint64_t>>> admitted;
    auto& by_name = admitted.get();
    const auto limit = static_cast<std::size_t>(get_config_int(SVDSBTL_MAX_COMPOSITIONS));
    const auto refuse = [&](const std::string& reason) {
        warn_once(text("{}: {}. HEOS answers this composition and any further new one, at its own speed. For a "
                       "composition that keeps changing, use the backend HEOS. For more tables, raise "
                       "SVDSBTL_MAX_COMPOSITIONS.",
                       fluid.name, reason),
                  "compositions of " + fluid.name);
        return false;
    };
    bool has_place = false;
    {
        const BriefLock lock;
        std::set<std::uint64_t>& own = by_name[fluid.name];
        if (own.count(fluid.fingerprint) != 0) return true;
        has_place = own.size() < limit;
    }
    if (!has_place)
        return refuse(
            text("tables take seconds to build, and this program has reached its limit of {} for the compositions that "
                 "get them",
                 limit));
    if (const std::size_t cached = frame_file.count_alike(); cached >= runs_in_cache * limit)
        return refuse(text("the cache holds the tables of {} compositions, which \"svdsbtl clean\" removes", cached));
    const BriefLock lock;
    by_name[fluid.name].insert(fluid.fingerprint);
    return true;
}

std::shared_ptr<const sbtl::Source> framed(const std::shared_ptr<const MixtureSource>& mixture, const CacheFile& file) {
    std::optional<Frame> frame;
    const auto build = [&] {
        Record record;
        record.put("frame", helmholtz::mixtures::survey(*mixture).numbers());
        return record;
    };
    file.load_or_build(build, [&](const Record& record) {
        frame = Frame::from(record.get<std::vector<double>>("frame"));
        require_sound(frame && frame->T_low < mixture->constants().T_max, "the frame is malformed");
    });
    return std::make_shared<const FramedMixture>(mixture, *frame);
}

}  // namespace

std::shared_ptr<const FluidTables> open_mixture_tables(const std::shared_ptr<const MixtureSource>& mixture,
                                                       const TableOptions& options) {
    const SourceCache cache(mixture, svdsbtl_folder());
    const CacheFile file = cache.file("frame", "", ".bin");
    if (!file.exists() && !admit(mixture->constants(), file)) return nullptr;
    using Holder = Lazy<std::shared_ptr<const sbtl::Source>>;
    const auto holder = shared_instance<Holder>(cache.memory_key(), [] { return std::make_shared<Holder>(); });
    return open_tables(
        holder->get([&] { return std::make_unique<std::shared_ptr<const sbtl::Source>>(framed(mixture, file)); }),
        options);
}

}  // namespace CoolProp::detail
