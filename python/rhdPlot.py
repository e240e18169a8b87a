# SPDX-License-Identifier: GPL-3.0-or-later
"""Draw the fields of a case. See rhdPlot --help."""

import sys

from rhdfoam.plot.picture import main

if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
