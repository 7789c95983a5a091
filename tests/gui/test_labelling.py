import pytest

from driver import wait_for, xdotool


@pytest.fixture
def demo(cli, tmp_path):
    def make(name, unlabelled):
        cli.run("demo", tmp_path / name, "--people", 1, "--unlabelled", unlabelled, "--seed", 3)
        return tmp_path / name

    return make


def labels_once(cli, study, condition):
    def listed():
        rows = cli.rows("labels", study)
        return [rows] if condition(rows) else None

    return wait_for(listed, "the labels")[0]


def times(row):
    return float(row["start_s"]), float(row["end_s"])


def test_a_whole_visit_takes_at_most_15_keys(launch, cli, demo, tmp_path):
    truth = [row for row in cli.rows("labels", demo("Truth", 0)) if "stand" not in row["kind"]]
    study = demo("Visit", 1)
    window = launch(study)
    window.keys("g")
    window.find("10 suggestions")
    window.keep_picture("suggestions")
    assert not cli.rows("labels", study)
    window.keys(*["Return"] * 10)
    window.find("✓ 10/10")
    assert window.presses <= 15
    window.kill()
    made = cli.rows("labels", study)
    assert len(made) == len(truth) == 10
    for ours, true in zip(made, truth):
        assert (ours["kind"], ours["aborted"], ours["detector"]) == (
            true["kind"],
            true["aborted"],
            "quiet-standing",
        )
        assert ours["rater"] and ours["made"]
        assert times(ours) == pytest.approx(times(true), abs=1)


def test_the_keyboard_alone(launch, cli, demo):
    study = demo("Visit", 1)
    window = launch(study)
    window.answer("ctrl+g", "Go to a Time", "0:10")
    window.keys("n", "n", "ctrl+shift+Right", "ctrl+Left", "alt+shift+Left", "alt+Right")
    window.answer("t", "Note on the Label", "held on")
    window.answer("ctrl+g", "Go to a Time", "100")
    window.keys("s", "Up", "Up", "shift+Down", "a", "a", "Escape", "x")
    rows = labels_once(cli, study, lambda rows: len(rows) == 4)
    assert [(row["kind"], *times(row), row["note"]) for row in rows] == [
        ("exclude", 10, 11, ""),
        ("wide-eo", 10, 70, ""),
        ("wide-ec", 70.99, 100, "held on"),
        ("wide-ec", 100, 129.01, "held on"),
    ]
    window.keys("q")
    window.find("“Feet apart, eyes closed” lasts 29.0 s, not 60 s")
    window.keep_picture("warning")
    before = window.find("1:", "button").name
    xdotool("key", "space", "sleep", 1, "key", "space")
    wait_for(lambda: before < window.find("1:", "button").name < "1:40", "playing to move on")
    window.keys(*["ctrl+z"] * 11)
    labels_once(cli, study, lambda rows: not rows)
    window.keys("ctrl+question")
    window.wait_for_focus("Shortcuts")
    window.keep_picture("shortcuts")
    window.keys("Escape")
    window.quit()


def test_a_blind_second_rater_and_the_consensus(launch, cli, demo):
    study = demo("Visit", 0)
    window = launch(study)
    window.click("Who is labelling")
    window.wait_for_focus("Who Is")
    window.type("Bo")
    window.keys("alt+h", "shift+Tab", "Return")
    window.find("0/10")
    window.wait_for_focus("Visit")
    window.keys("g")
    window.find("10 suggestions")
    window.keys("shift+Return", "Escape", "Home", "Down", "alt+shift+Right", "alt+shift+Right")
    window.click("Who is labelling")
    window.wait_for_focus("Who Is")
    window.keys("alt+h", "shift+Tab", "Return")
    window.wait_for_focus("Visit")
    window.keys("alt+3")
    window.click("Raters", "label")
    window.find("Disagreements: 11 open")
    window.keep_picture("raters")
    window.click("Midway")
    window.find("Disagreements: 10 open, 1 settled")
    window.quit()
    assert "Labels by: consensus, simulation." in cli.run("features", study).stderr
    assert float(cli.rows("agreement", study, "Bo", "simulation")[0]["value"]) > 0.95


def test_video_follows_the_cursor_and_may_be_missing(launch, cli, demo, film):
    study = demo("Visit", 1)
    window = launch(study)
    window.click("This recording")
    window.pick("Link a Video")
    window.choose_file("Link a Video", film)
    window.wait_for_focus("Visit")
    window.answer("ctrl+g", "Go to a Time", "4")
    window.find("Video 0:04.00")
    window.click("One frame on")
    window.find("0:04.04")
    window.click("Align")
    window.answer("ctrl+g", "Go to a Time", "10")
    window.keep_picture("video")
    window.click("Same Moment")
    window.answer("ctrl+g", "Go to a Time", "12")
    window.find("Video 0:06.04")
    window.quit()

    for count, (content, message) in enumerate(
        [(b"no film", "cannot be played"), (None, "was not found")]
    ):
        film.write_bytes(content) if content else film.unlink()
        window = launch(study)
        window.find(f"The video “film.webm” {message}")
        window.keys("n")
        labels_once(cli, study, lambda rows: len(rows) == count + 1)
        window.keep_picture("video-problem")
        window.quit()


def test_the_other_windows(launch, cli, demo, tmp_path):
    study = demo("Visit", 1)
    (tmp_path / "track.txt").write_text("1\t20\tStehen\n30\t32\tSit-to-stand\n")
    window = launch(study)
    window.keys("ctrl+l")
    window.choose_file("Import Labels", tmp_path / "track.txt")
    window.wait_for_focus("Preview")
    window.keys("alt+a", "ctrl+a", "5", "Tab")
    window.find("2 labels will be added, from 0:06.0 to 0:37.0")
    window.keep_picture("preview")
    window.keys("alt+i")
    assert [row["kind"] for row in labels_once(cli, study, len)] == ["Stehen", "sit-to-stand"]

    window.wait_for_focus("Visit")
    window.keys("ctrl+t")
    window.wait_for_focus("Participants")
    window.click("fes_i, SIM01", "text box")
    window.keys("ctrl+a", "4", "1", "Return")
    wait_for(lambda: cli.rows("participants", study)[0]["fes_i"] == "41", "the score")
    window.keep_picture("participants")
    window.click("Recordings", "label")
    window.click("Remove")
    window.find("Removed")
    window.keep_picture("recordings")
    window.keys("ctrl+z")
    labels_once(cli, study, lambda rows: rows[0]["file"] == "SIM01-plates-simulated")
    window.keys("Escape")

    window.wait_for_focus("Visit")
    window.click("This recording")
    window.pick("Synchronise")
    window.wait_for_focus("Synchronise")
    window.keys("alt+p")
    window.find("The two are not aligned")
    window.keys("alt+m")
    window.find("Aligned. The movements agree")
    window.keep_picture("sync")
    window.keys("Escape")
    ear = cli.rows("labels", study, "--recording", "SIM01-ear-simulated")
    assert times(ear[0]) == pytest.approx((6, 25), abs=0.02)

    window.wait_for_focus("Visit")
    window.click("Ten stances")
    window.keys("Up", "Return")
    window.wait_for_focus("Your Own Protocol")
    window.keys("alt+a")
    window.keep_picture("protocol")
    window.keys("alt+s")
    window.find("0/11")
    window.quit()


def test_dropping_a_file(launch, record):
    window = launch()
    with window.dropping(record("dropped.csv")):
        window.find("Import 1 Recording")


def test_a_long_table_slides_under_what_is_typed(launch, cli, project, record, put):
    people = "".join(f"P{number:03},1\n" for number in range(1, 301))
    cli.run("import", project, record("P001.csv"))
    cli.run("participants", project, "--import", put("people.csv", "participant,age\n" + people))
    window = launch(project)
    window.find("P001")
    window.keys("ctrl+f")
    window.type("300")
    window.find("P300")
    window.keys("ctrl+t")
    window.wait_for_focus("Participants")
    window.click("age, P002", "text box")
    window.keys("ctrl+a", "7")
    # The wheel gives this very cell to another person, while the 7 is not entered yet.
    xdotool("click", "--repeat", 8, "--delay", 20, 5)
    xdotool("key", "--repeat", 30, "--delay", 20, "Next")
    window.find("age, P300", "text box")
    window.keep_picture("long-table")
    window.type("8")
    xdotool("key", "--repeat", 20, "--delay", 20, "Up")
    window.type("9")
    window.keys("Escape")
    window.quit()
    ages = {row["participant"]: row["age"] for row in cli.rows("participants", project)}
    changed = {name: age for name, age in ages.items() if age != "1"}
    assert changed == {"P002": "7", "P280": "9", "P300": "8"}
