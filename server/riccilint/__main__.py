"""`python -m riccilint`."""

import sys

from riccilint.cli import main

if __name__ == "__main__":
    sys.exit(main())
