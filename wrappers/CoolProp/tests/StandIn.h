// The switches of the stand-in for CoolProp's compiled code.
#pragma once
#include <CoolProp/AbstractState.h>

#include <string>
#include <vector>

namespace CoolProp {
/// Defined by the adapter.
AbstractState* svdsbtl_factory(const std::string& backend, const std::vector<std::string>& fluids);
}  // namespace CoolProp

namespace stand_in {

inline bool patched = false;  ///< the factory has the three lines of the manual
inline bool allow_in_PropsSI = false;
inline int sampling_threads = 1;
inline std::string warning;

}  // namespace stand_in
