"""Results on real recordings, against published and independently computed values."""
import csv
import statistics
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


def test_correlations(cli, shared, tmp_path):
    study = tmp_path / "Balance.plumbline"
    cli.run("import", study, "--manifest", shared / "balance/manifest.csv")
    got = {(row["task"], row["feature"]): row for row in cli.rows("correlate", study)}
    for wanted in read(shared / "balance/expected-correlation.csv"):
        row = got.pop((wanted["task"], wanted["feature"]))
        assert row["n"] == wanted["n"]
        assert float(row["r"]) == pytest.approx(float(wanted["r"]), abs=1e-4)
        assert float(row["p"]) == pytest.approx(float(wanted["p"]), rel=1e-3)
    assert not got


def auc(cli, table, *options):
    return next(
        float(row["mean"])
        for row in cli.rows("classify", table, *options)
        if row["metric"] == "auc"
    )


def test_the_forest_scores_as_scikit_learn_does(cli, shared):
    options = [
        "--target",
        "older",
        "--ignore",
        "age,falls_12m,short_fes_i,mini_best",
        "--model",
        "rf",
    ]
    scores = [
        auc(cli, shared / "tables/balance-163.csv", *options, "--seed", seed) for seed in (1, 2, 3)
    ]
    assert statistics.mean(scores) == pytest.approx(0.896, abs=0.03)


@pytest.mark.parametrize(
    "table, limit", [("simulated-noise.csv", 0.62), ("simulated-windows.csv", 0.70)]
)
def test_nothing_leaks(cli, shared, table, limit):
    assert auc(cli, shared / "tables" / table, "--target", "label", "--iterations", 15) < limit


def test_chance_is_called_chance(cli, shared):
    done = cli.run(
        "classify",
        shared / "tables/balance-163.csv",
        "--target",
        "falls_12m>0",
        "--ignore",
        "age,older,short_fes_i,mini_best",
        "--iterations",
        15,
    )
    assert "no better than chance" in done.stderr
