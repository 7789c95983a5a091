"""The tables that the benchmarks of learning classify.

They come from ../shared. Without it, simulated ones of the same shapes stand in.
"""
import io
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from measuring import HERE, SHARED, Bench, Cost, measure

THESIS_MODELS = ["rf", "svm", "xgboost"]
# The target, the ignored columns, and for a stand-in: people, rows of each, columns and effect.
TABLES: dict[str, tuple[str, list[str], tuple[int, int, int, float]]] = {
    "balance-163": ("older", ["age", "falls_12m", "short_fes_i", "mini_best"], (163, 1, 12, 1)),
    "simulated-59": ("high_risk", [], (59, 1, 120, 1)),
    "simulated-noise": ("label", [], (200, 1, 300, 0)),
    "simulated-windows": ("label", [], (60, 20, 10, 0)),
}


@dataclass
class Table:
    path: Path
    target: str
    ignored: list[str]


def simulate(bench: Bench, people: int, rows: int, columns: int, effect: float,
             seed: int = 1) -> Table:
    """A third of the people are in class 1, which shifts the first four columns."""
    random = np.random.default_rng(seed)
    label = (np.arange(people) % 3 == 0).astype(int)
    own = random.normal(size=(people, columns))
    own[:, :4] += effect * label[:, None]
    cells = own.repeat(rows, axis=0) + 0.1 * random.normal(size=(people * rows, columns))
    frame = pd.DataFrame(cells).add_prefix("x").assign(label=label.repeat(rows))
    frame.index = pd.Index(np.arange(people).repeat(rows), name="participant")
    path = bench.scratch / f"stand-in-{people}x{columns}.csv"
    frame.to_csv(path, float_format="%.5f")
    return Table(path, "label", [])


def table(bench: Bench, name: str) -> Table:
    target, ignored, shape = TABLES[name]
    path = SHARED / f"data/tables/{name}.csv"
    return Table(path, target, ignored) if path.exists() else simulate(bench, *shape)


def enlarged(bench: Bench, small: Table, scale: int) -> Table:
    """Simulated people with each class's means, covariances and gaps."""
    if scale == 1:
        return small
    random = np.random.default_rng(1)
    frame = pd.read_csv(small.path).drop(columns="participant")
    classes = []
    for value, rows in frame.groupby(small.target):
        centred = (rows - rows.mean()).fillna(0).to_numpy() / np.sqrt(len(rows))
        made = random.normal(size=(scale * len(rows), len(rows))) @ centred
        made += rows.mean().to_numpy()
        made[np.tile(rows.isna().to_numpy(), (scale, 1))] = np.nan
        classes.append(pd.DataFrame(made, columns=frame.columns).assign(**{small.target: value}))
    path = bench.scratch / f"{scale}x-{small.path.name}"
    pd.concat(classes, ignore_index=True).to_csv(path, index_label="participant",
                                                 float_format="%.7g")
    return Table(path, small.target, small.ignored)


def classify(bench: Bench, data: Table, *words: object, threads: int = 1) -> Cost:
    ignore = ["--ignore", ",".join(data.ignored)] if data.ignored else []
    options = ["--target", data.target, "--threads", threads, *ignore]
    return bench.cli("classify", data.path, *options, *words)


def aucs(cost: Cost) -> Any:
    return pd.read_csv(io.StringIO(cost.output)).query("metric == 'auc'")


def ask_peer(data: Table, model: str, iterations: int, seed: int) -> tuple[float, float]:
    """Its AUC, and the seconds of its search alone. The reference's script has a stand-in here."""
    script = SHARED / "tools/sklearn-peer"
    job = [data.path, data.target, model, iterations, seed, *data.ignored]
    peer = script if script.exists() else HERE / "peers/nested-search"
    words = measure(peer, *job).output.split()
    return float(words[1]), float(words[-1])
