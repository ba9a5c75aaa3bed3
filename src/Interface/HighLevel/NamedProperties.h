// Inputs and outputs given by name, as PropsSI and Python's evaluate take them. Everything here throws on failure.
#pragma once
#include <memory>
#include <string>

#include "CoolProp/AbstractState.h"

namespace CoolProp::detail {

/// A parameter's name, or a derivative string.
struct NamedOutput {
    enum class Kind { value, first_partial, equilibrium, second_partial, saturation } kind = Kind::value;
    parameters of{}, wrt{}, constant{}, wrt2{}, constant2{};

    explicit NamedOutput(const std::string& name);
    [[nodiscard]] bool is_constant() const { return kind == Kind::value && is_trivial_parameter(of); }
    double read(AbstractState& state) const;
};

/// Two inputs' names, in either order. One may impose a phase: "T|liquid".
struct NamedInputs {
    parameters first{}, second{};
    input_pairs pair{};
    bool swapped = false;
    phases imposed = iphase_not_imposed;

    NamedInputs(const std::string& name1, const std::string& name2);
    void update(AbstractState& state, double value1, double value2) const;
    /// The input that PropsSI hands back unchecked for this output: 1, 2, or 0 for none.
    [[nodiscard]] int echoed_by(const NamedOutput& output) const noexcept;
};

/// A state of "[backend::]fluid", if PropsSI may use that backend.
std::unique_ptr<AbstractState> high_level_state(const std::string& backend, const std::string& fluid);

double props(const std::string& output, const std::string& name1, double value1, const std::string& name2,
             double value2, const std::string& fluid);
/// Takes its arguments in either order.
double constant_of(const std::string& fluid, const std::string& output);

}  // namespace CoolProp::detail
