"""Reading simulated text beside pandas. `info` converts and checks every number."""
import statistics
from collections.abc import Iterator

import numpy as np
import pandas as pd

from measuring import Bench, Ratio, cpu_s_of, median_of

N_ROWS = 1_000_000
NAMES = [f"{what}_{axis}_{unit}" for what, unit in (("acc", "ms2"), ("gyr", "dps"))
         for axis in "xyz"]


def text(bench: Bench) -> Iterator[Ratio]:
    values = np.random.default_rng(1).normal([0, 0, 9.8, 0, 0, 0], 2, (N_ROWS, 6)).tolist()
    path = bench.scratch / "text.csv"
    for title, number in (("6 decimals", ",%.6f"), ("17 digits", ",%.17g")):
        rows = "".join(f"\n{i / 100:07.2f}" + number * 6 % tuple(row)
                       for i, row in enumerate(values))
        for scale in bench.scales:
            with open(path, "w") as file:
                file.write(",".join(["time_s", *NAMES]))
                # The rows last 10,000 s, so a digit before each time carries the clock on.
                for tile in range(scale):
                    file.write(rows.replace("\n", f"\n{tile}"))
            ours = median_of(lambda: bench.cli("info", path))
            their_s = statistics.median(cpu_s_of(lambda: pd.read_csv(path)) for _ in range(3))
            yield Ratio(f"Text, {title}", f"{scale * N_ROWS:,} rows", ours.cpu_s, ours.peak_mb,
                        "`pandas.read_csv`", their_s, 2)
