// Catch2, version 2 or 3, and the seeded random numbers that tests share.
#pragma once

#if __has_include(<catch2/catch_all.hpp>)
#include <catch2/catch_all.hpp>
#else
#include <catch2/catch.hpp>
#endif

#include <exception>
#include <string>

#include "Support/Random.h"

using Catch::Matchers::WithinAbs;
using Catch::Matchers::WithinRel;
using CoolProp::detail::Random;

/// The message of the exception that `action` throws; empty if it throws none.
template <class Action>
std::string error_of(Action&& action) {
    try {
        action();
    } catch (const std::exception& error) {
        return error.what();
    }
    return {};
}

inline bool mentions(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }
