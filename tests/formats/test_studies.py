"""A whole study in, and out again."""
import csv
import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from makers import plates, tables, worn


def trial(number):
    return plates.bioware(*plates.stance(100 + number))


@pytest.mark.parametrize("template, pattern", [
    ("P{p}/visit{v}/{t}_{r}.txt", "{participant}/{visit}/{task}_{repeat}"),
    ("raw/K{p}_{t}_trial{r}.txt", "raw/{participant}_{task}_trial{repeat}"),
    ("Group_1/Subject_0{p}_0000{r}.txt", "Group_1/Subject_{participant}_{repeat}"),
    ("sub-0{p}/ses-{v}/sub-0{p}_task-{t}_run-{r}.txt",
     "sub-{participant}/ses-{visit}/*_task-{task}_run-{repeat}"),
    ("name{p}.txt", "{participant}"),
])
def test_the_pattern_is_guessed(cli, put, project, tmp_path, template, pattern):
    put({"in/" + template.format(p=p, v=v, t=t, r=r): trial(0)
         for p in (1, 2, 3) for v in (1, 2) for t in ("eo-firm", "tandem") for r in (1, 2)})
    done = cli.run("import", project, tmp_path / "in", "--preview")
    assert f"read as {pattern};" in done.stderr
    assert not project.exists()


def test_an_illness_onset_and_duration_are_no_labels(cli, put, project, tmp_path):
    put({"in/P1.txt": trial(1), "in/people.csv": "participant,onset,duration\nP1,61,9\n"})
    cli.run("import", project, tmp_path / "in", "--pattern", "{participant}")
    assert cli.rows("participants", project) == [
        {"participant": "P1", "onset": "61", "duration": "9"}]


@pytest.mark.parametrize("template, people, pattern", [
    ("{p} Firm {e} {r}", ["Pat01", "Pat02"], "{participant} {task} {repeat}"),
    ("{p} Firm {e} {r}", ["Pat01"], "{participant} {task} {repeat}"),
    ("{p}/foam {e} trial{r}", ["Ada King", "Bo King"], "{participant}/{task} trial{repeat}"),
    ("{p}-firm-{e}-{r}", ["King", "Byron"], "{participant}-{task}-{repeat}"),
    ("{p}_firm_{e}", ["King"], "{participant}_{task}"),
    # Neither word of a name is taken for the whole, which would make two people one.
    ("{p} firm {e}", ["Ada King", "Bo King", "Bo Byron"], "{participant}"),
])
def test_a_known_task_parts_the_words(cli, put, project, tmp_path, template, people, pattern):
    put({f"in/{template.format(p=p, e=e, r=r)}.txt": trial(0)
         for p in people for e in ("EO", "EC") for r in (1, 2)})
    assert f"read as {pattern};" in cli.run("import", project, tmp_path / "in", "--preview").stderr


def test_a_folder_is_imported_once_with_what_was_skipped(cli, put, project, tmp_path):
    put({"in/P1/pre/eyes_open_1.txt": trial(1), "in/P1/pre/eyes_open_2.TXT": trial(2),
         "in/P02/post/foam_1.txt": trial(3), "in/stray.txt": trial(4), "in/.hidden": trial(5),
         "in/P1/notes.txt": "Came late.\n", "in/P1/photo.png": b"\x89PNG\r\n\x1a\n\0\1",
         "in/people.xlsx": tables.xlsx({"A": tables.ROWS})})
    pattern = "{participant}/{visit}/{task}_{repeat}"
    words = ["import", project, tmp_path / "in", "--pattern", pattern]
    notes = cli.run(*words).stderr
    assert [(r["participant"], r["kind"], r["repeat"]) for r in cli.rows("labels", project)] == [
        ("P02", "foam", "1"), ("P1", "eyes_open", "1"), ("P1", "eyes_open", "2")]
    assert [(r["participant"], r["Age"]) for r in cli.rows("participants", project)][::2] == [
        ("P-10", "68"), ("P1", "71")]
    for name, cause in (("stray.txt", "no participant"), ("notes.txt", "names no column"),
                        ("photo.png", "binary")):
        assert any(name in line and cause in line for line in notes.splitlines())
    assert cli.run(*words).stderr.count("already has this recording") == 3
    again = cli.run("import", project, tmp_path / "in/P1/pre/eyes_open_1.txt", "--participant", "Q")
    assert "same file as “eyes_open_1.txt” of P1" in again.stderr


@pytest.mark.parametrize("pattern", ["{task}", "{participant", "{participant}_{age}"])
def test_a_wrong_pattern_is_wrong_usage(cli, put, project, pattern):
    cli.run("import", project, put("a.txt", trial(0)), "--pattern", pattern, status=2)
    assert not project.exists()


@pytest.fixture
def study(cli, put, project):
    put({"a.txt": plates.bioware(*plates.stance(1234)), "b.bin": worn.nilspod(*worn.motion(), [9])})
    manifest = "file,participant,visit,task,position\na.txt,Ü/1,pre,tandem,\nb.bin,U-1x,,,ear\n"
    cli.run("import", project, "--manifest", put("m.csv", manifest))
    cli.run("participants", project, "--import", put("p.csv", "id,age\nÜ/1,70\n"))
    return project


def test_motion_bids(cli, convert, study, tmp_path):
    out = tmp_path / "bids"
    cli.run("export", study, out)
    assert json.loads((out / "dataset_description.json").read_text())["Name"] == "Study"
    assert sorted((out / "participants.tsv").read_text().splitlines()) == [
        "participant_id\tparticipant\tage", "sub-U1\tÜ/1\t70", "sub-U1x\tU-1x\tn/a"]
    for source, folder, name in (
            ("a.txt", "sub-U1/ses-pre", "sub-U1_ses-pre_task-tandem_tracksys-plate_run-1"),
            ("b.bin", "sub-U1x/ses-unnamed",
             "sub-U1x_ses-unnamed_task-unlabelled_tracksys-imuear_run-1")):
        start = f"{out}/{folder}/motion/{name}"
        channels = pd.read_csv(start + "_channels.tsv", sep="\t")
        assert list(channels)[:5] == ["name", "component", "type", "tracked_point", "units"]
        motion = pd.read_csv(start + "_motion.tsv", sep="\t", names=channels.name)
        samples = convert(tmp_path / source)
        assert_allclose(motion, samples[channels.name], rtol=1e-7)
        with open(start + "_motion.json") as file:
            assert json.load(file)["SamplingFrequency"] == pytest.approx(1 / samples.time_s[1])
        assert f"motion/{name}_motion.tsv\t1900-01-01T" in next(
            (out / folder).glob("*_scans.tsv")).read_text()
    with open(next(out.rglob("*_events.tsv"))) as file:
        event, = csv.DictReader(file, delimiter="\t")
    assert (event["onset"], event["duration"], event["trial_type"]) == ("0", "12.34", "tandem")
    assert "not empty" in cli.run("export", study, out, status=1).stderr


@pytest.mark.parametrize("form", ["csv", "edf"])
def test_an_exported_project_comes_back(cli, study, tmp_path, form):
    cli.run("export", study, tmp_path / "out", "--format", form)
    cli.run("import", tmp_path / "back", tmp_path / "out")
    assert cli.rows("participants", tmp_path / "back") == cli.rows("participants", study)
    label, = cli.rows("labels", tmp_path / "back")
    assert (label["participant"], label["kind"], label["end_s"]) == ("Ü/1", "tandem", "12.34")


@pytest.mark.parametrize("rate_hz", [100, 102.4, 85.7, 98.860273, 1000, 0.5])
def test_edf_keeps_rate_length_and_gaps(cli, convert, put, tmp_path, rate_hz):
    path = put("a.bin", worn.nilspod(*worn.motion(607), lost=[5, 6]))
    cli.run("convert", path, "--rate", rate_hz, "-o", tmp_path / "a.EDF")
    before, after = convert(path, "--rate", rate_hz), convert(tmp_path / "a.EDF")
    assert list(after) == list(before)
    assert_allclose(after.time_s, before.time_s, rtol=1e-8)
    step = (before.max() - before.min() + 0.2) / 65535
    assert (np.abs(after - before).max()[1:] < step[1:]).all()
    assert after.isna().equals(before.isna())


def test_an_export_that_cannot_be_written_says_why(cli, put, tmp_path):
    for name in ("a.csv", "a.edf", "a.xlsx"):
        done = cli.run("convert", put("a.txt", trial(0)), "-o", tmp_path / "no" / name, status=1)
        assert done.stderr.count("\n") == 1 and f"no/{name}: No such file" in done.stderr


def test_sensors_worn_together_keep_their_own_positions(cli, put, project, tmp_path):
    path = put("a.h5", worn.apdm_h5(*worn.motion(), ("Lumbar", "Left Foot")))
    cli.run("import", project, path, "--position", "ear")
    cli.run("import", project, path, "--position", "ear", "--sensor", "Lumbar",
            "--participant", "b")
    cli.run("export", project, tmp_path / "out", "--format", "csv")
    assert list(pd.read_csv(tmp_path / "out/manifest.csv").position) == [
        "left-foot", "lower-back", "ear"]
