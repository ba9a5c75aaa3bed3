// Child processes, scratch folders and small tables.
#pragma once
#include <atomic>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "Catch.h"
#include "CoolProp/AbstractState.h"
#include "CoolProp/CoolProp.h"
#include "Support/Text/Text.h"

namespace fs = std::filesystem;
using CoolProp::detail::text;
using StatePointer = std::unique_ptr<CoolProp::AbstractState>;

/// Work in a forked process, on Linux only. One that is still running after two minutes, or when this object goes, is
/// killed.
class Child {
  public:
    explicit Child(const std::function<std::string()>& work);
    ~Child();
    Child(const Child&) = delete;
    Child& operator=(const Child&) = delete;

    /// What the work returned; else "threw: " and the message, or "signal " or "exit " and the number.
    std::string result();
    void kill() const;

  private:
    int id_;
    int pipe_;
};

inline std::string in_child(const std::function<std::string()>& work) { return Child(work).result(); }

/// A new folder, which anyone may enter. It is removed afterwards.
class Scratch {
  public:
    Scratch();
    ~Scratch();
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;

    [[nodiscard]] const fs::path& path() const noexcept { return path_; }
    /// At any depth, sorted.
    [[nodiscard]] std::vector<fs::path> files() const;
    /// The first whose name holds `part`.
    [[nodiscard]] fs::path file_with(const std::string& part) const;

  private:
    fs::path path_;
};

/// Puts every configuration key back when it goes.
class SavedConfiguration {
  public:
    SavedConfiguration() = default;
    ~SavedConfiguration() { CoolProp::set_config_as_json_string(saved_); }
    SavedConfiguration(const SavedConfiguration&) = delete;
    SavedConfiguration& operator=(const SavedConfiguration&) = delete;

  private:
    std::string saved_ = CoolProp::get_config_as_json_string();
};

/// On Linux this program has its own lockf and rename, which do what these say.
struct FileSystem {
    std::atomic<int> renames;  ///< the files that any process has put in place
    std::atomic<bool> without_locks, dies_before_rename;
};
/// Shared with child processes.
FileSystem& file_system();

std::string bytes_of(const fs::path& file);
void write_file(const fs::path& file, const std::string& bytes);
double thread_seconds();

/// Keeps all tables in this folder, and makes grids coarse.
void use_folder(const fs::path& folder);

/// Quick to build. Options go to SVDSBTL only.
StatePointer small_state(const std::string& backend, const std::string& fluid = "R245fa");

/// Every digit of some liquid, two-phase and vapour states from (h, p). Throws if one is far from the source's.
std::string answers_of(const CoolProp::AbstractState& state);

/// answers_of a small state whose tables are in `folder`.
std::string answers_in(const fs::path& folder, const std::string& backend, const std::string& fluid = "R245fa");

/// A built-in fluid's record under another name.
std::string record_named(const std::string& name);
