"""Frames of the real timeline, drawn in software, by the wall clock."""
from collections.abc import Iterator

from measuring import Bench, Ratio, measure

SETTINGS = ["GSETTINGS_BACKEND=memory", "GDK_BACKEND=x11", "GTK_A11Y=test", "ADW_DISABLE_PORTAL=1"]


def frames(bench: Bench) -> Iterator[Ratio]:
    display = ["xvfb-run", "-a", "env", *SETTINGS, f"TMPDIR={bench.scratch}"]
    for scale in bench.scales:
        cost = measure(bench.build / "tests/bench_redraw", scale, under=display)
        lines = [line[2:].split("\t") for line in cost.output.splitlines() if "\t" in line]
        (_, minute_s), *others = lines
        for what, seconds in others:
            yield Ratio(what, f"{scale} weeks" if scale > 1 else "A week", float(seconds),
                        cost.peak_mb, "Panning a minute", float(minute_s),
                        1.5 if what == "Panning" else None, is_limit=True)
