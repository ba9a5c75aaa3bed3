// Where REFPROP's library and fluid files are.
#pragma once
#include <cstdint>
#include <string>
#include <vector>

namespace CoolProp::detail::refprop {

/// What the user has chosen. An empty path means the default.
struct Settings {
    std::string root;            ///< the folder that holds the library and the folder of fluid files
    std::string library;         ///< the library's file, if it is not the one in `root`
    std::string mixture_file;    ///< replaces the HMX.BNC among the fluid files
    int error_threshold = 0;     ///< an error code above this is a failure
    bool strict_limits = false;  ///< nothing is answered outside the range in the fluid's file
};

/// A path, or on Windows perhaps a bare file name, which the system looks for on its search path.
std::string library_path(const Settings& settings);

/// What SETUPdll needs to make a fluid the current one.
struct FluidFiles {
    std::string root, fluid, mixture;  ///< in UTF-8
    /// The same paths as REFPROP must be given them, which on Windows is in the user's code page.
    struct {
        std::string root, fluid, mixture;
    } passed;
    /// A hash of the text of every file that REFPROP reads for this fluid: its own, those that it names (a transport
    /// model's reference fluid) and the mixture file. Line endings do not count.
    std::uint64_t content = 0;
    bool pseudo_pure = false;

    /// For the first of `names`, in any case, that has a file. Throws ValueError if none has.
    static FluidFiles find(const Settings& settings, const std::vector<std::string>& names);
};

}  // namespace CoolProp::detail::refprop
