"""Every enumerator as a plain int. `svdsbtl.CoolProp` has them as members of IntEnums; either kind is accepted."""

from . import _core

globals().update({name: member.value for name, member in _core.enumerators.items()})
