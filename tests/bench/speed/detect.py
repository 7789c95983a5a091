"""The detectors of rises at 50 Hz, without reading, beside the first step of Sit2StandPy alone.

The waist recordings play in a loop, or else a simulated visit does.
"""
from collections.abc import Iterator

import numpy as np
import pywt

from measuring import SHARED, Bench, Ratio, cpu_s_of, measure, median_of

HOURS, RATE_HZ = 24, 50
DETECTORS = [("kinematic", "lower-back"), ("kinematic", "ear"), ("adamowicz", "lower-back")]


def rises(bench: Bench) -> Iterator[Ratio]:
    files = sorted((SHARED / "data/waist").glob("*.gz"))
    program = bench.build / "tests/detect/bench_detect"
    # A convolution takes as long on noise as on any signal. A day of it takes 5 GB, so ten days
    # would be the same call ten times; it is timed once.
    noise = np.random.default_rng(1).normal(size=HOURS * 3600 * RATE_HZ)
    day_s = cpu_s_of(lambda: pywt.cwt(noise, np.arange(1, 65), "gaus1"))
    for method, position in DETECTORS:
        for scale in bench.scales:
            ours = median_of(lambda: measure(program, method, position, HOURS * scale, *files), 3)
            baseline = "`pywt.cwt`" + (f", {scale} × a day" if scale > 1 else "")
            yield Ratio(f"Rises, `{method}`, {position}", f"{HOURS * scale} h", float(ours.output),
                        ours.peak_mb, baseline, day_s * scale, 50)
