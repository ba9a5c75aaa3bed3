"""Refusing quantities with units, such as pint's. NumPy and float() would keep the magnitude and drop the unit."""

from collections.abc import Mapping, Sequence

_PLAIN = frozenset({float, int, bool, str, bytes, type(None)})
# What a data file may say of values that are in SI units already, without blanks, brackets or signs for a power.
_SI_LABELS = frozenset(
    {"", "1", "-", "K", "kelvin", "Pa", "pascal", "kg/m3", "kgm-3", "J/kg", "Jkg-1", "J/kgK", "J/kg/K", "Jkg-1K-1"}
)


def _is_si_label(value: object, name: str) -> bool:
    """xarray shows a file's notes as attributes. Such a label is no unit that the numbers carry, and may be SI."""
    notes = getattr(value, "attrs", None)
    label = notes.get(name) if isinstance(notes, Mapping) else None
    return isinstance(label, str) and label.translate(dict.fromkeys(map(ord, " ()^*"))) in _SI_LABELS


def _unit_of(value: object) -> object:
    """None if it has none. pint, unyt and quantities say `units`, and astropy `unit`; pandas keeps it in the dtype."""
    for holder in (value, getattr(value, "dtype", None)):
        for name in ("units", "unit"):
            unit = getattr(holder, name, None)
            if unit is not None and not _is_si_label(holder, name):
                return unit
    return None


def _parts_of(value: object) -> list[object]:
    if isinstance(value, Mapping):
        return list(value.values())
    if isinstance(value, Sequence) and not isinstance(value, (memoryview, range)):
        return [] if _PLAIN.issuperset(map(type, value)) else list(value)
    if getattr(getattr(value, "dtype", None), "kind", "") == "O" and hasattr(value, "tolist"):
        return [value.tolist()]
    if hasattr(value, "attrs") and hasattr(value, "data"):  # xarray, which may wrap a quantity
        return [value.data]
    if hasattr(value, "columns") and hasattr(value, "items"):  # a pandas DataFrame
        return [column for _, column in value.items()]
    return []


def refuse_units(value: object) -> None:
    """Raise TypeError if `value` has units, or holds anything that has."""
    if type(value) in _PLAIN:
        return
    if (unit := _unit_of(value)) is not None:
        raise TypeError(
            f"This {type(value).__name__} has units ({str(unit) or 'dimensionless'}), which would be lost. Pass plain "
            "numbers instead. For SI units from pint, use quantity.to_base_units().magnitude"
        )
    for part in _parts_of(value):
        refuse_units(part)
