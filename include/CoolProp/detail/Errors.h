// The exception classes, below every layer that throws them. Programs include CoolProp/Exceptions.h.
#pragma once
#include <exception>
#include <string>
#include <utility>

namespace CoolProp {

/// The base of every exception that the library throws, but for the std::invalid_argument of `svd` and `region`.
class CoolPropBaseError : public std::exception {
  public:
    /// Which of the exception classes this is.
    enum ErrCode {
        eNotImplemented,
        eSolution,
        eAttribute,
        eOutOfRange,
        eValue,
        eWrongFluid,
        eComposition,
        eInput,
        eNotAvailable,
        eHandle,
        eKey,
        eUnableToLoad,
        eDirectorySize,
        eMultipleSolutions
    };

    /// An error with this `message` and `code`.
    CoolPropBaseError(std::string message, ErrCode code) noexcept : message_(std::move(message)), code_(code) {}
    /// What went wrong, with the value, the limit and the way out.
    [[nodiscard]] const char* what() const noexcept override { return message_.c_str(); }
    /// The kind of error.
    [[nodiscard]] ErrCode code() const noexcept { return code_; }

  private:
    std::string message_;
    ErrCode code_;
};

namespace detail {

template <class Parent, CoolPropBaseError::ErrCode Code>
class CodedError : public Parent {
  public:
    explicit CodedError(std::string message = "", CoolPropBaseError::ErrCode code = Code) noexcept
        : Parent(std::move(message), code) {}
};

}  // namespace detail

/// The request is outside this library, or outside this backend.
using NotImplementedError = detail::CodedError<CoolPropBaseError, CoolPropBaseError::eNotImplemented>;
/// A solver failed on inputs that it should have answered.
using SolutionError = detail::CodedError<CoolPropBaseError, CoolPropBaseError::eSolution>;
/// For programs that catch it.
using AttributeError = detail::CodedError<CoolPropBaseError, CoolPropBaseError::eAttribute>;
/// For programs that catch it. Inputs out of range are a ValueError.
using OutOfRangeError = detail::CodedError<CoolPropBaseError, CoolPropBaseError::eOutOfRange>;
/// An argument is wrong, or the inputs fix no state.
using ValueError = detail::CodedError<CoolPropBaseError, CoolPropBaseError::eValue>;
/// A handle of the C interface was never given out, or has been freed.
using HandleError = detail::CodedError<CoolPropBaseError, CoolPropBaseError::eHandle>;
/// For programs that catch it. An unknown key is a ValueError.
using KeyError = detail::CodedError<CoolPropBaseError, CoolPropBaseError::eKey>;
/// A cache file cannot be used. The library catches this, and builds the table again.
using UnableToLoadError = detail::CodedError<CoolPropBaseError, CoolPropBaseError::eUnableToLoad>;
/// The grid tables' folder is past its limit, and a new table is needed.
using DirectorySizeError = detail::CodedError<CoolPropBaseError, CoolPropBaseError::eDirectorySize>;

/// A ValueError: the source does not describe this fluid, as IF97 describes only water.
using WrongFluidError = detail::CodedError<ValueError, CoolPropBaseError::eWrongFluid>;
/// A ValueError: the fractions are wrong, or have not been set.
using CompositionError = detail::CodedError<ValueError, CoolPropBaseError::eComposition>;
/// A ValueError, for programs that catch it.
using InputError = detail::CodedError<ValueError, CoolPropBaseError::eInput>;
/// A ValueError: the fluid has no model for this output.
using NotAvailableError = detail::CodedError<ValueError, CoolPropBaseError::eNotAvailable>;
/// A ValueError, for programs that catch it.
using MultipleSolutionsError = detail::CodedError<ValueError, CoolPropBaseError::eMultipleSolutions>;

}  // namespace CoolProp
