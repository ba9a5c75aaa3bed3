#include "Cache/CacheFile.h"

#include <cerrno>
#include <chrono>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <random>
#include <set>
#include <thread>

#include "Support/Hash.h"
#include "Support/Text/Text.h"
#include "Support/Threads/BriefLock.h"
#include "Support/Threads/Interrupt.h"
#include "Support/Warnings.h"

#ifndef _WIN32
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#endif

namespace CoolProp::sbtl::detail {
namespace {

namespace fs = std::filesystem;
using CoolProp::detail::text;

/// Letters, digits and a few signs, so that no name can leave the folder or add a field. The hash keeps names apart.
std::string safe_in_file_name(std::string name) {
    name.resize(std::min<std::size_t>(name.size(), 64));
    for (char& c : name) {
        const bool plain = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
        if (!plain && c != '-' && c != '(' && c != ')') c = '_';
    }
    return name;
}

/// An advisory lock, which the system drops when its holder dies. It only saves work: where it cannot be had, or its
/// holder hangs, the caller goes on without it. Unlike flock's, it does not pass to a forked child, which could outlive
/// a killed builder.
class BuildLock {
  public:
    explicit BuildLock(fs::path path) : path_(std::move(path)) {}
    BuildLock(const BuildLock&) = delete;
    BuildLock& operator=(const BuildLock&) = delete;

#ifdef _WIN32
    bool try_take() { return true; }
#else
    /// False if another process holds it.
    bool try_take() {
        const int file = ::open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK, 0666);
        if (file < 0) return true;
        if (::lockf(file, F_TLOCK, 0) != 0) {
            const bool busy = errno == EAGAIN || errno == EACCES || errno == EINTR;
            ::close(file);
            return !busy;
        }
        // The last holder removes the file, and a lock on a removed file excludes nobody.
        struct stat held {
        }, named{};
        if (::fstat(file, &held) == 0 && (::stat(path_.c_str(), &named) != 0 || held.st_ino != named.st_ino)) {
            ::close(file);
            return false;
        }
        file_ = file;
        return true;
    }
    ~BuildLock() {
        if (file_ < 0) return;
        ::unlink(path_.c_str());
        ::close(file_);
    }
#endif

  private:
    fs::path path_;
    int file_ = -1;
};

bool try_load(const fs::path& path, const std::string& key, const std::function<void(const Record&)>& adopt) {
    std::error_code error;
    const std::uintmax_t size = fs::file_size(path, error);
    if (error || size > Record::most_bytes) return false;
    try {
        std::ifstream in(path, std::ios::binary);
        std::string bytes(size, '\0');
        if (!in.read(bytes.data(), static_cast<std::streamsize>(size))) return false;
        adopt(Record::unpack(bytes, key));
        return true;
    } catch (const UnableToLoadError&) {
        return false;
    } catch (const std::invalid_argument&) {
        return false;
    } catch (const std::bad_alloc&) {
        return false;  // a damaged file may be far larger than the table
    }
}

/// What a killed writer left. No live writer takes an hour.
void remove_leftovers(const fs::path& path) {
    const std::string prefix = path.filename().u8string() + ".tmp";
    const auto old = fs::file_time_type::clock::now() - std::chrono::hours(1);
    std::error_code error, ignored;
    for (fs::directory_iterator it(path.parent_path(), error); !error && it != fs::directory_iterator();
         it.increment(error)) {
        if (it->path().filename().u8string().rfind(prefix, 0) == 0 && it->last_write_time(ignored) < old)
            fs::remove(*it, ignored);
    }
}

/// While one lives, a write past the limit that `ulimit -f` sets fails, where it would otherwise end the process.
class NoFileSizeSignal {
#ifndef _WIN32
  public:
    NoFileSizeSignal() noexcept {
        sigemptyset(&signal_);
        sigaddset(&signal_, SIGXFSZ);
        pthread_sigmask(SIG_BLOCK, &signal_, &saved_);
    }
    ~NoFileSizeSignal() {
        sigset_t pending;
        int taken = 0;
        if (sigpending(&pending) == 0 && sigismember(&pending, SIGXFSZ) == 1) sigwait(&signal_, &taken);
        pthread_sigmask(SIG_SETMASK, &saved_, nullptr);
    }
    NoFileSizeSignal(const NoFileSizeSignal&) = delete;
    NoFileSizeSignal& operator=(const NoFileSizeSignal&) = delete;

  private:
    sigset_t signal_{}, saved_{};
#endif
};

/// Readers see the old file or the new one, never a part.
std::error_code write_atomically(const fs::path& path, const std::string& bytes) {
    std::random_device entropy;
    const fs::path temporary = fs::path(path) += text(".tmp{:08x}{:08x}", entropy(), entropy());
    [[maybe_unused]] const NoFileSizeSignal quiet;
    errno = 0;
    std::ofstream out(temporary, std::ios::binary);
    out.write(bytes.data(), static_cast<std::streamsize>(bytes.size()));
    out.close();
    std::error_code error, ignored;
    if (out) {
        fs::rename(temporary, path, error);
    } else {
        error.assign(errno != 0 ? errno : EIO, std::generic_category());
    }
    if (error) fs::remove(temporary, ignored);
    return error;
}

void warn_unwritable(const std::string& directory, const std::string& reason) {
    {
        const CoolProp::detail::BriefLock lock;
        static auto* const warned = new std::set<std::string>;  // never destroyed: threads may outlive main
        // The default folders share a home, and so a warning.
        if (!warned->insert(directory.substr(0, directory.find("/.CoolProp/"))).second) return;
    }
    CoolProp::detail::warn(
        text("Tables cannot be saved in \"{}\" ({}), so they are kept in memory and each process builds its own. To "
             "keep them, "
             "set ALTERNATIVE_SVDTABLES_DIRECTORY and ALTERNATIVE_TABLES_DIRECTORY to a folder that can be written.",
             directory, reason));
}

}  // namespace

CacheFile CacheFile::of(const std::string& directory, const FluidConstants& fluid, const std::string& part,
                        const std::string& recipe, const std::string& ending) {
    const std::string key = text("{}|{}|{:016x}|{}|{}|format {}", fluid.name.substr(0, 256), fluid.source,
                                 fluid.fingerprint >> 1, part, recipe, Record::format_version);
    return {directory,
            text("{}.{}.{}.sx{:016x}{}", safe_in_file_name(fluid.name), safe_in_file_name(fluid.source), part,
                 CoolProp::detail::hash_of(key) >> 1, ending),
            key};
}

void CacheFile::load_or_build(const std::function<Record()>& build,
                              const std::function<void(const Record&)>& adopt) const {
    if (directory.empty()) {
        adopt(build());
        warn_unwritable(directory, "there is no home folder");
        return;
    }
    const fs::path path = fs::u8path(directory) / name;
    if (try_load(path, key, adopt)) return;

    std::error_code error;
    fs::create_directories(path.parent_path(), error);
    BuildLock lock(fs::path(path) += ".lock");
    const auto patience = std::chrono::steady_clock::now() + std::chrono::minutes(10);
    for (int wait_ms = 5; !lock.try_take() && std::chrono::steady_clock::now() < patience;
         wait_ms = std::min(2 * wait_ms, 200)) {
        CoolProp::detail::check_interrupt();
        std::this_thread::sleep_for(std::chrono::milliseconds(wait_ms));
        // Thousands of waiting ranks must not each need the lock to learn that the file has come.
        if (try_load(path, key, adopt)) return;
    }
    if (try_load(path, key, adopt)) return;

    const Record record = build();
    adopt(record);
    remove_leftovers(path);
    if (!error) error = write_atomically(path, record.pack(key));
    if (error) warn_unwritable(directory, error.message());
}

}  // namespace CoolProp::sbtl::detail
