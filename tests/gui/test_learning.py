"""The Compare and Predict pages, on simulated studies."""
import csv

import pytest


def read(path):
    with open(path) as file:
        return list(csv.DictReader(file))


@pytest.fixture
def study(cli, tmp_path):
    cli.run("demo", tmp_path / "Demo.plumbline", "--people", 30, "--unlabelled", 0)
    return tmp_path / "Demo.plumbline"


def export(window, path):
    window.click("Export CSV")
    window.choose_file("Export", path)
    window.wait_for_focus("Plumbline")
    return read(path)


def test_compare(launch, cli, study, tmp_path):
    window = launch(study)
    window.keys("alt+3")
    x, y, width, height = window.box("Correlation by task")
    window.click_at(x + width - 30, y + 50)
    window.find("Frequency dispersion · Feet apart, eyes open")
    window.click("All tasks together")
    pooled = window.tree.description(window.find("Frequency dispersion · All tasks"))
    cells = [row for row in cli.rows("correlate", study) if row["feature"] == "fd"]
    assert f"from {sum(int(row['n']) for row in cells)} rows" in pooled
    window.click("Subgroup", "text box")
    window.type("age>=70")
    other = tmp_path / "Other.csv"
    other.write_text("feature,r,p,n\nrms,0.7,<0.001,17\nmv,0.2,0.4,17\npath,0.8,0.001,17\n")
    window.click("Beside a Study")
    window.choose_file("Import Another", other)
    window.find("Beside another study: Feet apart, eyes open")
    window.keep_picture("compare-sensors")
    assert export(window, tmp_path / "r.csv") == cli.rows("correlate", study, "--where", "age>=70")

    window.click("Groups", "tab")
    window.find("fes_i > 22 against fes_i ≤ 22")
    window.find("Pair plot")
    window.keep_picture("compare-groups")
    wanted = cli.rows("compare", study, "--target", "fes_i>22", "--signal", "acc")
    assert export(window, tmp_path / "groups.csv") == wanted
    window.click("Scores", "tab")
    window.find("What goes with the score?")
    window.keep_picture("compare-scores")
    window.click("Repeats", "tab")
    window.find("Reliability needs repeats")
    window.click("Conditions", "tab")
    window.click("Find a feature")
    window.type("sway area")
    window.find("Sway area rate · worn")
    window.keep_picture("compare-conditions")

    # A point opens its trial, by keyboard too.
    x, y, width, height = window.box("Forest plot")
    window.click_at(x + 40, y + 52)
    window.keys("Tab", "Tab", "Right", "Return")
    window.find("SIM01 · Force plate")
    window.quit()


def test_predict(launch, cli, study, tmp_path):
    window = launch(study)
    window.keys("alt+4")
    window.click("Models", "button")
    window.keys("Tab", "Tab", "Tab", "space", "Escape")
    window.find("Random forest, XGBoost")
    window.click("Train and Test")
    window.click("Cancel")
    window.find("Can Sway Predict It?")
    assert not (study / "results").exists()
    window.click("Models", "button")
    window.keys("Tab", "Tab", "Tab", "space", "Tab", "Tab", "Tab", "space", "Escape")
    window.find("Random forest, SVM")
    window.click("Train and Test")
    shown = window.find("The model").name
    window.find("Leaderboard")
    window.find("The best of 2 models is an optimistic pick")
    window.keep_picture("predict-scores")
    window.click("Features", "tab")
    window.find("SHAP values")
    window.keep_picture("predict-features")
    window.click("People", "tab")
    window.find("What moved the prediction for SIM")
    window.keep_picture("predict-people")

    window.click("Save Model")
    window.choose_file("Save Model", tmp_path / "risk.plbmodel")
    window.find("Saved “risk.plbmodel”")
    window.click("Apply a Saved Model")
    window.choose_file("Import a Saved", tmp_path / "risk.plbmodel")
    window.wait_for_focus("Predictions of")
    window.find("Predictions", "image")
    window.keep_picture("predict-applied")
    window.keys("Escape")
    window.wait_for_focus("Plumbline")

    window.click("Target", "text box")
    window.keys("ctrl+a")
    window.type("moca")
    window.keys("Return")
    window.find("Predicted against actual")
    window.keep_picture("predict-regression")
    window.quit()

    words = ["--target", "fes_i>22", "--signal", "acc", "--model", "rf,svm"]
    assert shown in cli.run("classify", study, *words).stderr
    (tmp_path / "more.csv").write_text("participant,fes_i\nSIM01,60\n")
    cli.run("participants", study, "--import", tmp_path / "more.csv")
    window = launch(study)
    window.keys("alt+4")
    window.find("This result is out of date")
    window.click("Runs", "tab")
    x, y, width, height = window.box("Saved runs")
    window.click_at(x + 40, y + 52)
    window.keys("Down")
    window.find("2. moca")
    window.find("Linear regression, Support vector regression")
    window.keep_picture("predict-runs")
    window.quit()
