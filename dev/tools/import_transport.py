"""Write dev/fluids/transport/*.json from the fluid records of the installed CoolProp package.

The coefficients are those of the papers that each block's BibTeX key names, as compiled by the CoolProp project (MIT
licence). Only what the models read is kept: no comments, no spare exponents and no second model.
"""

import json
from pathlib import Path
from typing import Any

from CoolProp import CoolProp

FOLDER = Path(__file__).resolve().parents[1] / "fluids" / "transport"

# Fields that no model reads.
UNUSED = {"kappa", "nu", "q_D", "description"}
# Lennard-Jones parameters of fluids that have none are given as this.
PLACEHOLDER = 1e99
# The exponents that go with each array of coefficients.
EXPONENTS = {"a": ("t",), "A": ("n",)}


def pruned(block: dict[str, Any]) -> dict[str, Any]:
    kept: dict[str, Any] = {
        key: pruned(value) if isinstance(value, dict) else value
        for key, value in block.items()
        if key not in UNUSED and not key.endswith(("_units", "note")) and value != PLACEHOLDER
    }
    for coefficients, names in EXPONENTS.items():
        for name in names:
            if coefficients in kept and name in kept:
                kept[name] = kept[name][: len(kept[coefficients])]
    return kept


def layout(block: dict[str, Any], indent: str = "") -> str:
    """JSON with a line for each field, so that an array stays on one line."""
    inner = indent + " "
    lines = [
        f'{inner}"{key}": {layout(value, inner) if isinstance(value, dict) else json.dumps(value)}'
        for key, value in sorted(block.items())
    ]
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


def main() -> None:
    FOLDER.mkdir(parents=True, exist_ok=True)
    for fluid in CoolProp.get_global_param_string("fluids_list").split(","):
        transport = json.loads(CoolProp.get_fluid_param_string(fluid, "JSON"))[0].get("TRANSPORT", {})
        models = {name: model[0] if isinstance(model, list) else model for name, model in transport.items()}
        if models:
            (FOLDER / f"{fluid}.json").write_text(layout(pruned(models)) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
