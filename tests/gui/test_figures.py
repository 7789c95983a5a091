"""Saving figures and tables, reading numbers, and estimating, on simulated studies."""
import subprocess

import pandas as pd

from driver import xdotool


def test_figures_and_tables(launch, cli, project, record, tmp_path):
    cli.run("import", project, record("a.csv"), "--participant", "Ada", "--task", "wide-eo")
    window = launch(project)
    window.click("Statokinesigram")
    window.click("Save figure")
    window.keys("Down", "Return")
    window.wait_for_focus("Numbers")
    window.find("time_s: 0, for 0, row 1 of 2000")
    window.keys("Next", "Down", "Right")
    window.find("Row 16 of 2000, column 2 of 6 · The centre of pressure, forward.")
    window.keep_picture("numbers")
    window.keys("ctrl+End")
    window.find("time_s: 39.98, for 39.98, row 2000 of 2000")
    window.keys("Escape")
    window.wait_for_focus("Plumbline")

    window.click("This recording")
    window.keys("Return")
    window.wait_for_focus("Save Figure")
    window.keys("alt+w")
    window.type("127\t")
    window.keys("alt+f")
    window.find("PNG")
    window.keys("End", "Return")
    window.find("1500 × ")
    window.keep_picture("save-figure")
    window.keys("alt+s")
    window.choose_file("Save As", tmp_path / "signals")
    window.find("Saved “signals.png”")
    window.wait_for_focus("Plumbline")
    width = subprocess.check_output(["identify", "-format", "%w", tmp_path / "signals.png"])
    assert width == b"1500"
    numbers = pd.read_csv(tmp_path / "signals-numbers.csv")
    forward = numbers[numbers.channel == "cop_ap_mm"]
    assert list(forward.value) == list(pd.read_csv(tmp_path / "a.csv")["COPx[mm]"])

    window.keys("ctrl+e")
    window.wait_for_focus("Export")
    # xdotool counts the window manager's title bar twice.
    x, y, width, height = window.box("As usual")
    window.click_at(x + width / 2, y + height / 2 - 20)
    window.find("Long: a row")
    window.keys("Down", "Return")
    window.keep_picture("export-table")
    window.keys("alt+n")
    window.choose_file("Export", tmp_path / "long.csv")
    window.find("Saved “long.csv”")
    window.quit()
    wanted = cli.run("features", project, "--shape", "long", "--dictionary", tmp_path / "d.csv")
    assert (tmp_path / "long.csv").read_text() == wanted.stdout
    assert (tmp_path / "long-dictionary.csv").read_text() == (tmp_path / "d.csv").read_text()

    window = launch(project)
    window.click("Save figure")
    window.keys("Return")
    window.find("1500 × 1299 pixels")
    window.wait_for_focus("Save Figure")
    window.keys("Return")
    window.wait_for_focus("Save As")


def test_estimating_without_a_plate(launch, cli, paired):
    study, _ = paired
    window = launch(study)
    window.click("Compare")
    window.click("No Plate", "tab")
    window.find("Balance Without a Plate")
    window.click("Train and Test")
    window.find("The model (lower-back")
    window.keep_picture("estimate")
    ranking = cli.rows("estimate", study, "--saved")
    assert {row["model"] for row in ranking} == {"mlr", "svr", "xgboost"}
    x, y, width, height = window.box("Positions and models")
    window.click_at(x + 40, y + height - 75)
    window.find("The model (wrist")
    xdotool("click", "--repeat", 12, 5)
    window.keep_picture("estimate-below")
    x, y, width, height = window.box("Estimates for visits")
    window.click_at(x + 40, y + 45)
    window.find("P13 · ")
    window.quit()
