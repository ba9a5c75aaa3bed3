#include "Cache/SharedFolder.h"

#include <cerrno>
#include <chrono>
#include <csignal>
#include <fstream>
#include <random>
#include <thread>

#include "Support/System/WindowsApi.h"
#include "Support/Text/Text.h"

#ifndef _WIN32
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#endif

namespace CoolProp::sbtl::detail {
namespace {

namespace fs = std::filesystem;
using CoolProp::detail::text;

/// No live writer takes this long, so an older temporary file is a killed one's.
constexpr std::chrono::hours max_write_time{1};

void remove_leftovers(const fs::path& path) {
    const std::string prefix = path.filename().u8string() + ".tmp";
    const auto old = fs::file_time_type::clock::now() - max_write_time;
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

#ifdef _WIN32
/// Windows refuses to replace a file that is open, as it is for a moment in a reader or a virus scanner. The pause
/// between attempts doubles from the first of these to the second: about 2 s in all. Chosen, and not measured. Too
/// short a time leaves a table unsaved, with a warning.
constexpr std::chrono::milliseconds first_pause{1}, last_pause{1024};

std::error_code replace(const fs::path& from, const fs::path& to) {
    for (auto pause = first_pause; MoveFileExW(from.c_str(), to.c_str(), MOVEFILE_REPLACE_EXISTING) == 0; pause *= 2) {
        const DWORD code = GetLastError();
        const bool may_pass = code == ERROR_ACCESS_DENIED || code == ERROR_SHARING_VIOLATION;
        // The generic category's messages are in ASCII. The system's are in the user's code page.
        if (!may_pass || pause > last_pause)
            return std::make_error_code(may_pass ? std::errc::permission_denied : std::errc::io_error);
        std::this_thread::sleep_for(pause);
    }
    return {};
}
#else
std::error_code replace(const fs::path& from, const fs::path& to) {
    std::error_code error;
    fs::rename(from, to, error);
    return error;
}
#endif

}  // namespace

#ifdef _WIN32
// The lock is the file itself, open and shared with nobody. The system removes it when it is closed, or its holder
// dies.
bool BuildLock::try_take() {
    const HANDLE file = CreateFileW(path_.c_str(), GENERIC_WRITE, 0, nullptr, OPEN_ALWAYS,
                                    FILE_FLAG_DELETE_ON_CLOSE | FILE_FLAG_OPEN_REPARSE_POINT, nullptr);
    if (file == INVALID_HANDLE_VALUE) return GetLastError() != ERROR_SHARING_VIOLATION;
    file_ = reinterpret_cast<std::intptr_t>(file);
    return true;
}

BuildLock::~BuildLock() {
    if (file_ != no_file) CloseHandle(reinterpret_cast<HANDLE>(file_));
}
#else
bool BuildLock::try_take() {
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

BuildLock::~BuildLock() {
    if (file_ == no_file) return;
    ::unlink(path_.c_str());
    ::close(static_cast<int>(file_));
}
#endif

std::error_code write_atomically(const fs::path& path, const std::string& bytes) {
    remove_leftovers(path);
    std::random_device entropy;
    const fs::path temporary = fs::path(path) += text(".tmp{:08x}{:08x}", entropy(), entropy());
    [[maybe_unused]] const NoFileSizeSignal quiet;
    errno = 0;
    std::ofstream out(temporary, std::ios::binary);
    out.write(bytes.data(), static_cast<std::streamsize>(bytes.size()));
    out.close();
    std::error_code error, ignored;
    if (out) {
        error = replace(temporary, path);
    } else {
        error.assign(errno != 0 ? errno : EIO, std::generic_category());
    }
    if (error) fs::remove(temporary, ignored);
    return error;
}

}  // namespace CoolProp::sbtl::detail
