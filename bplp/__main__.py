"""python -m bplp"""

import sys

from bplp.cli import main

if __name__ == "__main__":
    sys.exit(main())
