"""Fixtures for the tests of the command line and of the window. Their recordings are simulated."""
import csv
import io
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import signal

TOP = Path(__file__).resolve().parent.parent
BUILD = (TOP / os.environ.get("PLUMBLINE_BUILD", "_build")).resolve()


class Cli:
    def __init__(self, env):
        self.env = env

    def run(self, *words, status=0, env=None):
        done = subprocess.run(
            [BUILD / "src/plumbline-cli", *map(str, words)],
            capture_output=True,
            encoding="utf-8",
            env=self.env | (env or {}),
            timeout=600,
        )
        assert done.returncode == status, done.stderr
        return done

    def rows(self, *words, **options):
        return list(csv.DictReader(io.StringIO(self.run(*words, **options).stdout)))

    def frame(self, *words, **options):
        return pd.read_csv(io.StringIO(self.run(*words, **options).stdout))


@pytest.fixture
def cli(tmp_path):
    homes = {name: str(tmp_path / name) for name in ("XDG_DATA_HOME", "XDG_CONFIG_HOME")}
    return Cli(os.environ | homes | {"LC_ALL": "C.UTF-8", "G_DEBUG": "fatal-warnings"})


class Disk:
    """Makes the files under a path fail, for a program that is run with `env`; see faults.c."""

    def __init__(self, folder, switch):
        self.switch = switch
        self.env = {"LD_PRELOAD": str(BUILD / "tests/storage/libfaults.so"),
                    "PLUMBLINE_FAULT_FOLDER": str(folder), "PLUMBLINE_FAULT": str(switch)}

    def set(self, fault=""):
        self.switch.write_text(fault)
        return self.env


@pytest.fixture
def disk(project, tmp_path):
    return Disk(project, tmp_path / "fault")


@pytest.fixture
def build():
    return BUILD


@pytest.fixture(scope="session")
def shared():
    data = TOP.parent / "shared/data"
    if not (data / "balance").is_dir():
        pytest.skip("the real recordings in ../shared are absent")
    return data


@pytest.fixture
def real_study(cli, shared, project, tmp_path_factory):
    """The test's own copy of the real balance study, which is imported once."""
    original = tmp_path_factory.getbasetemp() / "Balance.plumbline"
    if not original.exists():
        cli.run("import", project, "--manifest", shared / "balance/manifest.csv")
        project.rename(original)
    return shutil.copytree(original, project)


@pytest.fixture(scope="session")
def german(tmp_path_factory):
    """The environment of a German desktop, which has a decimal comma."""
    folder = tmp_path_factory.mktemp("locales")
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", folder / "de_DE.UTF-8"], check=True)
    env = {"LOCPATH": str(folder), "LC_ALL": "de_DE.UTF-8", "LANGUAGE": "de"}
    assert subprocess.check_output(["/usr/bin/printf", "%.1f", "1"], env=env) == b"1,0"
    return env


@pytest.fixture
def record(tmp_path):
    """Writes a simulated plate or worn recording, and returns its path."""

    def write(name, seed=1, worn=False, duration_s=40.0, rate_hz=100):
        count = round(duration_s * rate_hz)
        noise = np.random.default_rng(seed).normal(size=(count, 3))
        sway = signal.sosfilt(signal.butter(2, 0.8, fs=rate_hz, output="sos"), noise, axis=0)
        header = "time_s,acc_x_ms2,acc_y_ms2,acc_z_ms2" if worn else "Time[s],COPx[mm],COPy[mm]"
        values = 0.5 * sway + [3, -4, 8.4] if worn else 30 * sway[:, :2]
        np.savetxt(
            tmp_path / name,
            np.column_stack([np.arange(count) / rate_hz, values]),
            fmt="%.6f",
            delimiter=",",
            header=header,
            comments="",
        )
        return tmp_path / name

    return write


@pytest.fixture
def pdf_text():
    def read(path):
        text = subprocess.check_output(["pdftotext", "-layout", path, "-"], encoding="utf-8")
        return " ".join(text.split())

    return read


@pytest.fixture
def put(tmp_path):
    """Writes a file, or {name: content} for several, and returns the first one's path."""

    def write(name, content=None):
        files = name if isinstance(name, dict) else {name: content}
        for each, data in files.items():
            (tmp_path / each).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / each).write_bytes(data.encode() if isinstance(data, str) else data)
        return tmp_path / next(iter(files))

    return write


@pytest.fixture
def convert(cli):
    """A recording's samples. What the command noted is in `.attrs["notes"]`."""

    def read(*words, **options):
        done = cli.run("convert", *words, **options)
        frame = pd.read_csv(io.StringIO(done.stdout), float_precision="round_trip")
        frame.attrs["notes"] = done.stderr
        return frame

    return read


@pytest.fixture
def project(tmp_path):
    return tmp_path / "Study.plumbline"


@pytest.fixture
def paired(cli, tmp_path):
    """Simulated people on a plate, with a sensor on the back that follows it and one on the wrist
    that does not. The last had no plate. Returns the project, and what that plate missed."""
    rng, lines, missed = np.random.default_rng(3), ["file,participant,task,position"], {}
    time_s = np.arange(600) / 50
    smooth = signal.butter(4, 1.5, fs=50, output="sos")
    for person in range(1, 14):
        size = 40 if person == 13 else rng.uniform(15, 70)
        for task, harder in ("firm-eo", 1), ("foam-ec", 2):
            sway = signal.sosfiltfilt(smooth, rng.normal(size=(2, 700, 3)), axis=1)[:, 50:650]
            cop = size * harder * sway[0, :, :2] / 4
            signals = {"plate": cop, "lower-back": size * harder * sway[0] / 400 + [0, 0, 9.8],
                       "wrist": rng.uniform(0.1, 0.3) * sway[1] + [9.8, 0, 0]}
            if person == 13:
                missed[task] = np.hypot(*np.diff(signals.pop("plate"), axis=0).T).sum() / 12
            for position, values in signals.items():
                name = f"P{person}-{task}-{position}.csv"
                header = ("cop_x_mm,cop_y_mm" if position == "plate"
                          else "acc_x_ms2,acc_y_ms2,acc_z_ms2")
                np.savetxt(tmp_path / name, np.column_stack([time_s, values]), fmt="%.5f",
                           delimiter=",", header="time_s," + header, comments="")
                lines.append(f"{name},P{person},{task},{position}")
    (tmp_path / "manifest.csv").write_text("\n".join(lines))
    cli.run("import", tmp_path / "Paired.plumbline", "--manifest", tmp_path / "manifest.csv")
    return tmp_path / "Paired.plumbline", missed


@pytest.fixture
def chair_visit(tmp_path):
    """Writes a simulated recording from the lower back of someone who rises by each of `lifts_m`
    and sits down again. Returns its path, and the kind, start and end of each transfer."""

    def write(name, lifts_m, pause_s=4.0, seed=1, rate_hz=50):
        period_s = 2 * (1.5 + pause_s)
        time_s = np.arange(round((8 + period_s * len(lifts_m)) * rate_hz)) / rate_hz

        def move(start_s, duration_s):
            u = np.clip((time_s - start_s) / duration_s, 0, 1)
            return u**3 * (10 - 15 * u + 6 * u**2)

        height, pitch, truth = 0, 0, []
        for i, lift_m in enumerate(lifts_m):
            up, down = 4 + i * period_s, 4 + (i + 0.5) * period_s
            height += lift_m * (move(up + 0.45, 1.05) - move(down, 1.05))
            for start_s in (up, down):
                pitch += 0.6 * (move(start_s, 0.75) - move(start_s + 0.75, 0.75))
            truth += [("sit-to-stand", up, up + 1.5), ("stand-to-sit", down, down + 1.5)]
        force = np.gradient(np.gradient(height, time_s), time_s) + 9.80665
        turn = np.degrees(np.gradient(pitch, time_s))
        values = np.column_stack(
            [-force * np.sin(pitch), 0 * turn, force * np.cos(pitch), 0 * turn, turn, 0 * turn]
        )
        values += np.random.default_rng(seed).normal(0, 0.02, values.shape)
        names = [f"acc_{a}_ms2" for a in "xyz"] + [f"gyr_{a}_dps" for a in "xyz"]
        table = np.column_stack([time_s, values])
        header = ",".join(["time_s", *names])
        np.savetxt(tmp_path / name, table, fmt="%.4f", delimiter=",", header=header, comments="")
        return tmp_path / name, truth

    return write


@pytest.fixture
def clinic(cli, chair_visit, tmp_path):
    """Four simulated people. Every other seat is so high that the standard preset misses it."""
    study, lines = tmp_path / "Clinic.plumbline", ["file,kind,start_s,end_s"]
    for person in range(1, 5):
        path, truth = chair_visit(f"P{person}.csv", [0.4, 0.14, 0.35, 0.135], seed=person)
        lines += [f"{path.name},{kind},{start},{end}" for kind, start, end in truth]
    (tmp_path / "truth.csv").write_text("\n".join(lines))
    cli.run("import", study, *sorted(tmp_path.glob("P?.csv")), "--position", "lower-back")
    cli.run("labels", study, "--import", tmp_path / "truth.csv")
    return study
