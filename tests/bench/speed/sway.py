"""`sway` beside scipy on the same files, by the wall clock. The two must agree."""
import io
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from measuring import HERE, SHARED, Bench, Ratio, measure, median_of

PLATE = ["Fx[N]", "Fy[N]", "Fz[N]", "Mx[Nm]", "My[Nm]", "Mz[Nm]", "COPx[cm]", "COPy[cm]"]


def simulate(folder: Path) -> list[Path]:
    random = np.random.default_rng(1)
    for trial in range(168):
        walk = random.normal(size=(6000, 8)).cumsum(axis=0) / 100
        plate = pd.DataFrame(walk + [0, 0, 700, 0, 0, 0, 0, 0], columns=PLATE)
        plate.index = pd.Index(np.arange(6000) / 100, name="Time[s]")
        plate.to_csv(folder / f"{trial}.txt.gz", sep="\t", float_format="%.6f")
        worn = pd.DataFrame(
            walk[:3000, :3] / 10 + [2, 3, 9], columns=[f"acc_{a}_ms2" for a in "xyz"]
        )
        worn.index = pd.Index(np.arange(3000) / 50, name="time_s")
        worn.to_csv(folder / f"{trial}.csv.gz", float_format="%.5f")
    return sorted(folder.iterdir())


def files(bench: Bench) -> Iterator[Ratio]:
    real = sorted((SHARED / "data/balance").glob("*/*.gz"))
    usual = real or simulate(bench.scratch)
    for scale in bench.scales:
        paths = usual * scale
        ours = median_of(lambda: bench.cli("sway", *paths))
        theirs = median_of(lambda: measure(HERE / "peers/sway-measures", *paths))
        got, expected = (pd.read_csv(io.StringIO(cost.output)) for cost in (ours, theirs))
        np.testing.assert_allclose(got[expected.columns], expected, rtol=1e-6)
        size = f"{len(paths):,} {'' if real else 'simulated '}files"
        yield Ratio("Sway", size, ours.wall_s, ours.peak_mb, "pandas, scipy", theirs.wall_s, 5)
        if real and scale == 1:
            tool = [SHARED / "tools/sway-reference", SHARED / "data/balance", bench.scratch]
            yield Ratio("Sway", size, ours.wall_s, ours.peak_mb, "The reference’s script",
                        median_of(lambda: measure(*tool)).wall_s, 5)
