#include "Sources/REFPROP/Library.h"

#include <algorithm>
#include <cfenv>
#include <chrono>
#include <filesystem>
#include <map>
#include <mutex>
#include <thread>

#ifndef _WIN32
#include <pthread.h>
#endif

#include "CoolProp/detail/Errors.h"
#include "Support/System/Paths.h"
#include "Support/System/SharedLibrary.h"
#include "Support/Text/Text.h"
#include "Support/Threads/Immortal.h"

namespace CoolProp::detail::refprop {
namespace {

namespace fs = std::filesystem;

/// SETUPdll's code for a file that it could not open, as happens while another process is reading it.
constexpr int file_not_opened = 101;
/// The first wait before another attempt, which doubles each time: 0.25 to 0.5 s in all. Chosen, and not measured on a
/// cluster. Too short a time gives a passing error, and too long a one only delays a lasting one.
constexpr std::chrono::microseconds first_wait{2000};
constexpr int max_setup_retries = 7;

Immortal<std::mutex> mutex;
thread_local int depth = 0;
std::fenv_t caller_environment;  // of the thread that holds the mutex

void acquire() {
    if (depth++ == 0) mutex.get().lock();
}
void release() {
    if (--depth == 0) mutex.get().unlock();
}

#ifndef _WIN32
[[maybe_unused]] const int fork_handlers = pthread_atfork(acquire, release, release);
#endif

/// A library spells all its symbols in one of three styles: SETUPdll, setupdll or setupdll_.
Routine find_routine(const SharedLibrary& file, std::string name) {
    if (void* address = file.symbol(name)) return Routine(address);
    for (char& c : name) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    void* address = file.symbol(name);
    return Routine(address != nullptr ? address : file.symbol(name + "_"));
}

int call_setup(const Routine& setup, int components, const FluidFiles& files, Message& message) {
    Chars<10000> fluid(files.passed.fluid);
    Chars<255> mixture(files.passed.mixture);
    Chars<3> reference_state("DEF");
    int error = 0;
    setup(&components, fluid.data(), mixture.data(), reference_state.data(), &error, message.data(), fluid.length,
          mixture.length, reference_state.length, message.length);
    return error;
}

std::string version_of(const SharedLibrary& file, const Routine& setup) {
    if (const Routine routine = find_routine(file, "RPVersion")) {
        Chars<1000> version;
        routine(version.data(), version.length);
        return version.trimmed();
    }
    Message message;
    const int code = call_setup(setup, -1, {}, message);
    constexpr double code_per_version = 10000;  // 9.1 is reported as 91000
    return code >= code_per_version ? text("{}", code / code_per_version) : message.trimmed();
}

Library load(const std::string& path) {
    const SharedLibrary file(path);
    if (!file.error().empty()) {
        throw ValueError(text(
            "REFPROP's library could not be loaded from \"{}\": {}. Name its folder in the environment variable "
            "COOLPROP_REFPROP_ROOT or RPPREFIX or the key ALTERNATIVE_REFPROP_PATH, or the file in "
            "ALTERNATIVE_REFPROP_LIBRARY_PATH. REFPROP is licensed by NIST; the HEOS backend needs no other library.",
            path, file.error()));
    }
    const auto optional = [&file](const char* name) { return find_routine(file, name); };
    const auto required = [&](const char* name) {
        if (const Routine routine = optional(name)) return routine;
        throw ValueError(
            text("\"{}\" has no routine {}, so it is not the library of REFPROP 9.1 or later.", path, name));
    };
    Library library;
    library.setup = required("SETUPdll");
    library.info = required("INFOdll");
    library.limits = required("LIMITSdll");
    library.therm2 = required("THERM2dll");
    library.satt = required("SATTdll");
    library.satp = required("SATPdll");
    library.tpflsh = required("TPFLSHdll");
    library.setpath = optional("SETPATHdll");
    library.name = optional("NAMEdll");
    library.redx = optional("REDXdll");
    library.phix = optional("PHIXdll");
    library.phi0 = optional("PHI0dll");
    library.pdflsh = optional("PDFLSHdll");
    library.phflsh = optional("PHFLSHdll");
    library.psflsh = optional("PSFLSHdll");
    library.hsflsh = optional("HSFLSHdll");
    library.deflsh = optional("DEFLSHdll");
    library.trnprp = optional("TRNPRPdll");
    library.surft = optional("SURFTdll");
    library.meltt = optional("MELTTdll");
    library.meltp = optional("MELTPdll");
    library.version = version_of(file, library.setup);
    return library;
}

}  // namespace

// REFPROP's iterations pass through invalid numbers on their way to valid states, so the caller's traps are masked.
Lock::Lock() {
    acquire();
    if (depth == 1) std::feholdexcept(&caller_environment);
}

Lock::~Lock() {
    if (depth == 1) std::fesetenv(&caller_environment);
    release();
}

Library& Library::at(const std::string& path) {
    static Immortal<std::map<std::string, Library>> loaded;
    auto& libraries = loaded.get();
    // Two paths to one file give one copy of REFPROP's state, and so must give one record of its current fluid.
    std::error_code error;
    const fs::path real = fs::canonical(native_path(path), error);
    const std::string key = error ? path : real.u8string();
    const auto found = libraries.find(key);
    return found != libraries.end() ? found->second : libraries.emplace(key, load(path)).first->second;
}

bool Library::select(const FluidFiles& files, int error_threshold, std::string* why) {
    if (current == &files) return true;
    current = nullptr;
    // A transport model may name another fluid's file, which REFPROP then looks for under this path.
    Chars<255> root(files.passed.root);
    if (setpath) setpath(root.data(), root.length);
    Message message;
    int error = call_setup(setup, 1, files, message);
    // A file that has stayed shut once is not waited for again, or a batch would wait at each of its states.
    for (int retry = 0; error == file_not_opened && retry < max_setup_retries && files.fluid != unopened_file;
         ++retry) {
        // The clock's last digits keep processes that have collided from doing so again.
        const auto wait = first_wait * (1 << retry);
        std::this_thread::sleep_for(wait + std::chrono::steady_clock::now().time_since_epoch() % wait);
        error = call_setup(setup, 1, files, message);
    }
    if (error == file_not_opened)
        unopened_file = files.fluid;
    else if (files.fluid == unopened_file)
        unopened_file.clear();

    if (error <= std::min(error_threshold, 0))
        current = &files;
    else if (why != nullptr)
        *why = text("REFPROP could not load \"{}\" (error {}): {}", files.fluid, error, message.trimmed());
    return current != nullptr;
}

}  // namespace CoolProp::detail::refprop
