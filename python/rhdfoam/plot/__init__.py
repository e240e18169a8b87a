# SPDX-License-Identifier: GPL-3.0-or-later
"""The rhdPlot command: pictures of a case's fields."""


class PlotError(ValueError):
    """What was asked for cannot be drawn."""
