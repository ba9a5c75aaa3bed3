// How CoolProp's keys map onto the mass units and default reference state that sources and tables work in.
#pragma once
#include <array>
#include <string>

#include "CoolProp/DataStructures.h"
#include "CoolProp/sbtl/State.h"

namespace CoolProp::detail {

inline constexpr parameters last_parameter = ispeed_sound_equilibrium;

constexpr bool is_parameter(long key) noexcept {
    return key > INVALID_PARAMETER && key <= last_parameter && key != iundefined_parameter;
}

/// Throws ValueError unless `key` is a parameter.
void check_parameter(int key);
/// The PropsSI name, such as "speed_of_sound", and the enumerator's, such as "ispeed_sound".
std::string name_of(parameters key);
const char* identifier_of(parameters key);

/// Which offset of the reference state a value carries.
enum class Shift { none, energy, entropy };

/// A key's value is that of `key`, plus its shift, times the molar mass to the `power`.
struct MassForm {
    parameters key;
    int power;
    Shift shift;
};

constexpr MassForm mass_form(parameters key) noexcept {
    switch (key) {
        case iQmass:
            return {iQ, 0, Shift::none};
        case iDmolar:
            return {iDmass, -1, Shift::none};
        case iHmolar:
        case iSmolar:
        case iCpmolar:
        case iCp0molar:
        case iCvmolar:
        case iUmolar:
        case iGmolar:
        case iHelmholtzmolar: {
            const auto twin = static_cast<parameters>(key - iHmolar + iHmass);
            return {twin, 1, mass_form(twin).shift};
        }
        case iHmolar_idealgas:
        case iSmolar_idealgas:
        case iUmolar_idealgas:
            return {static_cast<parameters>(key - iHmolar_idealgas + iHmass_idealgas), 1, Shift::none};
        case iHmass:
        case iUmass:
            return {key, 0, Shift::energy};
        case iSmass:
            return {key, 0, Shift::entropy};
        default:
            return {key, 0, Shift::none};
    }
}

struct PairKeys {
    parameters first, second;
};

inline constexpr int input_pair_count = DmolarUmolar_INPUTS + 1;

// clang-format off
/// Indexed by input_pairs.
inline constexpr PairKeys pair_keys[input_pair_count] = {
    {INVALID_PARAMETER, INVALID_PARAMETER},
    {iQ, iT}, {iQmass, iT}, {iP, iQ}, {iP, iQmass}, {iQ, iSmolar}, {iQmass, iSmolar}, {iQ, iSmass}, {iQmass, iSmass},
    {iHmolar, iQ}, {iHmolar, iQmass}, {iHmass, iQ}, {iHmass, iQmass}, {iDmolar, iQ}, {iDmolar, iQmass}, {iDmass, iQ},
    {iDmass, iQmass}, {iP, iT}, {iDmass, iT}, {iDmolar, iT}, {iHmolar, iT}, {iHmass, iT}, {iSmolar, iT}, {iSmass, iT},
    {iT, iUmolar}, {iT, iUmass}, {iDmass, iP}, {iDmolar, iP}, {iHmass, iP}, {iHmolar, iP}, {iP, iSmass}, {iP, iSmolar},
    {iP, iUmass}, {iP, iUmolar}, {iHmass, iSmass}, {iHmolar, iSmolar}, {iSmass, iUmass}, {iSmolar, iUmolar},
    {iDmass, iHmass}, {iDmolar, iHmolar}, {iDmass, iSmass}, {iDmolar, iSmolar}, {iDmass, iUmass}, {iDmolar, iUmolar},
};
// clang-format on

/// All that update needs to know of an input pair.
struct Decoding {
    sbtl::Pair pair;
    sbtl::PairVars vars;
    MassForm first, second;
    bool has_quality;
};

inline constexpr std::array<Decoding, input_pair_count> decodings = [] {
    constexpr parameters key_of_var[] = {iT, iP, iDmass, iHmass, iSmass, iUmass, iQ};
    std::array<Decoding, input_pair_count> table{};
    for (int row = 1; row < input_pair_count; ++row) {
        const MassForm first = mass_form(pair_keys[row].first), second = mass_form(pair_keys[row].second);
        for (int index = 0; index < sbtl::pair_count; ++index) {
            const auto pair = static_cast<sbtl::Pair>(index);
            const sbtl::PairVars vars = sbtl::vars_of(pair);
            if (key_of_var[static_cast<int>(vars.first)] == first.key &&
                key_of_var[static_cast<int>(vars.second)] == second.key)
                table[row] = {pair, vars, first, second, first.key == iQ || second.key == iQ};
        }
    }
    return table;
}();

[[noreturn]] void throw_bad_input_pair(int pair);

inline const Decoding& decode(input_pairs pair) {
    if (pair <= INPUT_PAIR_INVALID || pair >= input_pair_count) throw_bad_input_pair(pair);
    return decodings[pair];
}

/// Throws ValueError unless `phase` is an enumerator.
void check_phase(int phase);

/// What a source is told of an imposed phase. Only a single phase constrains a flash, and never one that is given Q.
inline sbtl::Phase constraint_of(phases imposed, const Decoding& inputs) noexcept {
    const bool single = imposed < iphase_twophase && imposed != iphase_critical_point;
    return single && !inputs.has_quality ? static_cast<sbtl::Phase>(imposed) : sbtl::Phase::not_imposed;
}

}  // namespace CoolProp::detail
