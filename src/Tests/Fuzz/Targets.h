// The library's own parsers, as libFuzzer targets. A target returns for any bytes; it throws std::logic_error if it
// sees a wrong result, and lets pass any exception that the library should not have thrown.
#pragma once
#include <string>

namespace fuzz {

/// Three lines: the backend, the fluid and the options.
void factory(const std::string& input);
/// SVDSBTL's options.
void options(const std::string& input);
/// Three lines: PropsSI's output, which may be a derivative, and the names of its two inputs.
void derivative(const std::string& input);
/// A fluid's record; or "#", and edits to the numbers of a built-in one.
void fluid(const std::string& input);
/// The first byte chooses what is read. The rest is an uncompressed file, or edits to the arrays of a real one.
void cache(const std::string& input);

}  // namespace fuzz
