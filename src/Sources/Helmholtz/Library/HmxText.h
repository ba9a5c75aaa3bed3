// The departure functions in the text of REFPROP's file HMX.BNC. Each is a block of these lines, between which a line
// that starts with "?" or "!" is a comment, as is all that follows a "!":
//
//     #MXM
//     XR1  a title                   its name is the first word
//     BetaT GammaT ...               the names of a pair's parameters
//     1.0   1.0    ...               and their defaults
//     2 4  0  1 7  0 0  0 0          2 power terms of 4 numbers each; 1 term of GERG-2008's form, of 7; no other kind
//     n t d l                        for each power term
//     n t d eta epsilon beta gamma   for each term of GERG-2008's form
#pragma once
#include <string>

namespace CoolProp::detail {

bool is_hmx_text(const std::string& given);

/// The functions as read_departure_function takes them. It warns of what it leaves out: the file's binary pairs, and
/// functions with other kinds of term. Throws ValueError, with the line's number, for a block that it cannot read.
std::string hmx_functions_as_json(const std::string& hmx);

}  // namespace CoolProp::detail
