"""Replaces itself, in sys.modules, with svdsbtl's CoolProp package."""

from svdsbtl._redirect import install_as_parent

if __name__ == "CoolProp":
    install_as_parent()
