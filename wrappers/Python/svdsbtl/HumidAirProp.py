"""Humid air is outside svdsbtl. These names exist so that programs can import them; calling one is a ValueError."""

from typing import NoReturn

from . import _core


def HAPropsSI(*arguments: object) -> NoReturn:
    """Always a ValueError: use CoolProp for humid air."""
    _core.throw_outside("Humid-air properties")


HAProps = HAPropsSI
HAProps_Aux = HAPropsSI
cair_sat = HAPropsSI
