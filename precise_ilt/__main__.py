"""`python -m precise_ilt` is the precise-ilt command."""

import sys

from precise_ilt.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
