// The 19 input pairs in mass units, as a sweep names them.
#pragma once
#include <array>
#include <string_view>

#include "CoolProp/DataStructures.h"
#include "CoolProp/sbtl/State.h"

namespace CoolProp::detail::sweep {

using sbtl::Pair;
using sbtl::Phase;
using sbtl::State;
using sbtl::Var;

struct NamedPair {
    Pair pair;
    input_pairs key;
    const char* name;  ///< the two inputs' names in PropsSI, in the order of the arguments
};

/// Those with a table of their own.
inline constexpr std::array<NamedPair, 10> pairs{{{Pair::HP, HmassP_INPUTS, "HP"},
                                                  {Pair::PT, PT_INPUTS, "PT"},
                                                  {Pair::PS, PSmass_INPUTS, "PS"},
                                                  {Pair::DT, DmassT_INPUTS, "DT"},
                                                  {Pair::DU, DmassUmass_INPUTS, "DU"},
                                                  {Pair::HS, HmassSmass_INPUTS, "HS"},
                                                  {Pair::DP, DmassP_INPUTS, "DP"},
                                                  {Pair::PU, PUmass_INPUTS, "PU"},
                                                  {Pair::DH, DmassHmass_INPUTS, "DH"},
                                                  {Pair::DS, DmassSmass_INPUTS, "DS"}}};
inline constexpr std::array<NamedPair, 9> other_pairs{{{Pair::PQ, PQ_INPUTS, "PQ"},
                                                       {Pair::QT, QT_INPUTS, "QT"},
                                                       {Pair::QS, QSmass_INPUTS, "QS"},
                                                       {Pair::HQ, HmassQ_INPUTS, "HQ"},
                                                       {Pair::DQ, DmassQ_INPUTS, "DQ"},
                                                       {Pair::SU, SmassUmass_INPUTS, "SU"},
                                                       {Pair::ST, SmassT_INPUTS, "ST"},
                                                       {Pair::HT, HmassT_INPUTS, "HT"},
                                                       {Pair::TU, TUmass_INPUTS, "TU"}}};
static_assert(pairs.size() + other_pairs.size() == sbtl::pair_count);

/// Throws ValueError, which lists the names, for any other.
const NamedPair& pair_named(std::string_view name);

/// (p, T) fixes no state in the dome unless T glides, and a pair with Q none outside it.
inline bool fixes(Pair pair, const State& state, bool T_glides = false) {
    return state.two_phase() ? pair != Pair::PT || T_glides
                             : vars_of(pair).first != Var::Q && vars_of(pair).second != Var::Q;
}

}  // namespace CoolProp::detail::sweep
