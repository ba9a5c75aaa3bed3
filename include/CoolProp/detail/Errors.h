// The exception classes, below every layer that throws them. Programs include CoolProp/Exceptions.h.
#pragma once
#include <exception>
#include <string>
#include <utility>

namespace CoolProp {

class CoolPropBaseError : public std::exception {
  public:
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

    CoolPropBaseError(std::string message, ErrCode code) noexcept : message_(std::move(message)), code_(code) {}
    [[nodiscard]] const char* what() const noexcept override { return message_.c_str(); }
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

using NotImplementedError = detail::CodedError<CoolPropBaseError, CoolPropBaseError::eNotImplemented>;
using SolutionError = detail::CodedError<CoolPropBaseError, CoolPropBaseError::eSolution>;
using AttributeError = detail::CodedError<CoolPropBaseError, CoolPropBaseError::eAttribute>;
using OutOfRangeError = detail::CodedError<CoolPropBaseError, CoolPropBaseError::eOutOfRange>;
using ValueError = detail::CodedError<CoolPropBaseError, CoolPropBaseError::eValue>;
using HandleError = detail::CodedError<CoolPropBaseError, CoolPropBaseError::eHandle>;
using KeyError = detail::CodedError<CoolPropBaseError, CoolPropBaseError::eKey>;
using UnableToLoadError = detail::CodedError<CoolPropBaseError, CoolPropBaseError::eUnableToLoad>;
using DirectorySizeError = detail::CodedError<CoolPropBaseError, CoolPropBaseError::eDirectorySize>;

using WrongFluidError = detail::CodedError<ValueError, CoolPropBaseError::eWrongFluid>;
using CompositionError = detail::CodedError<ValueError, CoolPropBaseError::eComposition>;
using InputError = detail::CodedError<ValueError, CoolPropBaseError::eInput>;
using NotAvailableError = detail::CodedError<ValueError, CoolPropBaseError::eNotAvailable>;
using MultipleSolutionsError = detail::CodedError<ValueError, CoolPropBaseError::eMultipleSolutions>;

}  // namespace CoolProp
