"""detect, evaluate, tune, chair-tests and the features of transfers."""
import subprocess

import pytest

TRANSFERS = ["--kind", "sit-to-stand,stand-to-sit"]


@pytest.mark.parametrize(
    "folder, position, least",
    [("waist", "lower-back", 0.92), ("older", "lower-back", 0.90), ("head", "ear", 0.97)],
)
def test_rises_of_real_people(cli, shared, folder, position, least):
    events = cli.run("detect", "--position", position, *(shared / folder).glob("*.gz")).stdout
    score = [shared.parent / "tools/score", "events", shared / folder, "sit-to-stand"]
    subprocess.run([*score, "--min", str(least)], input=events, text=True, check=True)


@pytest.mark.parametrize("method", ["kinematic", "adamowicz"])
def test_files_and_projects_give_the_same_events(cli, chair_visit, tmp_path, method):
    path, truth = chair_visit("P1.csv", [0.4] * 3)
    options = ["--position", "lower-back", "--method", method]
    rows = cli.rows("detect", path, *options, *TRANSFERS)
    assert [row["kind"] for row in rows] == [kind for kind, _, _ in truth]
    for row, (_, start_s, end_s) in zip(rows, truth):
        assert start_s < (float(row["start_s"]) + float(row["end_s"])) / 2 < end_s
    cli.run("import", tmp_path / "Study", path)
    stored = cli.rows("detect", tmp_path / "Study", *options, *TRANSFERS)
    assert [row["start_s"] for row in stored] == [row["start_s"] for row in rows]
    assert len(cli.rows("detect", path, *options, "--kind", "stand-to-sit")) == 3


def test_no_events_come_with_a_reason(cli, chair_visit, tmp_path):
    header, *lines = chair_visit("P1.csv", [0.4] * 3)[0].read_text().splitlines()
    flat = [f"{i / 50},0,0,9.8,0,0,0" for i in range(3000)]
    holed = [line for i, line in enumerate(lines) if i % 125 < 100]
    for kept, reason in ((flat, "flat"), (lines[:10], "shorter than 3 s"), (holed, "gaps")):
        (tmp_path / "bad.csv").write_text("\n".join([header, *kept]))
        done = cli.run("detect", tmp_path / "bad.csv", "--position", "ear")
        assert len(done.stdout.splitlines()) == 1
        assert "bad.csv: no events" in done.stderr and reason in done.stderr.split("no events")[1]


@pytest.mark.parametrize(
    "options, complaint",
    [
        ([], "--position"),
        (["--position", "wrist"], "wrist"),
        (["--position", "ear", "--kind", "hop"], "hop"),
        (["--position", "ear", "--method", "best"], "adamowicz"),
    ],
)
def test_wrong_usage(cli, chair_visit, options, complaint):
    path, _ = chair_visit("P1.csv", [0.4])
    assert complaint in cli.run("detect", path, *options, status=2).stderr


def test_tuning_makes_a_preset_that_travels(cli, clinic, tmp_path):
    def f1(*options):
        return float(cli.rows("evaluate", clinic, *options)[0]["f1"])

    scores = cli.rows("evaluate", clinic)
    assert {row["by"] for row in scores} == {"all", "position", "activity", "participant"}
    assert (scores[0]["tp"], scores[0]["fp"], scores[0]["fn"]) == ("8", "0", "8")
    errors = cli.rows("evaluate", clinic, "--errors")
    assert len(errors) == 16 and {row["error"] for row in errors} == {"miss"}

    cli.run("tune", clinic, "--dry-run")
    assert f1() == pytest.approx(2 / 3)
    rows = cli.rows("tune", clinic, "--export", tmp_path / "mine.ini")
    steps = {row["step"]: float(row["f1"]) for row in rows if row["kind"] == "all"}
    assert steps == pytest.approx({"standard": 2 / 3, "parameters": 1, "tuned": 1})
    assert f1() == 1 and f1("--preset", "standard") == pytest.approx(2 / 3)
    edited = (tmp_path / "mine.ini").read_text().replace("\n", " \r\n")
    (tmp_path / "notepad.ini").write_bytes(edited.encode("utf-16"))
    for preset in (tmp_path / "mine.ini", tmp_path / "notepad.ini", clinic):
        found = cli.rows(
            "detect", tmp_path / "P1.csv", "--position", "waist", "--preset", preset, *TRANSFERS
        )
        assert len(found) == 8
    cli.run("tune", clinic, "--reset")
    assert f1() == pytest.approx(2 / 3)
    assert "svm-rbf" in cli.run("tune", clinic, "--model", "oracle", status=2).stderr


def test_labelled_events_are_not_suggested_again(cli, clinic, chair_visit):
    cli.run("import", clinic, chair_visit("P5.csv", [0.4] * 2)[0], "--position", "lower-back")
    for _ in range(2):
        assert "4 suggestions" in cli.run("detect", clinic, "--suggest", *TRANSFERS).stderr
    rows = cli.rows("labels", clinic, "--suggested")
    assert [row["participant"] for row in rows] == ["P5"] * 4
    assert all(0.5 <= float(row["confidence"]) <= 1 for row in rows)


def test_transfers_are_features(cli, clinic):
    people = cli.rows("features", clinic, "--set", "transfers")
    assert len(people) == 4
    for person in people:
        assert float(person["acc_sit-to-stand_displacement"]) == pytest.approx(0.256, abs=0.02)
        assert float(person["acc_stand-to-sit_pitch"]) == pytest.approx(34.4, abs=2)
    rises = cli.rows("features", clinic, "--set", "transfers", "--by-rise")
    assert len(rises) == 16 and len(rises[0]) == 1 + 9 + 4 * 28


def test_sppb_and_fried(cli, chair_visit, tmp_path):
    study = tmp_path / "Study"
    path, _ = chair_visit("P1.csv", [0.4] * 5 + [0] * 16, pause_s=0.1)
    cli.run("import", study, path, "--position", "lower-back")
    tasks = ["five-rises,2,20", "side-by-side,21,31", "semi-tandem,32,42", "tandem,43,48"]
    lines = ["file,kind,start_s,end_s", *(f"P1.csv,{task}" for task in tasks + ["walk-4m,50,56.5"])]
    (tmp_path / "labels.csv").write_text("\n".join(lines))
    cli.run("labels", study, "--import", tmp_path / "labels.csv")
    (tmp_path / "people.csv").write_text(
        "participant,sex,height_cm,mass_kg,weight_loss_kg,exhausted_days,grip_kg,walk_15ft_s,"
        "low_activity\nP1,F,165,60,0,4,16,5,no\n"
    )
    cli.run("participants", study, "--import", tmp_path / "people.csv")
    cli.run("chair-tests", study, "--save")
    (person,) = cli.rows("participants", study)
    assert float(person["five_rises_s"]) == pytest.approx(14.3, abs=0.4)
    points = [person[name] for name in ("sppb_balance", "sppb_walk", "sppb_chair", "sppb")]
    assert points == ["3", "2", "2", "7"]
    assert (person["fried_score"], person["fried_class"]) == ("2", "pre-frail")


def test_timed_scores_are_the_last_visits_and_never_their_own_features(cli, record, project, put):
    times_s = {"pre": [9 + i % 5 for i in range(12)], "post": [4 + i / 4 for i in range(12)]}
    plate = record("plate.csv", duration_s=15).read_text()
    manifest, labels = "file,participant,visit", "file,kind,start_s,end_s"
    for visit, all_s in times_s.items():
        for i, time_s in enumerate(all_s):
            put(f"{i}{visit}.csv", plate + " " * (visit == "pre"))
            manifest += f"\n{i}{visit}.csv,P{i},{visit}"
            labels += f"\n{i}{visit}.csv,walk-4m,0,{time_s}"
    cli.run("import", project, "--manifest", put("manifest.csv", manifest))
    cli.run("labels", project, "--import", put("labels.csv", labels))
    assert list(cli.frame("chair-tests", project, "--save").walk_4m_s) == times_s["post"]

    def features(*words):
        return list(cli.frame("compare", project, "--set", "chair-tests", *words).feature)

    def columns():
        words = ["features", project, "--set", "chair-tests", "--with-participants"]
        return cli.run(*words).stdout.splitlines()[0].split(",")[1:]

    assert columns() == ["walk_4m_s", "sppb_walk"]
    assert features("--target", "walk_4m_s>5") == ["sppb_walk"]
    cli.run("participants", project, "--import", put("own.csv", "participant,walk_4m_s\nP0,3"))
    assert columns() == ["walk_4m_s", "sppb_walk", "measured_walk_4m_s"]
    assert features("--target", "walk_4m_s>5") == ["sppb_walk"]
    assert features("--with", "sppb_walk") == ["measured_walk_4m_s"]
