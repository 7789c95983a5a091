import hashlib
import subprocess
import time

import h5py
import numpy as np
import pytest
from scipy import signal, stats

SWAY = "file,signal,unit,duration_s,dist,rms,path,range,mv,mf,area,pwr,f50,f95,cf,fd,ellipse95,mpf"


def test_columns_are_those_that_scripts_rely_on(cli, record, tmp_path):
    plate, worn = record("plate.csv.gz"), record("worn.csv", worn=True)
    study = tmp_path / "S.plumbline"
    cli.run("import", study, plate, worn, "--participant", "A", "--task", "firm-eo")
    for words, header in [
        (["info", plate], "file,format,sensor,kind,rate_hz,samples,duration_s,channels"),
        (["convert", plate], "time_s,cop_ap_mm,cop_ml_mm"),
        (["convert", worn], "time_s,acc_x_ms2,acc_y_ms2,acc_z_ms2"),
        (["sway", plate], SWAY),
        (["participants", study], "participant"),
        (["labels", study], "file,kind,start_s,end_s,participant,rater"),
        (["features", study, "--set", "sway"], "participant,cop_firm-eo_dist"),
        (["correlate", study], "task,feature,n,r,p"),
    ]:
        assert cli.run(*words, "--threads", 1, "--seed", 2).stdout.startswith(header)
    features = cli.rows("features", study)[0]
    for row in cli.rows("sway", plate, worn):
        assert features[f"{row['signal']}_firm-eo_mv"] == row["mv"]


@pytest.mark.parametrize("duration_s, rate_hz", [(40, 100), (7.31, 100), (33.3, 102.4), (30, 16)])
def test_sway_agrees_with_scipy(cli, record, duration_s, rate_hz):
    path = record("plate.csv", duration_s=duration_s, rate_hz=rate_hz)
    xy = np.loadtxt(path, delimiter=",", skiprows=1)[:, 1:]
    if rate_hz > 20:
        xy = signal.sosfiltfilt(signal.butter(4, 10, fs=rate_hz, output="sos"), xy, axis=0)
    xy -= xy.mean(axis=0)
    n, radius = len(xy), np.hypot(*xy.T)
    f, power = signal.welch(
        radius, rate_hz, nperseg=min(n, round(10 * rate_hz)), nfft=n, detrend="linear"
    )
    band = (f > 0.15 + 1e-9) & (f <= 5 + 1e-9)
    f, power = f[band], power[band]
    quantile = stats.f.ppf(0.95, 2, n - 2) * 2 * (n - 1) * (n + 1) / (n * (n - 2))
    wanted = {
        "mv": np.hypot(*np.diff(xy, axis=0).T).sum() * rate_hz / n,
        "pwr": power.sum() * rate_hz / n,
        "f95": f[np.searchsorted(power.cumsum(), 0.95 * power.sum())],
        "cf": np.sqrt((f * f * power).sum() / power.sum()),
        "ellipse95": np.pi * np.sqrt(np.linalg.det(np.cov(xy.T))) * quantile,
    }
    row = cli.rows("sway", path)[0]
    assert {name: float(row[name]) for name in wanted} == pytest.approx(wanted, rel=1e-9)


def test_spans_and_trimming(cli, record):
    worn = record("worn.csv", worn=True)
    assert cli.rows("sway", worn)[0]["duration_s"] == "36"
    assert (
        cli.rows("sway", worn, "--from", 0.07, "--to", 20.07, "--trim", 0)[0]["duration_s"] == "20"
    )
    assert "before --from" in cli.run("sway", worn, "--from", 99, status=1).stderr


def test_bad_files_fail_alone_and_leave_the_project_whole(cli, record, tmp_path):
    good = record("good.csv")
    bad = {
        "empty.csv": b"",
        "cut.csv": good.read_bytes()[:5000],
        "photo.csv": bytes(range(256)),
        "cut.csv.gz": record("whole.csv.gz").read_bytes()[:9000],
        "shop.csv": b"item,price\na,1\n",
    }
    for name, content in bad.items():
        (tmp_path / name).write_bytes(content)
    study, paths = tmp_path / "S.plumbline", [tmp_path / name for name in bad]
    for command in (["info"], ["sway"], ["import", study, "--task", "t"]):
        errors = cli.run(*command, *paths, good, status=1).stderr.splitlines()
        assert len(errors) == len(bad)
        for path, cause, line in zip(
            paths, ["empty", "cut off", "binary", "cut off", "header"], errors
        ):
            assert f"{path}, line " in line and cause in line.split(":")[2]
    assert [row["file"] for row in cli.rows("labels", study)] == ["good.csv"]
    assert len(list((study / "recordings").iterdir())) == 1


@pytest.mark.parametrize(
    "words",
    [
        [],
        ["fly"],
        ["sway"],
        ["sway", "x", "--lowpass", "low"],
        ["sway", "x", "--fast"],
        ["sway", "x", "--from", "3", "--to", "2"],
        ["info", "x", "-o", "x.docx"],
        ["import", "x"],
        ["info", "x", "--unit", "ell"],
        ["classify", "x"],
        ["report", "x"],
        ["features", "x", "--set", "y"],
        ["demo", "x", "--at-home", "-1"],
        ["tune", "x", "--weight", "0"],
        # These would otherwise be passed over, and the result not be the one asked for.
        ["labels", "x", "--participant", "A"],
        ["labels", "x", "--import", "y", "--preview", "-o", "y.csv"],
        ["labels", "x", "--import", "y", "-o", "y.docx"],
        ["participants", "x", "--sheet", "y"],
        ["calibrate", "--project", "x"],
        ["norms", "--where", "age>60"],
        ["norms", "--saved"],
        ["compare", __file__, "--target", "y", "--signal", "cop"],
        ["classify", __file__, "--target", "y", "--set", "gait"],
    ],
)
def test_wrong_usage_exits_with_2(cli, words):
    done = cli.run(*words, status=2)
    assert done.stderr and not done.stdout


def test_a_result_never_replaces_its_input(cli, record, tmp_path):
    plate = record("plate.csv")
    before = plate.read_bytes()
    (tmp_path / "link.csv").symlink_to(plate)
    for command, option in ("sway", "-o"), ("convert", "-o"), ("info", "--dictionary"):
        done = cli.run(command, plate, option, tmp_path / "link.csv", status=2)
        assert "another file" in done.stderr and plate.read_bytes() == before


def test_a_participant_is_found_however_the_id_is_typed(cli, chair_visit, record, project):
    cli.run("import", project, chair_visit("a.csv", [0.4])[0], record("b.csv"),
            "--participant", "P01", "--position", "lower-back")
    for words in ["detect", project, "--kind", "sit-to-stand"], ["suggest", project]:
        assert {row["participant"] for row in cli.rows(*words, "--participant", "p1")} == {"P01"}
        assert "no participant" in cli.run(*words, "--participant", "p2", status=1).stderr
    assert cli.run("labels", project, "--suggested", "-o", "-").stdout.count("P01") > 0
    assert "No label is by “Ada”" in cli.run("chair-tests", project, "--rater", "Ada").stderr


def test_files_do_not_depend_on_the_locale(cli, record, tmp_path, german):
    plain, comma = record("plain.csv"), tmp_path / "comma.csv"
    comma.write_text(plain.read_text().replace(",", ";").replace(".", ","))
    results = [
        cli.rows("sway", path, "--lowpass", "7.5", env=env)[0] | {"file": ""}
        for path in (plain, comma)
        for env in (german, {"LC_ALL": "C"})
    ]
    assert all(result == results[0] for result in results)


def test_h5py_sees_the_whole_project_in_one_file(cli, record, tmp_path):
    plate, study = record("plate.csv"), tmp_path / "S.plumbline"
    cli.run("import", study, plate, "--participant", "Zoë", "--task", "firm-eo")
    with h5py.File(study / "project.h5") as project:
        assert project.attrs["format_version"] == 1
        assert project["participants/participant"].asstr()[0] == "Zoë"
        assert project["labels/end_s"][0] == 40
        recording = project["recordings"][project["labels/recording"].asstr()[0]]
        assert (
            recording.attrs["source_sha256"].decode()
            == hashlib.sha256(plate.read_bytes()).hexdigest()
        )
        assert recording.attrs["channels"] == b"cop_ap_mm cop_ml_mm"
        assert (
            recording["samples"][:].T == np.loadtxt(plate, delimiter=",", skiprows=1)[:, 1:]
        ).all()


def test_a_killed_import_can_be_run_again(cli, record, build, tmp_path):
    files = [record(f"{i}.csv", seed=i) for i in range(12)]
    for attempt, delay_s in enumerate(np.linspace(0.02, 0.14, 10)):
        words = ["import", tmp_path / f"S{attempt}.plumbline", *files, "--task", "t"]
        with subprocess.Popen([build / "src/plumbline-cli", *words]) as process:
            time.sleep(delay_s)
            process.kill()
        cli.run(*words)
        assert [bool(row["cop_t_mv"]) for row in cli.rows("features", words[1])] == [True] * 12


def test_the_demo_study_from_simulation_to_report(cli, pdf_text, tmp_path):
    study, report = tmp_path / "Demo.plumbline", tmp_path / "report.pdf"
    cli.run("demo", study)
    people, labels = cli.rows("participants", study), cli.rows("labels", study)
    assert len(people) == 59 and sum(int(row["fes_i"]) > 22 for row in people) == 11
    assert len({row["participant"] for row in labels}) == 56
    assert len({row["kind"] for row in labels if "plates" in row["file"]}) == 12
    assert len({row["file"] for row in labels if row["kind"] == "walking"}) == 3
    assert 20 < sum(row["aborted"] == "1" for row in labels) < 120
    paths = [row for row in cli.rows("correlate", study) if row["feature"] == "path"]
    assert len(paths) == 10 and all(float(row["r"]) > 0.5 for row in paths)
    changes = cli.frame("person", study, "--visit", "follow-up").query("measure == 'mv'")
    verdicts = changes.query("signal == 'cop'").groupby("participant").verdict.agg(list)
    assert verdicts.SIM04.count("lower") >= 5 and verdicts.SIM05.count("noise") >= 5
    words = ["classify", study, "--target", "fes_i>22", "--iterations", 4]
    scores = cli.rows(*words, "--threads", 1)
    assert scores == cli.rows(*words, "--threads", 8)

    cli.run("report", study, "-o", report)
    text = pdf_text(report)
    assert f"The AUC is {float(scores[0]['mean']):.2f}" in text
    for phrase in ("Simulated data", "not a medical device", "Methods", "ROC curve", "4 settings"):
        assert phrase in text
    assert len(subprocess.check_output(["pdfimages", "-list", report]).splitlines()) == 2
    assert "exists already" in cli.run("demo", study, status=1).stderr


def test_one_seed_gives_one_demo(cli, tmp_path):
    def features(name, *options):
        cli.run("demo", tmp_path / name, "--people", 5, *options)
        return cli.run("features", tmp_path / name).stdout

    assert (
        features("a", "--threads", 1) == features("b", "--threads", 4) != features("c", "--seed", 2)
    )


def test_names_stay_text_in_reports(cli, record, pdf_text, tmp_path):
    name, study, report = "#u <b>%s &amp; ../é", tmp_path / "S.plumbline", tmp_path / "one.pdf"
    plate = record("plate.csv")
    cli.run("import", study, plate, "--participant", name, "--task", "#d=1")
    cli.run("report", study, "--participant", name, "-o", report)
    text = pdf_text(report)
    assert name in text and "#d=1" in text
    assert f" {float(cli.rows('sway', plate)[0]['mv']):.1f} " in text
    assert (
        "no participant"
        in cli.run("report", study, "--participant", "B", "-o", report, status=1).stderr
    )


def test_a_missing_plplot_driver_is_named(cli, project, record, tmp_path):
    cli.run("import", project, record("a.csv"), "--task", "firm-eo")
    (tmp_path / "null.driver_info").write_text("null:Null device:-1:null:42:null\n")
    done = cli.run("report", project, "--participant", "a", "-o", tmp_path / "a.pdf", status=1,
                   env={"PLPLOT_DRV_DIR": str(tmp_path)})
    assert "“extcairo” is not installed" in done.stderr and not done.stdout
