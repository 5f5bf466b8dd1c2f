"""`python -m rflviz`, for when the rflviz command is not on the PATH."""

import sys

from rflviz.cli import main

if __name__ == "__main__":
    sys.exit(main())
