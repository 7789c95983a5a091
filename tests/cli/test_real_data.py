"""Results on real recordings, against published and independently computed values."""
import csv
from pathlib import Path

import pytest


def read(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize(
    "folder, reference, options",
    [
        ("plate", "published.csv", ["--lowpass", 0]),
        ("plate", "expected-plate.csv", []),
        ("com", "expected-com.csv", []),
    ],
)
def test_sway(cli, shared, folder, reference, options):
    rows = cli.rows("sway", *options, *(shared / "balance" / folder).iterdir())
    got = {Path(row["file"]).name: row for row in rows}
    for wanted in read(shared / "balance" / reference):
        row = got.pop(wanted.pop("file"))
        for name, value in wanted.items():
            assert float(row[name]) == pytest.approx(float(value), rel=1e-6), (row["file"], name)
    assert not got


def test_correlations(cli, shared, real_study):
    got = {(row["task"], row["feature"]): row for row in cli.rows("correlate", real_study)}
    for wanted in read(shared / "balance/expected-correlation.csv"):
        row = got.pop((wanted["task"], wanted["feature"]))
        assert row["n"] == wanted["n"]
        assert float(row["r"]) == pytest.approx(float(wanted["r"]), abs=1e-4)
        assert float(row["p"]) == pytest.approx(float(wanted["p"]), rel=1e-3)
    assert not got
