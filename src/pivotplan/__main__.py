"""`python -m pivotplan` is the `pivotplan` command."""

import sys

from pivotplan.cli import main

if __name__ == "__main__":
    sys.exit(main())
