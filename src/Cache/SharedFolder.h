// File operations for a folder that any number of processes share, any of which may be killed at any moment.
#pragma once
#include <cstdint>
#include <filesystem>
#include <string>
#include <system_error>

namespace CoolProp::sbtl::detail {

/// An advisory lock, which the system drops when its holder dies. It only saves work: where it cannot be had, or its
/// holder hangs, the caller goes on without it. Unlike flock's, it does not pass to a forked child, which could outlive
/// a killed builder.
class BuildLock {
  public:
    explicit BuildLock(std::filesystem::path path) : path_(std::move(path)) {}
    ~BuildLock();
    BuildLock(const BuildLock&) = delete;
    BuildLock& operator=(const BuildLock&) = delete;

    /// False if another process holds it.
    bool try_take();

  private:
    std::filesystem::path path_;
    static constexpr std::intptr_t no_file = -1;
    std::intptr_t file_ = no_file;  ///< a descriptor, or on Windows a handle
};

/// Readers see the old file or the new one, never a part. Also removes what killed writers of this file have left.
std::error_code write_atomically(const std::filesystem::path& path, const std::string& bytes);

}  // namespace CoolProp::sbtl::detail
