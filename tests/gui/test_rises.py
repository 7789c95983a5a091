"""Finding rises on the Label page, and checking and tuning the detector. The data are simulated."""
import pytest

from driver import wait_for
from test_labelling import labels_once


def choose(window, item):
    window.click("More suggestions")
    window.keys(*["Down"] * item, "Return")


def test_rises_are_reviewed_from_the_most_doubtful(launch, cli, chair_visit, tmp_path):
    study = tmp_path / "Visit"
    cli.run("import", study, chair_visit("P1.csv", lifts_m=[0.4, 0.4, 0.175, 0.4])[0])
    window = launch(study)
    window.keys("shift+g")
    window.wait_for_focus("Where Was")
    window.keep_picture("position")
    window.keys("space", "Down", "Down", "Return")
    window.keys("alt+f")
    window.wait_for_focus("Visit")
    window.find("8 suggestions, 2 doubtful")
    suggested = cli.rows("labels", study, "--suggested")
    assert {row["detector"] for row in suggested} == {"kinematic, lower-back"}
    suggested.sort(key=lambda row: float(row["confidence"]))

    window.keys("shift+q")
    window.find(f"Confidence {int(100 * float(suggested[0]['confidence']))} %")
    window.find("Vertical displacement")
    window.keep_picture("rises")
    window.keys("Delete", "Delete", "shift+Return")
    rows = labels_once(cli, study, lambda rows: len(rows) == 6)
    assert {row["start_s"] for row in rows} == {row["start_s"] for row in suggested[2:]}
    window.keys("shift+g")
    window.find("There is nothing new to suggest")
    window.quit()


def test_misses_lead_to_their_place_and_tuning_mends_them(launch, cli, clinic):
    window = launch(clinic)
    choose(window, 3)
    window.wait_for_focus("Check and Tune")
    window.find("8 found, 8 missed, 0 false")
    window.keep_picture("detector")
    x, y, _, _ = window.box("Misses and false alarms")
    window.click_at(x + 100, y + 20)
    window.wait_for_focus("Clinic")
    first = cli.rows("evaluate", clinic, "--errors")[0]
    window.find(f"0:{float(first['start_s']):05.2f}")
    window.find("Peak velocity")
    window.keep_picture("miss")

    choose(window, 3)
    window.wait_for_focus("Check and Tune")
    window.keys("alt+t")
    window.find("On people left out (4 people, 4 folds), F1 is 0.667 before tuning and 1.000 after")
    window.find("16 found, 0 missed, 0 false")
    window.keep_picture("tuned")
    window.keys("Escape")
    window.quit()
    assert cli.rows("evaluate", clinic)[0]["f1"] == "1"


def test_five_rises_are_timed(launch, cli, chair_visit, tmp_path):
    study = tmp_path / "Visit"
    path, truth = chair_visit("P1.csv", lifts_m=[0.4] * 5, pause_s=0.2)
    cli.run("import", study, path, "--position", "waist", "--task", "five-rises")
    window = launch(study)
    window.keys("Down")
    window.find("From transfers that the detector found")
    window.keep_picture("five-rises")
    choose(window, 4)
    window.wait_for_focus("Participants")
    person = wait_for(lambda: cli.rows("participants", study)[0].get("five_rises_s"), "the time")
    assert float(person) == pytest.approx(truth[8][2] - truth[0][1], abs=0.4)
    window.keys("Escape")
    window.wait_for_focus("Visit")
    window.keys("Escape", "alt+2")
    window.click("Mobility")
    window.click("Five rises (s)", "button")
    window.find("From transfers that the detector found")
    window.quit()
