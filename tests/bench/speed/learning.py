"""The thesis' nested search, beside scikit-learn and on a second core."""
from collections.abc import Iterator

from measuring import Bench, Ratio, median_of
from tables import THESIS_MODELS, Table, ask_peer, classify, enlarged, table

AIMS = {"rf": 100, "svm": 10, "xgboost": 1.5}
ITERATIONS = 15


def sizes(bench: Bench) -> Iterator[tuple[str, int, Table]]:
    for name in ("balance-163", "simulated-59"):
        for scale in bench.scales:
            title = f"`{name}`" + (f" × {scale}" if scale > 1 else "")
            yield title, scale, enlarged(bench, table(bench, name), scale)


def search(bench: Bench) -> Iterator[Ratio]:
    """One core each. Plumbline's time is its whole process; the peer's is its search alone."""
    for model in THESIS_MODELS:
        for size, _, data in sizes(bench):
            words = ["--model", model, "--iterations", ITERATIONS]
            ours = median_of(lambda: classify(bench, data, *words), enough_s=3)
            yield Ratio(f"Search, `{model}`", size, ours.cpu_s, ours.peak_mb, "scikit-learn",
                        ask_peer(data, model, ITERATIONS, 1)[1], AIMS[model])


def cores(bench: Bench) -> Iterator[Ratio]:
    """By the wall clock. The quick searches are lengthened, so that they outlast the start."""
    for model in THESIS_MODELS:
        for size, scale, data in sizes(bench):
            count, seeds = (300, 3) if model != "xgboost" and scale == 1 else (ITERATIONS, 1)
            words = ["--model", model, "--iterations", count, "--repeats", seeds]
            one, two = (median_of(lambda: classify(bench, data, *words, threads=n), enough_s=4)
                        for n in (1, 2))
            yield Ratio(f"Second core, `{model}`", size, two.wall_s, two.peak_mb, "One core",
                        one.wall_s, 1.8)
