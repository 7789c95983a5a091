"""What a command costs, and how that stands beside a baseline. The benchmarks share this."""
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

HERE = Path(__file__).resolve().parent
SHARED = HERE.parents[2] / "shared"
DEFAULT_BUILD = HERE.parents[1] / "_build"
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


@dataclass
class Cost:
    wall_s: float
    cpu_s: float
    peak_mb: float
    output: str


def measure(*command: object, folder: Optional[Path] = None, under: Sequence[str] = ()) -> Cost:
    """The memory of what it runs `under` is not counted."""

    def children_s() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    # A child of Python would start with Python's own memory as its peak.
    with tempfile.NamedTemporaryFile("r") as report:
        words = [*under, "/usr/bin/time", "-f", "%M", "-o", report.name, *map(str, command)]
        wall_s, cpu_s = time.perf_counter(), children_s()
        done = subprocess.run(words, cwd=folder, env=os.environ | ONE_THREAD, capture_output=True,
                              text=True)
        wall_s, cpu_s = time.perf_counter() - wall_s, children_s() - cpu_s
        if done.returncode:
            sys.exit(done.stderr)
        return Cost(wall_s, cpu_s, int(report.read()) * 1024 / 1e6, done.stdout)


def median_of(run: Callable[[], Cost], rounds: int = 5, enough_s: float = 10) -> Cost:
    """The middle round by the wall clock. Long runs vary little, so they get fewer rounds."""
    costs = [run()]
    while len(costs) < rounds and sum(cost.wall_s for cost in costs) < enough_s:
        costs.append(run())
    return sorted(costs, key=lambda cost: cost.wall_s)[len(costs) // 2]


def cpu_s_of(work: Callable[[], object]) -> float:
    start_s = time.process_time()
    work()
    return time.process_time() - start_s


@dataclass
class Bench:
    build: Path
    scratch: Path
    scales: tuple[int, ...] = (1, 10)

    def cli(self, *words: object) -> Cost:
        return measure(self.build / "src/plumbline-cli", *words, folder=self.scratch)


@dataclass
class Ratio:
    """Plumbline should be `aim` times as fast as the baseline, or, for a limit, take at most that
    many times as long."""

    what: str
    size: str
    seconds: float
    peak_mb: float
    baseline: str
    baseline_s: float
    aim: Optional[float] = None
    is_limit: bool = False
    most_mb: Optional[float] = None

    def value(self) -> float:
        return self.seconds / self.baseline_s if self.is_limit else self.baseline_s / self.seconds

    def margin(self) -> float:
        """Below 1, an aim is missed."""
        margins = [self.most_mb / self.peak_mb] if self.most_mb else []
        if self.aim:
            margins.append(self.aim / self.value() if self.is_limit else self.value() / self.aim)
        return min(margins, default=float("inf"))
