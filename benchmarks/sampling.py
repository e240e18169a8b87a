# SPDX-License-Identifier: GPL-3.0-or-later
"""Which kernels a run's time goes to, from the samples of Linux's perf."""

import re
from collections import Counter

import timing
from rhdfoam import Case, RunError
from timing import Cost

RECOVERY = "Pressure recovery"
_REST = "Boundaries, halos, step control and the log"

# The first pattern that a function's name matches gives its kernel
_KERNELS = {
    RECOVERY: r"rhd::(recover|bisect|iterate|EquationOfState::recover)",
    "Riemann solver": r"rhdKernelFlux",
    "Gathering points and summing fluxes":
        r"rhd::.*(sweep(With|Faces)|FaceBatch|cutCorrection)",
    "Update and Courant number": r"rhd::.*(updatePacks|courantRate|applyHeatStage)",
    "Corrections of face means": r"rhd::FaceCorrections",
    "Fronts": r"rhd::(blendFront|shockIndicator)",
    "Reconstruction and limiter": r"rhd::(reconstruct|box::|evaluateMeans|Weno"
                                  r"|scaleDeviations|payWithHeat)",
}


def shares(case: Case) -> tuple[Cost, dict[str, float]]:
    """Run rhdFoam, and return its cost and each kernel's share of the steps."""
    if case.run("perf", "stat", "-e", "cpu-clock:u", "true", check=False).status:
        raise RunError("perf may not sample. Have root run: "
                       "sysctl kernel.perf_event_paranoid=2")
    period = 250_000
    cost = timing.rhd_foam(case, ("perf", "record", "-q", "-e", "cpu-clock:u",
                                  "-c", str(period), "-o", "perf.data"))
    report = case.run("perf", "report", "-i", "perf.data", "-q", "--stdio",
                      "--sort", "symbol", "--fields", "sample,symbol").log
    samples: Counter[str] = Counter()
    for count, function in re.findall(r"^ *(\d+) +\[\.\] (.*)", report, re.MULTILINE):
        for kernel, pattern in _KERNELS.items():
            if re.search(pattern, function):
                samples[kernel] += int(count)
                break
    if not samples:
        raise RunError("perf found none of the kernels: librhd has lost its symbols")
    result = {kernel: 1e-9 * period * count / timing.measurable(cost.stepping)
              for kernel, count in samples.most_common()}
    return cost, {**result, _REST: max(1 - sum(result.values()), 0)}
