#include "Cache/CacheFile.h"

#include <algorithm>
#include <chrono>
#include <fstream>
#include <thread>

#include "Cache/SharedFolder.h"
#include "Support/System/Paths.h"
#include "Support/Text/Text.h"
#include "Support/Threads/Interrupt.h"
#include "Support/Warnings.h"
#include "Thermo/SourceCalls.h"

namespace CoolProp::sbtl::detail {
namespace {

namespace fs = std::filesystem;
using CoolProp::detail::text;
using CoolProp::detail::warn_once;
using Adopt = std::function<void(const Record&)>;

/// How long another process's build is waited for. A default table takes seconds. Too short a wait costs only a second
/// build.
constexpr std::chrono::minutes max_wait{10};
/// The pause between looks at that build doubles from the first of these to the second, so that a short build is
/// noticed at once and thousands of waiting ranks do not flood the file system.
constexpr std::chrono::milliseconds first_pause{5}, max_pause{200};

/// @param refusal  gets the reason if the file is there but cannot be used
bool try_load(const fs::path& path, const std::string& key, const Adopt& adopt, std::string& refusal) {
    std::error_code error;
    refusal.clear();
    if (!fs::exists(path, error)) return false;
    try {
        const std::uintmax_t size = fs::file_size(path, error);
        require_sound(!error, "it is not a regular file");
        require_sound(size <= Record::max_bytes, "it is larger than 1 GiB");
        std::ifstream in(path, std::ios::binary);
        std::string bytes(size, '\0');
        require_sound(static_cast<bool>(in.read(bytes.data(), static_cast<std::streamsize>(size))),
                      "it cannot be read");
        adopt(Record::unpack(bytes, key));
        return true;
    } catch (const UnableToLoadError& unsound) {
        refusal = unsound.what();
    } catch (const std::invalid_argument& malformed) {
        refusal = malformed.what();
    } catch (const std::bad_alloc&) {
        refusal = "There was not enough memory to read it.";  // a damaged file may be far larger than the table
    }
    return false;
}

/// Waits until this process holds the lock, or has waited too long. True if the file was loaded meanwhile.
bool wait_for_turn(BuildLock& lock, const std::string& name, const std::function<bool()>& load) {
    const auto deadline = std::chrono::steady_clock::now() + max_wait;
    for (auto pause = first_pause; !lock.try_take(); pause = std::min(2 * pause, max_pause)) {
        if (std::chrono::steady_clock::now() > deadline) {
            warn_once(text("Another process has been building \"{}\" for {} minutes, so this one builds it too.", name,
                           max_wait.count()));
            break;
        }
        CoolProp::detail::check_interrupt();
        std::this_thread::sleep_for(pause);
        // Thousands of waiting ranks must not each need the lock to learn that the file has come.
        if (load()) return true;
    }
    return load();
}

void warn_unwritable(const CacheFolder& folder, const std::string& reason) {
    warn_once(
        text("Tables cannot be saved in \"{}\" ({}), so they are kept in memory and each process builds its own. {}",
             folder.path, reason, folder.advice),
        "unwritable " + (folder.parent.empty() ? folder.path : folder.parent));
}

}  // namespace

bool CacheFile::exists() const {
    std::error_code error;
    return !folder.path.empty() && fs::exists(CoolProp::detail::native_path(path()), error);
}

std::size_t CacheFile::count_alike() const {
    const std::string start = name.substr(0, name.rfind(".sx") + 1);
    std::size_t count = 0;
    std::error_code error;
    for (fs::directory_iterator next(CoolProp::detail::native_path(folder.path), error), end; !error && next != end;
         next.increment(error)) {
        const std::string other = next->path().filename().u8string();
        count += other.size() == name.size() && other.compare(0, start.size(), start) == 0 ? 1 : 0;
    }
    return count;
}

void CacheFile::load_or_build(const std::function<BuiltRecord()>& build, const Adopt& adopt) const {
    const auto build_and_adopt = [&] {
        const SourceWatch watch;
        BuiltRecord built = build();
        watch.forget_calls();
        adopt(built.record);
        if (!built.degraded.empty()) warn_once(built.degraded);
        return built;
    };
    if (folder.path.empty()) {
        build_and_adopt();
        return warn_unwritable(folder, "there is no home folder");
    }
    const fs::path file = CoolProp::detail::native_path(folder.path) / name;
    std::string refusal;
    const auto load = [&] { return try_load(file, key, adopt, refusal); };
    if (load()) return;

    std::error_code error;
    fs::create_directories(file.parent_path(), error);
    BuildLock lock(fs::path(file) += ".lock");
    if (wait_for_turn(lock, path(), load)) return;
    if (!refusal.empty()) warn_once(text("\"{}\" is being built again. {}", path(), refusal));

    const BuiltRecord built = build_and_adopt();
    if (!built.degraded.empty()) return;
    if (!error) error = write_atomically(file, built.record.pack(key));
    if (error) warn_unwritable(folder, error.message());
}

}  // namespace CoolProp::sbtl::detail
