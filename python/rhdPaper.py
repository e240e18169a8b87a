# SPDX-License-Identifier: GPL-3.0-or-later
"""Run the examples of the paper. See rhdPaper --help."""

import sys

from rhdfoam.paper import main

if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
