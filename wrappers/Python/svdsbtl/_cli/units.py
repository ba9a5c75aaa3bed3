"""Numbers as people write them, and their units. Conversions are exact, so that 0.01C is the same as 273.16."""

from __future__ import annotations

import functools
import re
import unicodedata
from fractions import Fraction
from typing import NamedTuple

from .. import CoolProp as CP


class Unit(NamedTuple):
    """A value in this unit is value * size + zero in SI."""

    size: Fraction = Fraction(1)
    zero: Fraction = Fraction(0)

    def to_SI(self, number: str) -> float:
        try:
            return float(Fraction(number) * self.size + self.zero)
        except OverflowError:
            raise ValueError(f"{number} is too large") from None

    def from_SI(self, value: float) -> float:
        return (value - float(self.zero)) / float(self.size)


def _sizes(**sizes: Fraction | int | str) -> dict[str, Fraction]:
    return {name: Fraction(size) for name, size in sizes.items()}


def _per(above: dict[str, Fraction], below: dict[str, Fraction]) -> dict[str, Fraction]:
    return {f"{top}/{bottom}": above[top] / below[bottom] for top in above for bottom in below}


# All are exact by definition. The calorie and the Btu are those of the International Steam Table.
_POUND, _FOOT, _RANKINE = Fraction("0.45359237"), Fraction("0.3048"), Fraction(5, 9)
_PSI = _POUND * Fraction("9.80665") / (_FOOT / 12) ** 2
_BTU = Fraction("1055.05585262")
_MASS = _sizes(kg=1, g="1e-3", lb=_POUND, lbm=_POUND)
_AMOUNT = _sizes(mol=1, kmol=1000, lbmol=1000 * _POUND)
_VOLUME = _sizes(m3=1, L="1e-3", dm3="1e-3", cm3="1e-6", mL="1e-6", ft3=_FOOT**3)
_ENERGY = _sizes(J=1, kJ=1000, MJ=10**6, cal="4.1868", kcal="4186.8", Btu=_BTU)
_DEGREE = _sizes(K=1, C=1, R=_RANKINE, F=_RANKINE)
_PRESSURE = _sizes(
    Pa=1, mPa="1e-3", hPa=100, kPa=1000, MPa=10**6, GPa=10**9, mbar=100, bar=10**5, bara=10**5, kbar=10**8, atm=101325
) | _sizes(psi=_PSI, psia=_PSI, Torr=Fraction(101325, 760), mmHg="133.322387415", inHg="3386.388640341")
_FRACTION = dict.fromkeys(("-", "1", "kg/kg", "mol/mol"), Fraction(1)) | {"%": Fraction(1, 100)}
_ZEROS = {"C": Fraction("273.15"), "F": Fraction("459.67") * _RANKINE}


class Kind(NamedTuple):
    name: str
    usual: str  # the units that an error suggests
    sizes: dict[str, Fraction]


# By the SI unit, as get_parameter_information spells it.
_KINDS = {
    "K": Kind("a temperature", "K, C, F or R", _DEGREE),
    "Pa": Kind("a pressure", "Pa, kPa, MPa, mbar, bar, atm, psi or Torr", _PRESSURE),
    "kg/m^3": Kind("a mass density", "kg/m3, g/cm3, kg/L or lb/ft3", _per(_MASS, _VOLUME)),
    "mol/m^3": Kind("a molar density", "mol/m3, mol/L or lbmol/ft3", _per(_AMOUNT, _VOLUME)),
    "J/kg": Kind("an energy per mass", "J/kg, kJ/kg, kcal/kg or Btu/lb", _per(_ENERGY, _MASS)),
    "J/mol": Kind("an energy per mole", "J/mol, kJ/mol or Btu/lbmol", _per(_ENERGY, _AMOUNT)),
    "J/kg/K": Kind("an entropy per mass", "J/kg/K, kJ/kg/K or Btu/lb/R", _per(_per(_ENERGY, _MASS), _DEGREE)),
    "J/mol/K": Kind("an entropy per mole", "J/mol/K or Btu/lbmol/R", _per(_per(_ENERGY, _AMOUNT), _DEGREE)),
    "mol/mol": Kind("a fraction", "% or none", _FRACTION),
    "m/s": Kind("a speed", "m/s or ft/s", _per(_sizes(m=1, ft=_FOOT), _sizes(s=1))),
    "Pa-s": Kind("a viscosity", "Pa-s, mPa-s, uPa-s or cP", _sizes(Pas=1, mPas="1e-3", uPas="1e-6", cP="1e-3")),
    "W/m/K": Kind("a conductivity", "W/m/K or mW/m/K", _per(_sizes(W=1, mW="1e-3"), _sizes(mK=1))),
    "N/m": Kind("a surface tension", "N/m or mN/m", _per(_sizes(N=1, mN="1e-3"), _sizes(m=1))),
}
_KINDS["kg/kg"] = _KINDS["mol/mol"]


def _spelling(unit: str) -> str:
    """One form for kJ/kg/K, kJ/(kg K), KJ/kg-K and kJ kg⁻¹ K⁻¹. Case counts only in the prefixes m and M."""
    text = unicodedata.normalize("NFKC", unit.replace("º", "°").replace("˚", "°")).replace("\N{MINUS SIGN}", "-")
    text = re.sub(r"(?i)°|deg(rees?)?|[\^()\[\]]|\*\*", "", text).replace("\N{GREEK SMALL LETTER MU}", "u").strip()
    text = re.sub(r"([A-Za-z]+)-(\d)", lambda power: f"/{power[1]}{power[2].replace('1', '')}", text)
    above, slash, below = text.partition("/")
    text = re.sub(r"[\s*·⋅._-]", "", above + slash + below.replace("/", "")) or text
    text = {"kelvin": "K", "celsius": "C", "fahrenheit": "F", "rankine": "R"}.get(text.lower(), text)
    return text[0] + text[1:].lower() if re.match(r"(?i)m(pa|j|w|n)", text) else text.lower()


@functools.cache
def _units(SI: str) -> dict[str, Unit]:
    zeros = _ZEROS if SI == "K" else {}
    sizes = _KINDS[SI].sizes
    return {_spelling(name): Unit(size, zeros.get(name, Fraction(0))) for name, size in sizes.items()}


def SI_unit(name: str) -> str:
    """Of an input or output under its PropsSI name. Empty for a pure number, and for a derivative."""
    if "(" in name:
        return ""
    return CP.get_parameter_information(CP.get_parameter_index(name.partition("|")[0]), "units").strip("-")


def kind_of(unit: str) -> Kind | None:
    return next((kind for SI, kind in _KINDS.items() if _spelling(unit) in _units(SI)), None)


@functools.lru_cache(maxsize=1000)
def unit_of(name: str, unit: str) -> Unit:
    """`unit` as that of the input or output `name`. Empty means SI."""
    SI, spelling = SI_unit(name), _spelling(unit)
    if not unit or unit == SI:
        return Unit()
    if SI not in _KINDS:
        raise ValueError(f'{name} comes in SI units only, not in "{unit}"')
    if found := _units(SI).get(spelling):
        # "mpa" is most likely a careless MPa, and a billion times smaller.
        if spelling == "mpa" and unit.strip() != "mPa":
            raise ValueError(f'"{unit}" could be MPa or mPa. Write one of those')
        return found
    wanted, other = _KINDS[SI], kind_of(unit)
    if SI == "Pa" and spelling.endswith("g") and spelling[:-1] in _units(SI):
        raise ValueError(f'"{unit}" is a gauge pressure. Add the ambient pressure, and give {name} as an absolute one')
    if other is None:
        raise ValueError(f'"{unit}" is not a known unit. {name} is {wanted.name}: use {wanted.usual}')
    advice = f"use {wanted.usual}"
    if other is _KINDS.get(SI.replace("kg", "mol")):
        advice += f", or ask for {name[0]}molar"
    raise ValueError(f'"{unit}" is the unit of {other.name}, but {name} is {wanted.name}: {advice}')


def split_unit(text: str) -> tuple[str, str]:
    """T[C] as its name and its unit, which may be empty."""
    found = re.fullmatch(r"(.*?)\s*\[(.*)\]", text.strip())
    return (found[1], found[2].strip()) if found else (text.strip(), "")


_GROUPING = " '\N{RIGHT SINGLE QUOTATION MARK}\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}"
_FULL_WIDTH = {ord("\N{FULLWIDTH EXCLAMATION MARK}") + offset: ord("!") + offset for offset in range(94)}
_NUMBER = re.compile(
    rf"(?P<sign>[-+\N{{MINUS SIGN}}]?)(?P<digits>[.,]?\d(?:[\d.,]|[{_GROUPING}](?=\d))*)"
    r"(?P<exponent>(?:[eE][-+]?\d{1,3})?)\s*(?P<unit>(?:[^\d\s.,+-].*)?)"
)


class Number(NamedTuple):
    """A number as it was written, whose decimal mark may not be known yet, and what follows it."""

    sign: str
    digits: str
    exponent: str
    unit: str

    @classmethod
    def read(cls, text: str) -> Number | None:
        found = _NUMBER.fullmatch(text.strip().translate(_FULL_WIDTH))
        return cls(**found.groupdict()) if found else None

    def plain(self, decimal: str) -> str | None:
        """With a decimal point and no grouping. None if it is no number with this decimal mark."""
        whole, mark, fraction = self.digits.partition(decimal)
        grouping = f"[{_GROUPING}{'.,'.replace(decimal, '')}]"
        grouped = not self.exponent and re.fullmatch(rf"[1-9]\d{{0,2}}({grouping}\d{{3}})+", whole)
        if not (grouped or re.fullmatch(r"\d*", whole)) or not re.fullmatch(r"\d*", fraction):
            return None
        sign = self.sign.replace("\N{MINUS SIGN}", "-")
        return sign + re.sub(grouping, "", whole) + "." * len(mark) + fraction + self.exponent

    def marks(self) -> list[str]:
        """The decimal marks with which it is a number: one for 1,5 and both for 1,500 or 15."""
        return [mark for mark in ".," if self.plain(mark) is not None]

    def is_ambiguous(self) -> bool:
        return len(self.marks()) == 2 and self.plain(".") != self.plain(",")
