"""Print what the package needs to be built, run and tested, one requirement a line.

pip can install these only together with the package, which would compile the library a second time.
"""

import re
from collections.abc import Iterator
from pathlib import Path

import tomllib


def main() -> None:
    settings = tomllib.loads((Path(__file__).resolve().parents[2] / "pyproject.toml").read_text(encoding="utf-8"))
    project = settings["project"]

    def of_extra(extra: str) -> Iterator[str]:
        for requirement in project["optional-dependencies"][extra]:
            if own := re.fullmatch(rf"{project['name']}\[(.+)\]", requirement):
                for name in own[1].split(","):
                    yield from of_extra(name.strip())
            else:
                yield requirement

    print(*settings["build-system"]["requires"], *project.get("dependencies", []), *of_extra("test"), sep="\n")


if __name__ == "__main__":
    main()
