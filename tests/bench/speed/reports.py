"""How the cost of reports grows from 59 to 590 simulated people, who do the m-CTSIB on a plate."""
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy import signal

from measuring import Bench, Ratio, median_of

TASKS = ["firm-eo", "firm-ec", "foam-eo", "foam-ec"]
REPORTS = {
    "the study": ["-o", "study.pdf"],
    "one person": ["--participant", "P1", "-o", "one.pdf"],
    "everyone": ["--all", "-o", "everyone"],
}


def simulate(bench: Bench, count: int) -> Path:
    folder = bench.scratch / str(count)
    random = np.random.default_rng(1)
    smooth = signal.butter(2, 0.5, fs=50, output="sos")
    labels, people = ["file,kind,start_s,end_s"], ["participant,age,falls_12m"]
    (folder / "files").mkdir(parents=True)
    for person in range(count):
        path = signal.sosfilt(smooth, random.normal(0, 30, (12000, 2)), axis=0)
        table = np.c_[np.arange(12000) / 50, path * random.lognormal(0, 0.3)]
        header = "Time[s],COPx[mm],COPy[mm]"
        np.savetxt(folder / f"files/P{person}.csv", table, "%.3f", ",", header=header, comments="")
        labels += [f"P{person}.csv,{task},{60 * i},{60 * i + 60}" for i, task in enumerate(TASKS)]
        people.append(f"P{person},{random.integers(20, 85)},{random.integers(2)}")
    (folder / "labels.csv").write_text("\n".join(labels))
    (folder / "people.csv").write_text("\n".join(people))
    study = folder / "Study.plumbline"
    bench.cli("import", study, *sorted(folder.glob("files/*")))
    bench.cli("labels", study, "--import", folder / "labels.csv")
    bench.cli("participants", study, "--import", folder / "people.csv")
    return study


def growth(bench: Bench) -> Iterator[Ratio]:
    studies = {59 * scale: simulate(bench, 59 * scale) for scale in bench.scales}
    for name, words in REPORTS.items():
        usual_s = 0.0
        for count, study in studies.items():
            cost = median_of(lambda: bench.cli("report", study, "--threads", 1, *words), 3)
            usual_s = usual_s or cost.cpu_s
            yield Ratio(f"Report on {name}", f"{count} people", cost.cpu_s, cost.peak_mb,
                        "59 people", usual_s, 11 if count > 59 else None, is_limit=True)
