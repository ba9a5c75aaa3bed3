"""The compiled module. These docstrings are what editors show, and the manual's reference is made from them."""

from collections.abc import Mapping, Sequence
from enum import IntEnum
from os import PathLike
from typing import Any, NoReturn, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray
from typing_extensions import Self, disjoint_base

from ._state import CriticalState, PhaseEnvelopeData, SimpleState

_Floats = NDArray[np.float64]
_Ints = NDArray[np.int32]
_State = TypeVar("_State", bound=AbstractState)

enumerators: dict[str, IntEnum]

class parameters(IntEnum):
    INVALID_PARAMETER = 0
    igas_constant = 1
    imolar_mass = 2
    iacentric_factor = 3
    irhomolar_reducing = 4
    irhomolar_critical = 5
    iT_reducing = 6
    iT_critical = 7
    irhomass_reducing = 8
    irhomass_critical = 9
    iP_critical = 10
    iP_reducing = 11
    iT_triple = 12
    iP_triple = 13
    iT_min = 14
    iT_max = 15
    iP_max = 16
    iP_min = 17
    idipole_moment = 18
    iT = 19
    iP = 20
    iQ = 21
    iQmass = 22
    iTau = 23
    iDelta = 24
    iDmolar = 25
    iHmolar = 26
    iSmolar = 27
    iCpmolar = 28
    iCp0molar = 29
    iCvmolar = 30
    iUmolar = 31
    iGmolar = 32
    iHelmholtzmolar = 33
    iHmolar_residual = 34
    iSmolar_residual = 35
    iGmolar_residual = 36
    iHmolar_idealgas = 37
    iSmolar_idealgas = 38
    iUmolar_idealgas = 39
    iDmass = 40
    iHmass = 41
    iSmass = 42
    iCpmass = 43
    iCp0mass = 44
    iCvmass = 45
    iUmass = 46
    iGmass = 47
    iHelmholtzmass = 48
    iHmass_idealgas = 49
    iSmass_idealgas = 50
    iUmass_idealgas = 51
    iviscosity = 52
    iconductivity = 53
    isurface_tension = 54
    iPrandtl = 55
    ispeed_sound = 56
    iisothermal_compressibility = 57
    iisobaric_expansion_coefficient = 58
    iisentropic_expansion_coefficient = 59
    ifundamental_derivative_of_gas_dynamics = 60
    ialphar = 61
    idalphar_dtau_constdelta = 62
    idalphar_ddelta_consttau = 63
    ialpha0 = 64
    idalpha0_dtau_constdelta = 65
    idalpha0_ddelta_consttau = 66
    id2alpha0_ddelta2_consttau = 67
    id3alpha0_ddelta3_consttau = 68
    iBvirial = 69
    iCvirial = 70
    idBvirial_dT = 71
    idCvirial_dT = 72
    iZ = 73
    iPIP = 74
    ifraction_min = 75
    ifraction_max = 76
    iT_freeze = 77
    iGWP20 = 78
    iGWP100 = 79
    iGWP500 = 80
    iFH = 81
    iHH = 82
    iPH = 83
    iODP = 84
    iPhase = 85
    iundefined_parameter = 86
    ispeed_sound_equilibrium = 87

class input_pairs(IntEnum):
    INPUT_PAIR_INVALID = 0
    QT_INPUTS = 1
    QmassT_INPUTS = 2
    PQ_INPUTS = 3
    PQmass_INPUTS = 4
    QSmolar_INPUTS = 5
    QmassSmolar_INPUTS = 6
    QSmass_INPUTS = 7
    QmassSmass_INPUTS = 8
    HmolarQ_INPUTS = 9
    HmolarQmass_INPUTS = 10
    HmassQ_INPUTS = 11
    HmassQmass_INPUTS = 12
    DmolarQ_INPUTS = 13
    DmolarQmass_INPUTS = 14
    DmassQ_INPUTS = 15
    DmassQmass_INPUTS = 16
    PT_INPUTS = 17
    DmassT_INPUTS = 18
    DmolarT_INPUTS = 19
    HmolarT_INPUTS = 20
    HmassT_INPUTS = 21
    SmolarT_INPUTS = 22
    SmassT_INPUTS = 23
    TUmolar_INPUTS = 24
    TUmass_INPUTS = 25
    DmassP_INPUTS = 26
    DmolarP_INPUTS = 27
    HmassP_INPUTS = 28
    HmolarP_INPUTS = 29
    PSmass_INPUTS = 30
    PSmolar_INPUTS = 31
    PUmass_INPUTS = 32
    PUmolar_INPUTS = 33
    HmassSmass_INPUTS = 34
    HmolarSmolar_INPUTS = 35
    SmassUmass_INPUTS = 36
    SmolarUmolar_INPUTS = 37
    DmassHmass_INPUTS = 38
    DmolarHmolar_INPUTS = 39
    DmassSmass_INPUTS = 40
    DmolarSmolar_INPUTS = 41
    DmassUmass_INPUTS = 42
    DmolarUmolar_INPUTS = 43

class phases(IntEnum):
    iphase_liquid = 0
    iphase_supercritical = 1
    iphase_supercritical_gas = 2
    iphase_supercritical_liquid = 3
    iphase_critical_point = 4
    iphase_gas = 5
    iphase_twophase = 6
    iphase_unknown = 7
    iphase_not_imposed = 8

class configuration_keys(IntEnum):
    NORMALIZE_GAS_CONSTANTS = 0
    CRITICAL_WITHIN_1UK = 1
    CRITICAL_SPLINES_ENABLED = 2
    SAVE_RAW_TABLES = 3
    ALTERNATIVE_TABLES_DIRECTORY = 4
    ALTERNATIVE_SVDTABLES_DIRECTORY = 5
    ALTERNATIVE_REFPROP_PATH = 6
    ALTERNATIVE_REFPROP_HMX_BNC_PATH = 7
    ALTERNATIVE_REFPROP_LIBRARY_PATH = 8
    REFPROP_DONT_ESTIMATE_INTERACTION_PARAMETERS = 9
    REFPROP_IGNORE_ERROR_ESTIMATED_INTERACTION_PARAMETERS = 10
    REFPROP_USE_GERG = 11
    REFPROP_ERROR_THRESHOLD = 12
    REFPROP_USE_PENGROBINSON = 13
    REFPROP_RESOLVE_COOLPROP_ALIASES = 14
    MAXIMUM_TABLE_DIRECTORY_SIZE_IN_GB = 15
    DONT_CHECK_PROPERTY_LIMITS = 16
    HENRYS_LAW_TO_GENERATE_VLE_GUESSES = 17
    PHASE_ENVELOPE_STARTING_PRESSURE_PA = 18
    R_U_CODATA = 19
    VTPR_UNIFAC_PATH = 20
    SPINODAL_MINIMUM_DELTA = 21
    OVERWRITE_FLUIDS = 22
    OVERWRITE_DEPARTURE_FUNCTION = 23
    OVERWRITE_BINARY_INTERACTION = 24
    USE_GUESSES_IN_PROPSSI = 25
    ASSUME_CRITICAL_POINT_STABLE = 26
    VTPR_ALWAYS_RELOAD_LIBRARY = 27
    FLOAT_PUNCTUATION = 28
    ENABLE_SUPERANCILLARIES = 29
    ENABLE_MELTING_CALORIC_HS = 30
    HSU_D_TWOPHASE_EOS_POLISH = 31
    LIST_STRING_DELIMITER = 32
    ALLOW_SVDSBTL_IN_PROPSSI = 33
    SVDSBTL_SAMPLING_THREADS = 34
    TABULAR_NX = 35
    MIXTURE_STABILITY_ALGORITHM = 36
    TABULAR_NY = 37
    SVDSBTL_BATCH_THREADS = 1000
    STRICT_PROPERTY_LIMITS = 1001
    SVDSBTL_MAX_COMPOSITIONS = 1002
    SVDSBTL_SHOW_PROGRESS = 1003

class fast_evaluate_status(IntEnum):
    fast_evaluate_ok = 0
    fast_evaluate_out_of_range = 1
    fast_evaluate_two_phase_disallowed = 2
    fast_evaluate_unsupported_input = 3
    fast_evaluate_unsupported_output = 4
    fast_evaluate_internal_error = 5

class fluid_types(IntEnum):
    FLUID_TYPE_PURE = 0
    FLUID_TYPE_PSEUDOPURE = 1
    FLUID_TYPE_REFPROP = 2
    FLUID_TYPE_INCOMPRESSIBLE_LIQUID = 3
    FLUID_TYPE_INCOMPRESSIBLE_SOLUTION = 4
    FLUID_TYPE_UNDEFINED = 5

@disjoint_base
class AbstractState:
    """One state of a fluid or a mixture, in SI units: set it with `update`, and read it with the getters.

    A getter raises ValueError until an update has succeeded, after one has failed, where its output has no finite
    value, and if the fluid has no model for it. None returns NaN.

    :param backend: "HEOS", "IF97", "REFPROP", or a table over one of them, such as "SVDSBTL&HEOS"
    :param fluid: a name, an alias or a CAS number. For HEOS and "SVDSBTL&HEOS" also a mixture: "R454B.mix",
        "R32[0.7]&R125[0.3]" in mole fractions, or "R32&R125".
    :param options: for SVDSBTL: a dict, JSON text, or an at sign and a file's path
    :raises ValueError: for an unknown backend, fluid, binary pair or option
    """

    def __new__(cls, backend: str, fluid: str, options: str | Mapping[str, Any] | None = None) -> Self: ...
    def __init__(self, backend: str, fluid: str, options: str | Mapping[str, Any] | None = None) -> None: ...
    def __copy__(self) -> Self: ...
    def __deepcopy__(self, memo: dict[int, Any]) -> Self: ...
    def update(self, pair: int, value1: float, value2: float, /) -> None:
        """Set the state from two inputs. Where two states fit, this gives the one at the lower pressure.

        :param pair: which two inputs are given, such as ``HmassP_INPUTS``
        :param value1: the first in the pair's name: K, Pa, kg/m3, J/kg or J/(kg K), or the same per mole. A vapour
            fraction runs from 0 to 1.
        :param value2: the second. Together they must fix a state in the source's range.
        :raises ValueError: naming the value and the limit, if they do not; or if a mixture has no fractions yet
        :raises TypeError: for a quantity that carries units
        """

    def update_with_guesses(self, pair: int, value1: float, value2: float, guesses: object, /) -> None:
        """As `update`, but where several states fit the inputs, take the one nearest to `guesses`, a
        `GuessesStructure`.
        """

    def update_QT_pure_superanc(self, Q: float, T: float, /) -> None:
        """The same as ``update(QT_INPUTS, Q, T)``, with `Q` from 0 to 1 and `T` in K."""

    def clear(self) -> bool:
        """Forget the state. Always True."""

    def specify_phase(self, phase: int, /) -> None:
        """Make updates ignore the dome, so that they reach metastable states.

        :param phase: ``iphase_liquid``, ``iphase_gas`` or a supercritical phase. Any other phase imposes nothing.
        """

    def unspecify_phase(self) -> None:
        """Let later updates find the stable phase again."""

    def set_reference_stateS(self, name: str, /) -> None:
        """Choose the zero of h and s for this object alone.

        :param name: "IIR", "ASHRAE", "NBP", or "DEF" for the source's own
        :raises ValueError: for another name, or if the fluid has no saturated liquid at that reference
        """

    @overload
    def evaluate(
        self, outputs: str, name1: str, values1: ArrayLike, name2: str, values2: ArrayLike, *, strict: bool = False
    ) -> _Floats:
        """Outputs by name on arrays of any shape, leaving this state as it is.

        :param outputs: one name such as ``"T"`` or ``"d(D)/d(P)|H"``, which gives one array; or a list, which gives a
            tuple
        :param name1: the first input's name, such as ``"H"``. It may impose a phase: ``"T|liquid"``.
        :param values1: its values in SI units. A point outside the range gives NaN.
        :param name2: the second input's name
        :param values2: its values, which are broadcast against the first
        :param strict: raise where the result would hold a NaN
        :raises ValueError: for an unknown name; with ``strict``, saying which point failed and why
        :raises TypeError: for a quantity that carries units
        """

    @overload
    def evaluate(
        self,
        outputs: list[str] | tuple[str, ...],
        name1: str,
        values1: ArrayLike,
        name2: str,
        values2: ArrayLike,
        *,
        strict: bool = False,
    ) -> tuple[_Floats, ...]: ...
    def fast_evaluate(
        self,
        input_pair: int,
        val1: _Floats,
        val2: _Floats,
        outputs: _Ints,
        out: _Floats,
        status: _Ints,
        imposed_phase: int = ...,
    ) -> None:
        """Fill your own arrays for N points and M outputs, and leave this state as it is.

        Every array must be C-contiguous, and none is converted or copied. A bad point gets a row of NaN.

        :param input_pair: which two inputs are given, such as ``HmassP_INPUTS``
        :param val1: float64 (N,), the first input of each point in SI units
        :param val2: float64 (N,), the second
        :param outputs: int32 (M,) of keys. For first derivatives, (M, 3) with rows (of, wrt, constant), or (key, 0, 0)
            for a plain output. In (M, 4), a 1 at the end of a row asks for the derivative in equilibrium.
        :param out: float64 (N, M), which gets the outputs in SI units
        :param status: int32 (N,), which gets a ``fast_evaluate_status`` for each point
        :param imposed_phase: as for `specify_phase`, which a batch ignores
        :raises TypeError: for a wrong dtype
        :raises ValueError: for a wrong shape, a strided, read-only or overlapping array, or an output that the fluid
            lacks
        """

    def keyed_output(self, key: int, /) -> float:
        """Any output in SI units, by a `key` such as ``iT``."""

    def saturated_liquid_keyed_output(self, key: int, /) -> float:
        """The output `key` of the liquid in a two-phase state. ValueError in a single phase."""

    def saturated_vapor_keyed_output(self, key: int, /) -> float:
        """The output `key` of the vapour in a two-phase state. ValueError in a single phase."""

    def T(self) -> float:
        """Temperature, K."""

    def p(self) -> float:
        """Pressure, Pa."""

    def Q(self) -> float:
        """The vapour fraction by mole, from 0 to 1; -1 in a single phase."""

    def Qmass(self) -> float:
        """The vapour fraction by mass, which for one fluid is the same."""

    def rhomass(self) -> float:
        """Density, kg/m3."""

    def hmass(self) -> float:
        """Enthalpy, J/kg."""

    def smass(self) -> float:
        """Entropy, J/(kg K)."""

    def umass(self) -> float:
        """Internal energy, J/kg."""

    def rhomolar(self) -> float:
        """Density, mol/m3."""

    def hmolar(self) -> float:
        """Enthalpy, J/mol."""

    def smolar(self) -> float:
        """Entropy, J/(mol K)."""

    def umolar(self) -> float:
        """Internal energy, J/mol."""

    def phase(self) -> phases:
        """The state's own phase: iphase_unknown before the first update, and iphase_twophase for Q from 0 to 1."""

    def is_extrapolated(self) -> bool:
        """Whether the state lies outside the range for which its equation is published, and so has no stated
        accuracy.
        """

    def cpmass(self) -> float:
        """Isobaric heat capacity, J/(kg K)."""

    def speed_sound(self) -> float:
        """Speed of sound, m/s."""

    def viscosity(self) -> float:
        """Dynamic viscosity, Pa s."""

    def conductivity(self) -> float:
        """Thermal conductivity, W/(m K)."""

    def speed_sound_equilibrium(self) -> float:
        """In m/s.

        In a single phase the speed of sound. For 0 <= Q <= 1 that of two finely mixed phases which stay in equilibrium.
        """

    def surface_tension(self) -> float:
        """Surface tension, N/m. ValueError in a single phase."""

    def cpmolar(self) -> float:
        """Isobaric heat capacity, J/(mol K)."""

    def cvmass(self) -> float:
        """Isochoric heat capacity, J/(kg K)."""

    def cvmolar(self) -> float:
        """Isochoric heat capacity, J/(mol K)."""

    def cp0mass(self) -> float:
        """Isobaric heat capacity of the ideal gas, J/(kg K)."""

    def cp0molar(self) -> float:
        """Isobaric heat capacity of the ideal gas, J/(mol K)."""

    def gibbsmass(self) -> float:
        """Gibbs energy, J/kg."""

    def gibbsmolar(self) -> float:
        """Gibbs energy, J/mol."""

    def helmholtzmass(self) -> float:
        """Helmholtz energy, J/kg."""

    def helmholtzmolar(self) -> float:
        """Helmholtz energy, J/mol."""

    def hmolar_residual(self) -> float:
        """Residual enthalpy, J/mol."""

    def smolar_residual(self) -> float:
        """Residual entropy, J/(mol K)."""

    def gibbsmolar_residual(self) -> float:
        """Residual Gibbs energy, J/mol."""

    def hmass_idealgas(self) -> float:
        """Ideal-gas enthalpy, J/kg."""

    def smass_idealgas(self) -> float:
        """Ideal-gas entropy, J/(kg K)."""

    def umass_idealgas(self) -> float:
        """Ideal-gas internal energy, J/kg."""

    def hmolar_idealgas(self) -> float:
        """Ideal-gas enthalpy, J/mol."""

    def smolar_idealgas(self) -> float:
        """Ideal-gas entropy, J/(mol K)."""

    def umolar_idealgas(self) -> float:
        """Ideal-gas internal energy, J/mol."""

    def Prandtl(self) -> float:
        """The Prandtl number: cp times the viscosity over the conductivity."""

    def isothermal_compressibility(self) -> float:
        """(drho/dp) / rho at constant T, 1/Pa."""

    def isobaric_expansion_coefficient(self) -> float:
        """-(drho/dT) / rho at constant p, 1/K."""

    def isentropic_expansion_coefficient(self) -> float:
        """The isentropic exponent rho w^2 / p, dimensionless."""

    def fundamental_derivative_of_gas_dynamics(self) -> float:
        """1 + (rho / w) (dw/drho) at constant s, dimensionless."""

    def compressibility_factor(self) -> float:
        """p / (rho R T), dimensionless."""

    def PIP(self) -> float:
        """The phase identification parameter, dimensionless: above 1 in a liquid-like state."""

    def Bvirial(self) -> float:
        """Second virial coefficient, m3/mol."""

    def Cvirial(self) -> float:
        """Third virial coefficient, m6/mol2."""

    def dBvirial_dT(self) -> float:
        """The slope of Bvirial, m3/(mol K)."""

    def dCvirial_dT(self) -> float:
        """The slope of Cvirial, m6/(mol2 K)."""

    def tau(self) -> float:
        """The reducing temperature over T."""

    def delta(self) -> float:
        """The density over the reducing density."""

    def neff(self) -> float:
        """The effective exponent of the molecules' repulsion."""

    def fugacity_coefficient(self, component: int, /) -> float:
        """The fugacity of a `component` over its partial pressure. ValueError for a mixture with 0 < Q < 1."""

    def fugacity(self, component: int, /) -> float:
        """The fugacity in Pa of a `component`, counted from 0."""

    def chemical_potential(self, component: int, /) -> float:
        """The chemical potential in J/mol of a `component`. ValueError if its fraction is 0."""

    def fugacity_coefficients(self) -> list[float]:
        """The fugacity coefficient of each component."""

    def hmolar_excess(self) -> float:
        """Excess enthalpy, J/mol: what mixing adds to an ideal solution; 0 for one fluid."""

    def smolar_excess(self) -> float:
        """Excess entropy, J/(mol K): what mixing adds to an ideal solution; 0 for one fluid."""

    def volumemolar_excess(self) -> float:
        """Excess volume, m3/mol: what mixing adds to an ideal solution; 0 for one fluid."""

    def umolar_excess(self) -> float:
        """Excess internal energy, J/mol: what mixing adds to an ideal solution; 0 for one fluid."""

    def gibbsmolar_excess(self) -> float:
        """Excess Gibbs energy, J/mol: what mixing adds to an ideal solution; 0 for one fluid."""

    def helmholtzmolar_excess(self) -> float:
        """Excess Helmholtz energy, J/mol: what mixing adds to an ideal solution; 0 for one fluid."""

    def hmass_excess(self) -> float:
        """Excess enthalpy, J/kg: what mixing adds to an ideal solution; 0 for one fluid."""

    def smass_excess(self) -> float:
        """Excess entropy, J/(kg K): what mixing adds to an ideal solution; 0 for one fluid."""

    def volumemass_excess(self) -> float:
        """Excess volume, m3/kg: what mixing adds to an ideal solution; 0 for one fluid."""

    def umass_excess(self) -> float:
        """Excess internal energy, J/kg: what mixing adds to an ideal solution; 0 for one fluid."""

    def gibbsmass_excess(self) -> float:
        """Excess Gibbs energy, J/kg: what mixing adds to an ideal solution; 0 for one fluid."""

    def helmholtzmass_excess(self) -> float:
        """Excess Helmholtz energy, J/kg: what mixing adds to an ideal solution; 0 for one fluid."""

    def alpha0(self) -> float:
        """The reduced Helmholtz energy: the ideal part. Dimensionless."""

    def dalpha0_dDelta(self) -> float:
        """The reduced Helmholtz energy: d alpha0 / ddelta. Dimensionless."""

    def dalpha0_dTau(self) -> float:
        """The reduced Helmholtz energy: d alpha0 / dtau. Dimensionless."""

    def d2alpha0_dDelta2(self) -> float:
        """The reduced Helmholtz energy: d^2 alpha0 / ddelta^2. Dimensionless."""

    def d2alpha0_dDelta_dTau(self) -> float:
        """The reduced Helmholtz energy: d^2 alpha0 / ddelta dtau. Dimensionless."""

    def d2alpha0_dTau2(self) -> float:
        """The reduced Helmholtz energy: d^2 alpha0 / dtau^2. Dimensionless."""

    def d3alpha0_dDelta3(self) -> float:
        """The reduced Helmholtz energy: d^3 alpha0 / ddelta^3. Dimensionless."""

    def d3alpha0_dDelta2_dTau(self) -> float:
        """The reduced Helmholtz energy: d^3 alpha0 / ddelta^2 dtau. Dimensionless."""

    def d3alpha0_dDelta_dTau2(self) -> float:
        """The reduced Helmholtz energy: d^3 alpha0 / ddelta dtau^2. Dimensionless."""

    def d3alpha0_dTau3(self) -> float:
        """The reduced Helmholtz energy: d^3 alpha0 / dtau^3. Dimensionless."""

    def alphar(self) -> float:
        """The reduced Helmholtz energy: the residual part. Dimensionless."""

    def dalphar_dDelta(self) -> float:
        """The reduced Helmholtz energy: d alphar / ddelta. Dimensionless."""

    def dalphar_dTau(self) -> float:
        """The reduced Helmholtz energy: d alphar / dtau. Dimensionless."""

    def d2alphar_dDelta2(self) -> float:
        """The reduced Helmholtz energy: d^2 alphar / ddelta^2. Dimensionless."""

    def d2alphar_dDelta_dTau(self) -> float:
        """The reduced Helmholtz energy: d^2 alphar / ddelta dtau. Dimensionless."""

    def d2alphar_dTau2(self) -> float:
        """The reduced Helmholtz energy: d^2 alphar / dtau^2. Dimensionless."""

    def d3alphar_dDelta3(self) -> float:
        """The reduced Helmholtz energy: d^3 alphar / ddelta^3. Dimensionless."""

    def d3alphar_dDelta2_dTau(self) -> float:
        """The reduced Helmholtz energy: d^3 alphar / ddelta^2 dtau. Dimensionless."""

    def d3alphar_dDelta_dTau2(self) -> float:
        """The reduced Helmholtz energy: d^3 alphar / ddelta dtau^2. Dimensionless."""

    def d3alphar_dTau3(self) -> float:
        """The reduced Helmholtz energy: d^3 alphar / dtau^3. Dimensionless."""

    def d4alphar_dDelta4(self) -> float:
        """The reduced Helmholtz energy: d^4 alphar / ddelta^4. Dimensionless."""

    def d4alphar_dDelta3_dTau(self) -> float:
        """The reduced Helmholtz energy: d^4 alphar / ddelta^3 dtau. Dimensionless."""

    def d4alphar_dDelta2_dTau2(self) -> float:
        """The reduced Helmholtz energy: d^4 alphar / ddelta^2 dtau^2. Dimensionless."""

    def d4alphar_dDelta_dTau3(self) -> float:
        """The reduced Helmholtz energy: d^4 alphar / ddelta dtau^3. Dimensionless."""

    def d4alphar_dTau4(self) -> float:
        """The reduced Helmholtz energy: d^4 alphar / dtau^4. Dimensionless."""

    def first_partial_deriv(self, of: int, wrt: int, constant: int, /) -> float:
        """A derivative in a single phase, in the SI unit of `of` over that of `wrt`.

        :param of: the key of T, P, Tau, Delta, or D, H, S, U, G or Helmholtz by mass or mole; also Cp, Cv or the speed
            of sound
        :param wrt: the key of the variable that changes
        :param constant: the key of the one that is held
        :raises ValueError: for another key, or a derivative with no finite value
        """

    def second_partial_deriv(self, of: int, wrt1: int, constant1: int, wrt2: int, constant2: int, /) -> float:
        """The derivative of ``first_partial_deriv(of, wrt1, constant1)`` in `wrt2` at `constant2`."""

    def first_saturation_deriv(self, of: int, wrt: int, /) -> float:
        """The derivative of `of` in `wrt` along the line of the state's Q. ValueError in a single phase."""

    def second_saturation_deriv(self, of: int, wrt1: int, wrt2: int, /) -> float:
        """The derivative of ``first_saturation_deriv(of, wrt1)`` in `wrt2`, along the same line."""

    def first_two_phase_deriv(self, of: int, wrt: int, constant: int, /) -> float:
        """The derivative of `of` in `wrt` at `constant`, of two phases that stay in equilibrium.

        Q is a variable too. ValueError in a single phase.
        """

    def first_equilibrium_deriv(self, of: int, wrt: int, constant: int, /) -> float:
        """`first_partial_deriv` in a single phase, and `first_two_phase_deriv` for Q from 0 to 1."""

    def second_two_phase_deriv(self, of: int, wrt1: int, constant1: int, wrt2: int, constant2: int, /) -> float:
        """The derivative of ``first_two_phase_deriv(of, wrt1, constant1)`` in `wrt2` at `constant2`."""

    def first_two_phase_deriv_splined(self, of: int, wrt: int, constant: int, x_end: float, /) -> float:
        """A derivative of a density that is a cubic in h, and joins the liquid smoothly.

        The keys are (D, H, P), (D, P, H), or (D, D, D) for that density itself.

        :param x_end: the vapour fraction at which the cubic ends: above 0, and at most 1
        :raises ValueError: for other keys, or if the state's Q is above `x_end`
        """

    def trivial_keyed_output(self, key: int, /) -> float:
        """A constant of the fluid in SI units, which needs no state. ValueError if `key` is none, or is not known."""

    def get_fluid_constant(self, component: int, key: int, /) -> float:
        """The constant `key` of one `component`, counted from 0, in SI units. ValueError if there is no such one."""

    def molar_mass(self) -> float:
        """Molar mass, kg/mol."""

    def gas_constant(self) -> float:
        """The equation's own molar gas constant, J/(mol K)."""

    def acentric_factor(self) -> float:
        """Pitzer's acentric factor, dimensionless."""

    def dipole_moment(self) -> float:
        """Dipole moment, C m."""

    def T_critical(self) -> float:
        """Critical temperature, K.

        A mixture's critical constants are those of its stable critical point, and a ValueError if it has none.
        """

    def p_critical(self) -> float:
        """Critical pressure, Pa."""

    def rhomass_critical(self) -> float:
        """Critical density, kg/m3."""

    def rhomolar_critical(self) -> float:
        """Critical density, mol/m3."""

    def T_reducing(self) -> float:
        """Reducing temperature, K."""

    def rhomass_reducing(self) -> float:
        """Reducing density, kg/m3."""

    def rhomolar_reducing(self) -> float:
        """Reducing density, mol/m3."""

    def Ttriple(self) -> float:
        """Temperature of the triple point, K."""

    def p_triple(self) -> float:
        """Pressure of the triple point, Pa."""

    def Tmin(self) -> float:
        """The lowest temperature for which the model was published, K."""

    def Tmax(self) -> float:
        """The highest temperature for which the model was published, K."""

    def pmax(self) -> float:
        """The highest pressure for which the model was published, Pa."""

    def get_reducing_state(self) -> SimpleState:
        """The state by which the equation makes T and rho dimensionless. Only its rhomolar, T and p are set."""

    def true_critical_point(self) -> tuple[float, float]:
        """The critical temperature in K and density in mol/m3: the equation's own, or a pseudo-pure fluid's
        published ones.
        """

    def all_critical_points(self) -> list[CriticalState]:
        """Every solution of the critical conditions, stable or not, in order of falling temperature."""

    def has_melting_line(self) -> bool:
        """Whether the fluid's model has a melting line."""

    def melting_line(self, wanted: int, given: int, value: float, /) -> float:
        """A point of the melting line or one of its limits, in K or Pa.

        :param wanted: ``iT`` or ``iP``; or ``iT_min``, ``iT_max``, ``iP_min`` or ``iP_max``, whatever the rest
        :param given: ``iP`` for ``iT``, and ``iT`` for ``iP``
        :param value: in Pa or K, within those limits
        :raises ValueError: beyond them, or if the fluid has no melting line
        """

    def saturation_ancillary(self, wanted: int, Q: int, given: int, value: float, /) -> float:
        """The output `wanted` of a saturated phase, in SI units.

        :param Q: 0 for the bubble line or 1 for the dew line
        :param given: the key of the input, such as ``iT`` or ``iP``
        :param value: that input in SI units, within the range of the saturation line
        :raises ValueError: for any other Q, key or value
        """

    def build_phase_envelope(self, type: str = "") -> None:
        """Trace the dew and the bubble line, for `get_phase_envelope_data`. The state stays as it is.

        :param type: for a mixture, ``"none"`` gives fewer points than usual and ``"veryfine"`` more
        """

    def get_phase_envelope_data(self) -> PhaseEnvelopeData:
        """Empty until build_phase_envelope has been called, and again once a mixture has been changed."""

    def cricondenbar(self) -> SimpleState:
        """The state of highest pressure at which two phases coexist.

        ValueError if the phase envelope has no such maximum.
        """

    def cricondentherm(self) -> SimpleState:
        """The state of highest temperature at which two phases coexist. ValueError if there is none."""

    def using_mole_fractions(self) -> bool:
        """Always true."""

    def using_mass_fractions(self) -> bool:
        """Always false."""

    def using_volu_fractions(self) -> bool:
        """Always false."""

    def set_mole_fractions(self, fractions: Sequence[float], /) -> None:
        """Set a mixture's composition, and forget the state.

        :param fractions: one for each component, from 0 to 1
        :raises ValueError: for a wrong number of them, a negative one, or a sum that is more than 1e-5 from 1
        """

    def set_mass_fractions(self, fractions: Sequence[float], /) -> None:
        """The same by mass. The `fractions` are divided by their sum, so they may be masses or percentages."""

    def set_volu_fractions(self, fractions: Sequence[float], /) -> None:
        """Takes only ``[1]``: no mixture can be given by volume."""

    def get_mole_fractions(self) -> list[float]:
        """The mole fraction of each component. Empty until a mixture's fractions have been set."""

    def get_mass_fractions(self) -> list[float]:
        """The mass fraction of each component."""

    def mole_fractions_liquid(self) -> list[float]:
        """The mole fractions in the liquid of a two-phase state. ValueError in a single phase."""

    def mole_fractions_vapor(self) -> list[float]:
        """The mole fractions in the vapour of a two-phase state. ValueError in a single phase."""

    def mole_fractions_liquid_double(self) -> list[float]:
        """Another name for mole_fractions_liquid."""

    def mole_fractions_vapor_double(self) -> list[float]:
        """Another name for mole_fractions_vapor."""

    def get_binary_interaction_double(self, i: int | str, j: int | str, key: str, /) -> float:
        """A dimensionless parameter of two components of a mixture.

        :param i: a component, counted from 0 or given by its CAS number
        :param j: another
        :param key: ``"betaT"``, ``"gammaT"``, ``"betaV"``, ``"gammaV"`` or ``"Fij"``
        :raises ValueError: for any other component or key, and for one fluid
        """

    def set_binary_interaction_double(self, i: int | str, j: int | str, key: str, value: float, /) -> None:
        """Set such a parameter, for this object alone. `value` must be finite, and for a beta or gamma positive."""

    def set_binary_interaction_string(self, i: int | str, j: int | str, key: str, value: str, /) -> None:
        """With the `key` ``"function"``, choose the departure function named `value` for components `i` and `j`."""

    def apply_simple_mixing_rule(self, i: int, j: int, rule: str, /) -> None:
        """Set the betas and gammas of components `i` and `j` by the `rule` "linear" or "Lorentz-Berthelot"."""

    def source_lookups(self) -> int:
        """How many of this state's lookups have gone to the source, which is slow, and not been answered by tables
        alone.

        A lookup is one update with the getters after it, or one point of a batch. A copy starts again from 0.
        """

    def table_report(self, pair: int = ..., geometry: bool = False) -> dict[str, Any]:
        """SVDSBTL only: a table's tiles, bytes, worst checked errors and share left to the source.

        :param pair: one of the ten pairs that have a table, which is loaded or built if need be
        :param geometry: also outline every region and tile
        :raises ValueError: for another pair or backend
        """

    def registered_input_pairs(self) -> list[input_pairs]:
        """SVDSBTL only: the mass-based pairs whose tables this process has loaded for these options."""

    def backend_name(self) -> str:
        """The name of the class, such as "HelmholtzEOSBackend"."""

    def build_options_json(self) -> str:
        """The options as canonical JSON. Without any it is "{}" from the factory's SVDSBTL, and otherwise empty."""

    def available_in_high_level(self) -> bool:
        """Whether PropsSI takes this backend."""

    def name(self) -> str:
        """The fluid's own name, never an alias. A mixture's is a predefined one, or its components' joined by "&"."""

    def fluid_names(self) -> list[str]:
        """The name of each component; one name for one fluid."""

    def description(self) -> str:
        """The fluid and the backend, for people to read."""

    def fluid_param_string(self, key: str, /) -> str:
        """A fact about the fluid. `key` is as for `get_fluid_param_string`; ValueError if the source lacks it."""

def serialize(state: AbstractState, /) -> str: ...
def deserialize(cls: type[_State], serialized: str, /) -> _State: ...
def clone(state: _State, /) -> _State: ...
def phase_envelope(state: AbstractState, /) -> dict[str, Any]: ...
def critical_points(state: AbstractState, /) -> list[tuple[float, float, float, bool]]: ...
def envelope_maximum(state: AbstractState, of_pressure: bool, /) -> tuple[float, float, float]: ...
def evaluate_arrays(
    state: AbstractState,
    outputs: list[str],
    name1: str,
    values1: _Floats,
    name2: str,
    values2: _Floats,
    out: _Floats,
    strict: bool,
    /,
) -> None: ...
def props(output: str, name1: str, value1: float, name2: str, value2: float, fluid: str, /) -> float: ...
def props_arrays(
    outputs: list[str], name1: str, values1: _Floats, name2: str, values2: _Floats, out: _Floats, fluid: str, /
) -> None: ...
def fluid_names() -> list[str]: ...
def throw_outside(what: str, /) -> NoReturn: ...
def install_hooks(main_thread: int, /) -> None: ...
def Props1SI(fluid: str, output: str, /) -> float:
    """The constant `output` of the `fluid` in SI units. The two may come in either order. A failure is a ValueError."""

def Props1SImulti(
    outputs: Sequence[str], backend: str, fluids: Sequence[str], fractions: Sequence[float], /
) -> list[list[float]]:
    """Several constants, as the one row of a result of `PropsSImulti`, whose arguments these are."""

def PropsSImulti(
    outputs: Sequence[str],
    name1: str,
    values1: Sequence[float],
    name2: str,
    values2: Sequence[float],
    backend: str,
    fluids: Sequence[str],
    fractions: Sequence[float],
    /,
) -> list[list[float]]:
    """Several outputs at several states, as lists of [point][output].

    A cell that failed is inf, and the list is empty if all did; `get_errstr` then says why.

    :param outputs: names, as for `PropsSI`
    :param name1: the first input's name
    :param values1: its values in SI units
    :param name2: the second input's name
    :param values2: as many values of it
    :param backend: such as ``"HEOS"``
    :param fluids: one name, or a mixture's components
    :param fractions: the mole fraction of each, or none
    """

def PhaseSI(name1: str, value1: float, name2: str, value2: float, fluid: str, /) -> str:
    """The phase at the inputs of `PropsSI` as a word, or "unknown: " and the reason."""

def saturation_ancillary(fluid: str, output: str, Q: int, given: str, value: float, /) -> float:
    """The `output` on the bubble line (`Q` = 0) or the dew line (1), where `given` has this SI `value`.

    ValueError off the line.
    """

def get_global_param_string(key: str, /) -> str:
    """A fact about the library.

    :param key: "version", "gitrevision", "fluids_list", "predefined_mixtures", "mixture_binary_pairs_list",
        "parameter_list", "HOME", "REFPROP_version", "warnstring" or "errstring"
    :raises ValueError: for any other
    """

def get_fluid_param_string(fluid: str, key: str, /) -> str:
    """A fact about a `fluid`.

    :param key: "name", "aliases", "CAS", "formula", "ASHRAE34", "REFPROP_name", "pure", "BibTeX-EOS" and so on; "JSON"
        gives its record
    :raises ValueError: for an unknown fluid or key
    """

def get_parameter_information(key: int, info: str, /) -> str:
    """Describe a `key`. `info` is "IO", "short", "long" or "units"; any other is a ValueError."""

def is_trivial_parameter(key: int, /) -> bool:
    """Whether `key` is a constant of the fluid, which needs no state."""

def get_debug_level() -> int:
    """The level that was last set."""

def set_debug_level(level: int, /) -> None:
    """The `level` is remembered, but the library never prints."""

def add_fluids_as_JSON(backend: str, json: str, /) -> bool:
    """Add fluids to the library of this process: all of them, or none.

    :param backend: must be ``"HEOS"``
    :param json: one record in CoolProp's format or an array of them. Pass a file's bytes to have it decoded here.
    :raises ValueError: naming the field of a faulty record; or if the fluid exists, unless ``OVERWRITE_FLUIDS`` is set
    """

def get_mixture_binary_pair_data(CAS1: str, CAS2: str, key: str, /) -> str:
    """One field of a binary pair, as text. `CAS1` and `CAS2` may be names, in either order.

    :param key: "name1", "name2", "BibTeX", "type", "F", "function", "betaT", "gammaT", "betaV", "gammaV", "xi" or
        "zeta"
    :raises ValueError: for a pair or a key that is not there
    """

def set_mixture_binary_pair_data(CAS1: str, CAS2: str, key: str, value: float, /) -> None:
    """Change one of those numbers, for mixtures made afterwards.

    `value` must be finite, and for a beta or gamma positive.
    """

def apply_simple_mixing_rule(fluid1: str, fluid2: str, rule: str, /) -> None:
    """Add a pair with rough parameters, by the `rule` "linear" or "Lorentz-Berthelot".

    :raises ValueError: for an unknown fluid or rule; or if the pair exists, unless ``OVERWRITE_BINARY_INTERACTION`` is
        set
    """

def set_interaction_parameters(json: str, /) -> None:
    """Add the binary pairs in `json`: all of them, or with a ValueError none."""

def set_departure_functions(functions: str, /) -> None:
    """Add `functions`, from JSON or the text of REFPROP's HMX.BNC: all of them, or with a ValueError none."""

def set_predefined_mixtures(json: str, /) -> None:
    """Add the named mixtures in `json`: all of them, or with a ValueError none."""

def set_reference_stateS(fluid: str, name: str, /) -> None:
    """`set_reference_state` with a `name`."""

def set_reference_stateD(fluid: str, T: float, rhomolar: float, hmolar: float, smolar: float, /) -> None:
    """Give the `fluid`'s state at `T` in K and `rhomolar` in mol/m3 the enthalpy `hmolar` in J/mol and the entropy
    `smolar` in J/(mol K).

    ValueError if there is no such state.
    """

def get_parameter_index(name: str, /) -> parameters:
    """The key of a `name` such as "Hmass". ValueError if there is none."""

def get_input_pair_index(name: str, /) -> input_pairs:
    """The pair of a `name` such as "HmassP_INPUTS". ValueError if there is none."""

def get_input_pair_long_desc(pair: int, /) -> str:
    """The two inputs of a `pair` in words, with their units."""

def get_phase_index(name: str, /) -> phases:
    """The phase of a `name` such as "liquid". ValueError if there is none."""

def generate_update_pair(key1: int, value1: float, key2: int, value2: float, /) -> tuple[input_pairs, float, float]:
    """The arguments of `AbstractState.update` for two inputs in either order; ``INPUT_PAIR_INVALID`` if they form no
    pair.
    """

def extract_backend(fluid: str, /) -> tuple[str, str]:
    """Split "IF97::Water" into the backend and the fluid. The backend is "?" if there is none."""

def extract_fractions(fluid: str, /) -> tuple[list[str], list[float]]:
    """Split "A[0.3]&B[0.7]" into the names and the mole fractions."""

def get_config_bool(key: int, /) -> bool:
    """The value of a configuration `key`. ValueError if it has another type, or a malformed environment variable."""

def set_config_bool(key: int, value: bool, /) -> None:
    """Set a configuration `key` for the whole process. ValueError if it has another type."""

def get_config_int(key: int, /) -> int:
    """The same as `get_config_bool`, for an integer."""

def set_config_int(key: int, value: int, /) -> None:
    """Set an integer. ValueError outside its range: 0 to 1024 for threads, and 2 to 100,000 for grid nodes."""

def get_config_double(key: int, /) -> float:
    """The same as `get_config_bool`, for a real number."""

def set_config_double(key: int, value: float, /) -> None:
    """Set a real number. ValueError if it is negative."""

def get_config_string(key: int, /) -> str:
    """The same as `get_config_bool`, for text."""

def set_config_string(key: int, value: str | PathLike[str], /) -> None:
    """Set a `key` that holds text or a path."""

def get_config_as_json_string() -> str:
    """One JSON object with every configuration key."""

def set_config_as_json_string(json: str, /) -> None:
    """Set the keys that the object `json` names: all of them, or with a ValueError none."""

def config_key_description(key: int | str, /) -> str:
    """What a configuration `key` does, or that it has no effect here."""

_code_digest: str
_other_pairs: tuple[str, ...]

def _sweep(
    table: AbstractState, pairs: Sequence[str], groups: Sequence[str], count: int, seed: int, tolerance: float | None, /
) -> dict[str, dict[str, tuple[int, int, float, float, float, str]]]: ...
def _worst_errors(
    table: AbstractState, pair: str, group: str, values1: _Floats, values2: _Floats, out: _Floats, /
) -> None: ...
def _table_range(table: AbstractState, /) -> tuple[float, float, float, float]: ...
def _table_tolerance(table: AbstractState, /) -> float: ...
