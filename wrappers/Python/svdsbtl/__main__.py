"""``python -m svdsbtl``, the same as the command ``svdsbtl``."""

import sys

from ._cli import main

if __name__ == "__main__":
    sys.exit(main())
