"""Tables in long and wide form, their data dictionaries, and figures at a chosen size."""
import re
import subprocess

import pandas as pd
import pytest

import pins


@pytest.fixture
def study(cli, tmp_path_factory):
    """A simulated study with something in every table. It is made once."""
    folder = tmp_path_factory.getbasetemp() / "shapes"
    study = folder / "Demo.plumbline"
    if folder.exists():
        return study
    folder.mkdir()
    cli.run("demo", study, "--people", 12, "--unlabelled", 0, "--at-home", 1)
    file = cli.rows("labels", study)[-1]["file"]
    (folder / "tests.csv").write_text(f"file,kind,start_s,end_s\n{file},walk-4m,0,0.9\n")
    cli.run("labels", study, "--import", folder / "tests.csv", "--rater", "Ada")
    (folder / "own.csv").write_text("participant,range,grip_kg\nSIM01,7,20\nSIM02,9,35\n")
    cli.run("participants", study, "--import", folder / "own.csv")
    cli.run("regress", study, "--target", "age", "--model", "mlr", "--signal", "cop",
            "--save-model", folder / "age.plbmodel")
    return study


def check(cli, tmp_path, *words):
    """Returns the table's dictionary, which must define each of its columns and variables."""
    table = cli.frame(*words, "--dictionary", tmp_path / "d.csv")
    terms = pd.read_csv(tmp_path / "d.csv", keep_default_na=False)
    if "--shape" not in words:
        pins.check_columns(words, table.columns)
    assert list(terms.name[terms.type != "variable"]) == list(table.columns), words
    assert list(terms.name[terms.definition == ""]) == [], words
    if "measure" in table:
        assert set(table.measure) <= set(terms.name[terms.type == "variable"]), words
    return terms.set_index("name")


def test_every_table_and_set_of_features_is_defined(cli, study, tmp_path):
    names = list(cli.frame("table", study).table)
    assert {"features", "trials", "shap", "transfers", "gait"} <= set(names)
    sets = cli.run("features", study, "--set", "?", status=2).stderr.split("are: ")[1]
    sets = sets.strip().split(", ")
    pins.check("table NAME", names)
    pins.check("features --set", sets)
    for name in set(names) - set(sets):
        check(cli, tmp_path, "table", study, name, "--shape", "wide")
        terms = check(cli, tmp_path, "table", study, name, "--shape", "long")
        pins.check_columns(["table", study, name, "--shape", "long"], terms.index)
    for name in sets:
        check(cli, tmp_path, "features", study, "--set", name, "--with-participants")
        check(cli, tmp_path, "features", study, "--set", name, "--trials")


def test_what_the_other_commands_print_is_defined(cli, study, record, tmp_path):
    commands = [
        ["info", record("a.csv")], ["sway", record("b.csv", worn=True)], ["models"],
        ["detect", tmp_path / "b.csv", "--position", "ear"], ["chair-tests", study],
        ["runs", study], ["table", study], ["calibrate"], ["norms", "--age", 70],
        ["person", study], ["person", study, "--mobility"], ["norms"],
        ["check", study], ["history", study],
        ["compare", study, "--target", "age>70"], ["compare", study, "--with", "age"],
        ["compare", study, "--paired", "cop,acc"],
        ["predict", study.parent / "age.plbmodel", study],
        *(["daily", study, "--table", name]
          for name in ("people", "days", "stands", "trials", "windows", "lab-home")),
        *(["runs", study, "--run", 1, "--table", name]
          for name in ("grids", "inputs", "run", "features", "notes", "folds", "predictions",
                       "importance", "shap")),
    ]
    for words in commands:
        check(cli, tmp_path, *words)


def test_what_the_commands_on_labels_print_is_defined(cli, clinic, put, tmp_path):
    labels = "file,kind,start_s,end_s\nP1.csv,standing,6,9\nP1.csv,sitting,11.5,14.5\n"
    for rater, more in ("A", ""), ("B", "P1.csv,standing,28,31"):
        cli.run("labels", clinic, "--import", put("l.csv", labels + more), "--rater", rater)
    cli.run("import", clinic, put("again.csv", (tmp_path / "P1.csv").read_text() + "\n"),
            "--participant", "P1")
    for words in [
        ["validate", clinic], ["validate", clinic, "--edges"],
        ["evaluate", clinic], ["evaluate", clinic, "--errors"],
        ["tune", clinic, "--dry-run", "--stage", "never"], ["detect", clinic, "--cues"],
        ["agreement", clinic, "A", "B", "--edges"],
        ["agreement", clinic, "A", "B", "--disagreements"],
        ["suggest", clinic], ["sync", clinic, "P1.csv", "again.csv", "--offset", 1],
    ]:
        check(cli, tmp_path, *words)


def test_definitions_follow_the_table(cli, study, tmp_path):
    terms = check(cli, tmp_path, "features", study, "--with-participants")
    assert terms.unit["cop_wide-eo_mv"] == "mm/s" and terms.unit["acc_wide-eo_mv"] == "m/s"
    assert re.match("Mean velocity.*Feet apart, eyes open", terms.definition["cop_wide-eo_mv"])
    assert "participants’ table" in terms.definition["range"]
    terms = check(cli, tmp_path, "table", study, "trials")
    assert terms.unit["range"] == "cop: mm; acc: m/s²" and terms.unit["start_s"] == "s"
    assert check(cli, tmp_path, "norms").unit["age_min"] == ""
    assert set(check(cli, tmp_path, "person", study).unit[["cohort_n", "norm_n"]]) == {""}
    assert "interval of r" in check(cli, tmp_path, "correlate", study).definition["low"]
    assert "permutation" in check(cli, tmp_path, "table", study, "scores").definition["p"]


def test_long_and_wide_hold_the_same_numbers(cli, study):
    features = cli.frame("features", study).set_index("participant")
    long = cli.frame("features", study, "--shape", "long")
    assert list(long.columns) == ["participant", "signal", "task", "measure", "value", "unit"]
    long["name"] = long.signal + "_" + long.task + "_" + long.measure
    back = long.pivot(index="participant", columns="name", values="value")
    assert back.shape == features.shape and back[features.columns].equals(features)
    assert cli.frame("features", study, "--shape", "wide").equals(features.reset_index())

    trials = cli.frame("features", study, "--trials")
    long = cli.frame("features", study, "--trials", "--shape", "long")
    speeds = long[long.measure == "mv"].reset_index()
    assert speeds.value.equals(trials.mv) and speeds.file.equals(trials.file)
    assert dict(zip(speeds.signal, speeds.unit)) == {"cop": "mm/s", "acc": "m/s"}
    wide = cli.frame("features", study, "--trials", "--shape", "wide").set_index("participant")
    assert len(wide) == 12 and wide.filter(regex="_mv$").count().sum() == trials.mv.count()
    for row in trials.dropna(subset="mv").fillna("").itertuples():
        parts = [row.signal, row.visit, row.task, f"repeat{row.repeat}", "mv"]
        assert wide.loc[row.participant, "_".join(filter(None, parts))] == row.mv


def test_rows_that_nothing_tells_apart_are_numbered(cli, study):
    words = ["features", study, "--set", "transfers", "--by-rise"]
    rises, wide = cli.frame(*words), cli.frame(*words, "--shape", "wide")
    second = rises.groupby("participant").nth(1)
    assert list(wide.item2_velocity) == list(second.velocity)


def test_wrong_options_are_refused_before_any_work(cli, study, tmp_path):
    for words, message in [
        (["--shape", "tall"], "long or wide"), (["--dictionary", "d.pdf"], ".csv, .tsv or .xlsx"),
        (["-o", tmp_path / "a.csv", "--dictionary", tmp_path / "a.csv"], "different files"),
        (["--figure-size", "10x"], "160x100mm"), (["--figure-size", "9x-2in"], "160x100mm"),
        (["--dpi", "5"], "between 72 and 1200"), (["--text-size", "99"], "between 5 and 24"),
    ]:
        assert message in cli.run("daily", study, *words, status=2).stderr
    assert "trials" in cli.run("table", study, "nothing", status=2).stderr


def test_figures_have_the_size_asked_for(cli, study, tmp_path):
    def draw(name, *words, **options):
        return cli.run("daily", study, "--participant", "SIM01", "--figure", tmp_path / name,
                       *words, **options)

    draw("a.pdf", "--figure-size", "6.5x4in", "--numbers")
    assert "468 x 288 pts" in subprocess.check_output(["pdfinfo", tmp_path / "a.pdf"], text=True)
    draw("a.svg", "--figure-size", "127x254")
    assert 'width="360pt" height="720pt"' in (tmp_path / "a.svg").read_text()
    draw("a.png", "--figure-size", "12.7x10,16cm", "--dpi", 200)
    about = ["identify", "-units", "PixelsPerInch", "-format", "%w %h %x", tmp_path / "a.png"]
    assert [float(word) for word in subprocess.check_output(about).split()] == [1000, 800, 200]
    assert "needs at least" in draw("b.pdf", "--figure-size", "100x20", status=1).stderr
    assert "too many" in draw("b.png", "--figure-size", "2000x2000", status=1).stderr

    slots = pd.read_csv(tmp_path / "a-numbers.csv").groupby("day")
    days = cli.frame("daily", study, "--participant", "SIM01", "--table", "days")
    assert list(slots.day_wear_h.first()) == list(days.wear_h)
    assert list(slots.lying_min.sum()) == pytest.approx(list(days.lying_min.fillna(0)))
