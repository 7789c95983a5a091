import csv
import gzip
import subprocess

import numpy as np
import pytest
from scipy import interpolate

SAME = ("file", "kind", "start_s", "end_s", "participant", "rater", "aborted", "repeat", "note")


def spans(rows):
    return [(row["kind"], float(row["start_s"]), float(row["end_s"])) for row in rows]


@pytest.fixture
def study(cli, record, tmp_path):
    """Makes a project with the given recordings."""

    def make(name, *files):
        cli.run("import", tmp_path / name, *(record(file, seed=len(file)) for file in files))
        return tmp_path / name

    return make


@pytest.mark.parametrize("extension", ["csv", "tsv", "eaf", "txt"])
@pytest.mark.parametrize("offset_s", [0, 1])
def test_each_format_reads_back_the_same(cli, study, tmp_path, extension, offset_s):
    with open(tmp_path / "in.csv", "w", newline="") as file:
        csv.writer(file).writerows(
            [
                ["file", "kind", "start_s", "end_s", "rater", "aborted", "repeat", "note"],
                [
                    "a.csv",
                    "firm-eo",
                    1.009765625,
                    30.1,
                    "Zoë",
                    "yes",
                    2,
                    'held "rail" | 50%\n<b>&\t=1',
                ],
                ["a.csv", "sit-to-stand", 2.2, 3.3, "Zoë", "", "", "=SUM(A1)"],
                ["a.csv", "step", 7, 7, "Bo", "", "", ""],
                ["bb.csv", "汉 <#> & co", 0.5, 2, "", "", "", ""],
            ]
        )
    first, second = study("first", "a.csv", "bb.csv"), study("second", "a.csv", "bb.csv")
    wanted = cli.rows("labels", first, "--import", tmp_path / "in.csv")
    out = tmp_path / f"out.{extension}"
    cli.run("labels", first, "-o", out, "--offset", offset_s)
    if extension == "eaf":
        subprocess.run(["xmllint", "--noout", out], check=True)
    got = cli.rows("labels", second, "--import", out, "--offset", offset_s)
    assert len(wanted) == 4
    assert [[row[c] for c in SAME] for row in got] == [[row[c] for c in SAME] for row in wanted]


@pytest.mark.parametrize(
    "text, wanted",
    [
        (
            "1,500000\t3,000000\tSit-to-stand\n\\\t100.0\t200.0\n4\t4\t\n",
            [("sit-to-stand", 1.5, 3), ("label", 4, 4)],
        ),
        (
            "onset\tduration\ttrial_type\n0.1\t0.2\tgo\n5\tn/a\tstop\n",
            [("go", 0.1, 0.3), ("stop", 5, 5)],
        ),
        (
            ",identifier,start,end,description\n"
            "0,0,150,300,\"('Walk', 'Fast')\"\n1,1,400,500,standing\n",
            [("Walk Fast", 1.5, 3), ("standing", 4, 5)],
        ),
        (",pos,description\n0,250,\"('peak',)\"\n", [("peak", 2.5, 2.5)]),
    ],
)
def test_other_tools_files(cli, study, tmp_path, text, wanted):
    (tmp_path / "labels").write_text(text)
    assert spans(cli.rows("labels", study("S", "a.csv"), "--import", tmp_path / "labels")) == wanted


@pytest.mark.parametrize(
    "day",
    ["2025-01-26 {}", "26.01.2025 {}", "1/26/25 {} AM", "26/01/2025 {}", "Jan 26 {}", "01月26日 {}"],
)
def test_a_diary_lands_by_the_clock(cli, tmp_path, day):
    start_unix_s = 1737882000  # 10:00 in Berlin
    rows = "".join(f"{start_unix_s + i / 10:.1f},0,0,1\n" for i in range(3000))
    (tmp_path / "worn.csv").write_text("time_s,ax_g,ay_g,az_g\n" + rows)
    entries = [
        ("Walk", "10:03:30", "10:04"),
        ("Lunch", "11:00", "11:30"),
        ("Stand", "10:01", "10:02"),
    ]
    (tmp_path / "report.csv").write_text(
        "Activity type,Duration,From,To,Comment\n"
        + "".join(f"{name},0:01,{day.format(a)},{day.format(b)},\n" for name, a, b in entries)
        + "\nActivity type,Duration,%\nWalk,0:01,50"
    )
    cli.run("import", tmp_path / "S", tmp_path / "worn.csv")
    words = ["labels", tmp_path / "S", "--import", tmp_path / "report.csv", "--map", "walk=walking"]
    preview = cli.rows(*words, "--preview")
    assert [(row["kind"], row["known"]) for row in preview] == [
        ("walking", "1"),
        ("Lunch", "0"),
        ("Stand", "0"),
    ]
    assert spans(cli.rows(*words, env={"TZ": "CET-1"})) == [
        ("Stand", 60, 120),
        ("walking", 210, 240),
    ]


def test_unclear_files_are_refused(cli, study, tmp_path):
    project, path = study("S", "a.csv", "bb.csv"), tmp_path / "labels"
    for text, cause in [
        (
            "t,d,f,t,c\nx,1,03/04/2025 10:00,03/04/2025 10:01,\n",
            "line 2: “03/04/2025 10:00” could have",
        ),
        ("<ANNOTATION_DOCUMENT>\n<TIER>\n", "line 2: the file is cut off"),
        ("1\t2\tx\n", "--recording"),
    ]:
        path.write_text(text)
        assert cause in cli.run("labels", project, "--import", path, status=1).stderr
    assert (
        cli.rows("labels", project, "--import", path, "--recording", "bb.csv")[0]["file"]
        == "bb.csv"
    )


def test_real_label_files(cli, study, shared, tmp_path):
    rows = cli.rows("labels", study("S", "a.csv"), "--import", shared / "formats/elan/key.eaf")
    assert len(rows) == 6 and ("Hello .", 0.829, 1.329) in spans(rows)
    diary = shared / "formats/atimelogger/report.csv"
    preview = cli.rows("labels", tmp_path / "S", "--import", diary, "--preview")
    assert sum(int(row["count"]) for row in preview) == 47


def test_suggestions_match_the_simulation_and_never_count(cli, tmp_path):
    cli.run("demo", tmp_path / "truth", "--people", 12, "--unlabelled", 0, "--seed", 7)
    cli.run("demo", tmp_path / "S", "--people", 12, "--unlabelled", 12, "--seed", 7)
    truth = [
        row for row in cli.rows("labels", tmp_path / "truth") if row["kind"][-3:] in ("-eo", "-ec")
    ]
    found = cli.rows("suggest", tmp_path / "S")
    assert len(found) == len(truth) == 120
    for ours, true in zip(found, truth):
        assert (ours["kind"], ours["aborted"]) == (true["kind"], true["aborted"])
        assert spans([ours])[0][1:] == pytest.approx(spans([true])[0][1:], abs=1)
    assert len(cli.rows("suggest", tmp_path / "S")) == 120
    assert not cli.rows("labels", tmp_path / "S") and not cli.rows(
        "features", tmp_path / "S", "--trials"
    )


def shifted_copy(source, target, offset_s, ratio, rate_hz, turn=True):
    """What a second sensor would have recorded: its time t is offset_s + ratio * t of the first."""
    with gzip.open(source, "rt") as file:
        header, table = file.readline().strip(), np.loadtxt(file, delimiter=",")
    times_s = np.arange(0, (table[-1, 0] - offset_s) / ratio - 0.3, 1 / rate_hz)
    values = interpolate.CubicSpline(table[:, 0], table[:, 1:])(offset_s + ratio * times_s)
    values += np.random.default_rng(1).normal(0, 0.02, values.shape)
    values = values[:, [2, 0, 1, 5, 3, 4]] if turn else values[:, :3]
    header = ",".join(header.split(",")[: 1 + values.shape[1]])
    np.savetxt(target, np.column_stack([times_s, values]), "%.7f", ",", header=header, comments="")
    return times_s[-1]


@pytest.mark.parametrize(
    "name, rate_hz",
    [
        ("waist/u01-run01.csv.gz", 50),
        ("head/u01-rises.csv.gz", 100),
        ("gait/HA001_Test11_Trial1.csv.gz", 100),
    ],
)
@pytest.mark.parametrize(
    "offset_s, ratio, gyroscope",
    [(3.217, 1, True), (11.5, 200 / 204.8, True), (0.73, 1.0002, False), (6.1, 1.024, False)],
)
def test_sync_recovers_offset_and_drift_within_a_sample(
    cli, shared, tmp_path, name, rate_hz, offset_s, ratio, gyroscope
):
    length_s = shifted_copy(shared / name, tmp_path / "b.csv", offset_s, ratio, 128, gyroscope)
    cli.run("import", tmp_path / "S", shared / name, tmp_path / "b.csv", "--participant", "P")
    row = cli.rows("sync", tmp_path / "S", name, "b.csv")[0]
    for time_s in (0, length_s):
        error_s = float(row["offset_s"]) - offset_s + (float(row["ratio"]) - ratio) * time_s
        assert abs(error_s) < 1 / max(rate_hz, 128)


def test_sync_refuses_strangers(cli, shared, tmp_path):
    names = sorted((shared / "waist").glob("*.gz"))[::7][:2] + [shared / "head/u01-rises.csv.gz"]
    cli.run("import", tmp_path / "S", *names, "--participant", "P")
    for other in names[1:]:
        assert "do not match" in cli.run("sync", tmp_path / "S", names[0], other, status=1).stderr


def test_sync_by_nods_shares_the_labels(cli, tmp_path):
    for name, offset_s, ratio in [("a", 0, 1), ("b", 2.345, 200 / 204.8)]:
        times_s = np.arange(0, 120, 1 / 200)
        true_s = offset_s + ratio * times_s
        values = np.random.default_rng(ord(name)).normal(0, 0.3, (len(times_s), 6)) * [
            0.1,
            0.1,
            0.1,
            3,
            3,
            3,
        ]
        values[:, 2] += 9.81
        for nod_s in (8, 110):
            values[:, 3] += 300 * (true_s - nod_s) * np.exp(-((true_s - nod_s) ** 2) / 0.1)
        header = "t_s,ax_ms2,ay_ms2,az_ms2,gx_dps,gy_dps,gz_dps"
        np.savetxt(
            tmp_path / f"{name}.csv",
            np.column_stack([times_s, values]),
            "%.5f",
            ",",
            header=header,
            comments="",
        )
    study = tmp_path / "S"
    cli.run("import", study, tmp_path / "a.csv", tmp_path / "b.csv", "--participant", "P")
    stored = {path: path.read_bytes() for path in (study / "recordings").iterdir()}
    (tmp_path / "a.txt").write_text("8\t110\tnods\n")
    cli.run("labels", study, "--import", tmp_path / "a.txt")
    cli.run("sync", study, "a.csv", "b.csv", "--marks")
    _, *times_s = spans(cli.rows("labels", study, "--recording", "b.csv"))[0]
    assert times_s == pytest.approx([(nod_s - 2.345) * 1.024 for nod_s in (8, 110)], abs=1 / 200)
    assert stored == {path: path.read_bytes() for path in stored}


@pytest.mark.parametrize(
    "line", ["1.5E+00\t2e1\tfirm-eo", '"1.5"\t"20"\t"firm-eo"', "1,5\t20\tfirm-eo\t"]
)
def test_an_audacity_track_saved_by_a_spreadsheet(cli, study, tmp_path, line):
    (tmp_path / "track.txt").write_text(line + "\r\n")
    project = study("Study", "a.csv")
    rows = cli.rows("labels", project, "--import", tmp_path / "track.txt", "--recording", "a.csv")
    assert spans(rows) == [("firm-eo", 1.5, 20)]
