"""Importing and analysing weeks of six channels at 100 Hz, and sample entropy.

A week is stitched from the real waist recordings, so these parts need ../shared.
"""
import shutil
import sys
from collections.abc import Iterator
from itertools import cycle
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy import signal, spatial

from measuring import HERE, SHARED, Bench, Cost, Ratio, cpu_s_of, measure

sys.path.append(str(HERE.parent))
from makers import worn  # noqa: E402

WAIST = SHARED / "data/waist"
RATE_HZ, PARTS_A_WEEK, MOST_MB = 100, 70, 300
# Every tenth of a day has the same share of each part, so that a tenth of the week is typical.
PART_S, WALKING_S, STANDS, STAND_S = 8640, 540, 12, 45
NEEDED = {"walking", "standing", "sitting", "lying", "stand-to-sit", "sit-to-stand", "sit-to-lie",
          "lie-to-sit"}
Array = Any


def lengthen(pieces: list[Array], duration_s: float) -> Array:
    """Plays the pieces in turn, and over again."""
    return np.resize(np.vstack(pieces), (round(duration_s * RATE_HZ), 6))


def parts() -> Iterator[Array]:
    """For each recording, 2.4 h made of its own walking, standing, transfers and rest."""
    for name, labels in pd.read_csv(WAIST / "truth.csv").groupby("file"):
        values = pd.read_csv(WAIST / name).to_numpy()[:, 1:]
        values = signal.resample_poly(values, 2, 1, padtype="line")
        of = {kind: [values[round(r.start_s * RATE_HZ):round(r.end_s * RATE_HZ)]
                     for r in rows.itertuples()] for kind, rows in labels.groupby("kind")}
        if not NEEDED <= set(of):
            continue
        stand, seat = of["standing"][0][200:-200], of["sitting"][0][200:-200]
        made = []
        for i in range(STANDS):
            # Half of the walking is one long walk.
            walk_s = WALKING_S / 2 / (STANDS - 1) if i else WALKING_S / 2
            made += [lengthen(of["walking"], walk_s), lengthen([stand, stand[::-1]], STAND_S),
                     of["stand-to-sit"][0], lengthen([seat, seat[::-1]], 300),
                     of["sit-to-stand"][0]]
        left_s = PART_S - sum(map(len, made)) / RATE_HZ
        bed = of["lying"][0][200:-200]
        nap = [lengthen([bed, bed[::-1]], 1500), of["lie-to-sit"][0], seat, of["sit-to-lie"][0]]
        yield np.vstack([*made, lengthen(nap, left_s)])


def is_at_hand() -> bool:
    if not WAIST.is_dir():
        print("skipped: the real recordings in ../shared are absent", file=sys.stderr)
    return WAIST.is_dir()


def stitch(path: Path, n_parts: int) -> Path:
    with open(path, "wb") as file:
        file.write(worn.CWA_HEADER)
        for made, part in zip(range(n_parts), cycle(parts())):
            gyr_dps = part[:, 3:].clip(-499, 499)
            file.write(worn.cwa_blocks(part[:, :3] / worn.G, gyr_dps, made * len(part) // 40))
    return path


def import_and_analyse(bench: Bench, path: Path, n_people: int) -> tuple[Cost, Cost]:
    """Everyone wore the same week. Their files differ by a byte of padding in the header."""
    project = bench.scratch / f"{path.stem}-{n_people}.plumbline"
    costs = []
    for person in range(n_people):
        with open(path, "r+b") as file:
            file.seek(len(worn.CWA_HEADER) - 1)
            file.write(bytes([person]))
        path = path.rename(path.with_name(f"P{person}.cwa"))
        costs.append(bench.cli("import", project, path, "--position", "lower-back"))
    path.rename(path.with_name("last.cwa"))
    imported = Cost(sum(cost.wall_s for cost in costs), sum(cost.cpu_s for cost in costs),
                    max(cost.peak_mb for cost in costs), "")
    analysed = bench.cli("daily", project, "--threads", 1)
    assert len(analysed.output.splitlines()) == 1 + n_people
    shutil.rmtree(project)
    return imported, analysed


def low_pass_s(n_days: int) -> float:
    """A day at a time, which is faster for scipy than a week at once."""
    day = np.ascontiguousarray(np.tile(next(parts()), (10, 1)).T)
    sections = signal.butter(4, 5, fs=RATE_HZ, output="sos")
    return sum(cpu_s_of(lambda: signal.sosfiltfilt(sections, channel))
               for channel in [*day] * n_days)


def weeks(bench: Bench) -> Iterator[Ratio]:
    if not is_at_hand():
        return
    before = import_and_analyse(bench, stitch(bench.scratch / "tenth.cwa", PARTS_A_WEEK // 10), 1)
    stitch(bench.scratch / "last.cwa", PARTS_A_WEEK)
    for scale in bench.scales:
        size = f"{scale} weeks" if scale > 1 else "A week"
        costs = import_and_analyse(bench, bench.scratch / "last.cwa", scale)
        for what, cost, tenth in zip(["Importing CWA", "Daily life"], costs, before):
            yield Ratio(what, size, cost.cpu_s, cost.peak_mb, "A tenth of it", tenth.cpu_s, 11,
                        is_limit=True, most_mb=MOST_MB)
        yield Ratio("Daily life", size, costs[1].cpu_s, costs[1].peak_mb, "scipy’s low-pass",
                    low_pass_s(7 * scale), 5, is_limit=True)
        before = costs


def entropy_by_trees(values: Array) -> float:
    runs = np.lib.stride_tricks.sliding_window_view(values, 3)
    trees = [spatial.cKDTree(runs[:, :length]) for length in (2, 3)]
    pairs = [t.count_neighbors(t, 0.2 * values.std(), p=np.inf) - len(runs) for t in trees]
    return float(np.log(pairs[0] / pairs[1]))


def entropy(bench: Bench) -> Iterator[Ratio]:
    if not is_at_hand():
        return
    stands = [part[(WALKING_S // 2 + 1) * RATE_HZ:][:30 * RATE_HZ, 2].copy()
              for _, part in zip(range(max(bench.scales)), parts())]
    for scale in bench.scales:
        joined = np.concatenate([stand - stand.mean() for stand in stands[:scale]])
        values = signal.sosfiltfilt(signal.butter(4, 5, fs=RATE_HZ, output="sos"), joined)
        values.tofile(bench.scratch / "stand")
        ours = measure(bench.build / "tests/daily/bench_complexity", bench.scratch / "stand")
        result, seconds = map(float, ours.output.split())
        np.testing.assert_allclose(result, entropy_by_trees(values), rtol=1e-12)
        their_s = cpu_s_of(lambda: [entropy_by_trees(values) for _ in range(5)]) / 5
        yield Ratio("Sample entropy", f"{30 * scale} s", seconds, ours.peak_mb, "`cKDTree`",
                    their_s)
