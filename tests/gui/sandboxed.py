"""Run by flatpak/check, and not with the tests: the installed Flatpak, behind the real portals."""
import csv
import io
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from gi.repository import GLib

from accessibility import Tree, call, connect
from driver import Window, wait_for, xdotool

sys.path.append(str(Path(__file__).parents[1] / "makers"))
from worn import wfdb  # noqa: E402

APP = "org.plumbline.Plumbline"
RUN = ["flatpak", "run", "--user"]


class SandboxedTree(Tree):
    def find_program(self):
        """The Flatpak reaches the bus through a proxy, whose process is not its own."""
        registry = "org.a11y.atspi.Registry"
        root = ("/org/a11y/atspi/accessible/root", "org.a11y.atspi.Accessible")
        for name, path in reversed(call(self.bus, registry, *root, "GetChildren")):
            asked = ("org.freedesktop.DBus.Properties", "Get", "(ss)", (root[1], "Name"))
            if "plumbline" in call(self.bus, name, path, *asked).lower():
                return name
        return None


class Sandboxed(Window):
    def __init__(self, files, log):
        self.presses, self.scale, self.log = 0, 1, log
        # A window that has closed leaves its number to the next.
        before = xdotool("getactivewindow", "getwindowname") and xdotool("getactivewindow")
        with open(log, "w") as stream:
            self.process = subprocess.Popen(
                [*RUN, "--die-with-parent", "--env=GSK_RENDERER=cairo", "--file-forwarding", APP,
                 "@@", *files, "@@"], stderr=stream)
        wait_for(lambda: xdotool("getactivewindow") != before
                 and xdotool("getactivewindow", "getwindowname"), "the window")
        time.sleep(1)
        self.tree = SandboxedTree(0)

    def choose(self, title, path, saving=False):
        """Answers the portal's chooser."""
        self.wait_for_focus(title)
        time.sleep(1)
        # Among the recent files it would take no typed folder.
        self.keys(*(["ctrl+a"] if saving else ["alt+Home", "ctrl+l"]))
        self.type(path)
        time.sleep(1)
        self.keys("Delete")

        def has_gone():
            xdotool("key", "Return", "sleep", 4)
            return xdotool("getactivewindow", "getwindowname") != title

        wait_for(has_gone, "the chooser to go")

    def activate(self, action, target):
        """As a menu item does. GTK offers the window's actions on the bus."""
        session = connect(os.environ["DBUS_SESSION_BUS_ADDRESS"])
        name = subprocess.check_output(
            ["xprop", "-id", xdotool("getactivewindow"), "_GTK_UNIQUE_BUS_NAME"], text=True)
        words = GLib.Variant("(sava{sv})", (action, [GLib.Variant("s", target)], {}))
        session.call_sync(name.split('"')[1], "/org/plumbline/Plumbline/window/1",
                          "org.gtk.Actions", "Activate", words, None, 0, 30000)

    def show_report(self):
        self.wait_for_focus("Plumbline")
        self.keys("ctrl+p")
        self.wait_for_focus("Report")
        self.find("Page 1 of")

    def grant(self, folder):
        self.wait_for_focus("Access to a Folder")
        self.keys("Return")
        self.choose("Choose a Folder", folder)

    def name_folder(self, title, name, place):
        self.wait_for_focus(title)
        self.type(name)
        self.keep_picture("flatpak-name")
        self.keys("Return")
        self.choose("Choose a Folder", place)


@pytest.fixture
def launch(windows, tmp_path):
    def start(*files):
        windows.append(Sandboxed(files, tmp_path / f"window-{len(windows)}.log"))
        return windows[-1]

    return start


@pytest.fixture
def rows(desktop, tmp_path):
    def run(*words):
        command = [*RUN, f"--filesystem={tmp_path}", "--command=plumbline-cli", APP]
        text = subprocess.check_output([*command, *map(str, words)], encoding="utf-8")
        return list(csv.DictReader(io.StringIO(text)))

    return run


@pytest.fixture
def study(rows, tmp_path):
    rows("demo", tmp_path / "Visit.plumbline", "--people", 1, "--unlabelled", 0)
    return tmp_path / "Visit.plumbline"


def open_from_file_manager(launch, study):
    window = launch(study / "project.h5")
    window.grant(study)
    window.wait_for_focus(study.stem)
    return window


def test_no_network_and_no_home(desktop, record):
    mine = Path(shutil.copy(record("mine.csv"), Path.home()))
    inside = subprocess.check_output([*RUN, "--command=cat", APP, "/proc/net/dev"], text=True)
    assert [line.split(":")[0].strip() for line in inside.splitlines()[2:]] == ["lo"]
    cli = [*RUN, "--command=plumbline-cli", APP]
    done = subprocess.run([*cli, "info", mine], capture_output=True, text=True)
    assert done.returncode == 1 and "No such file" in done.stderr
    lost = [*cli, "demo", Path.home() / "Lost.plumbline", "--people", "1"]
    done = subprocess.run(lost, capture_output=True, text=True)
    assert done.returncode == 1 and "no access to this folder" in done.stderr


def test_commands_use_every_library(rows, study, shared, tmp_path):
    plate = shutil.copy(shared / "balance/plate/BDS00001.txt.gz", tmp_path)
    with open(shared / "balance/expected-plate.csv") as file:
        expected = next(csv.DictReader(file))
    measured = rows("sway", plate)[0]
    for name in "mv", "f95", "area":
        assert float(measured[name]) == pytest.approx(float(expected[name]), rel=1e-6)
    for name in "t.xlsx", "t.edf":
        rows("convert", plate, "-o", tmp_path / name)
    assert rows("info", tmp_path / "t.edf")[0]["samples"] == "6000"
    table = shutil.copy(shared / "tables/balance-163.csv", tmp_path)
    scores = rows("classify", table, "--target", "older", "--ignore", "age", "--iterations", 2,
                  "--model", "xgboost,leafwise,svm-rbf")
    assert [float(row["mean"]) > 0.7 for row in scores if row["metric"] == "auc"] == [True] * 3


def test_a_real_recording_becomes_a_pdf(launch, rows, shared, pdf_text, tmp_path):
    plate = shutil.copy(shared / "balance/plate/BDS00001.txt.gz", tmp_path)
    window = launch()
    window.find("New Project")
    window.keys("ctrl+i")
    window.choose("Import Files", plate)
    window.name_folder("New Project", "Clinic", tmp_path)
    window.wait_for_focus("Import 1 Recording")
    window.type("P1")
    window.keys("Return")
    window.find("P1 · Force plate")
    window.wait_for_focus("Clinic")
    window.keys("n")
    window.keep_picture("flatpak")
    window.keys("ctrl+e")
    window.choose("Export", tmp_path / "measures.xlsx", saving=True)
    window.choose("Save the Second File", tmp_path / "dictionary.xlsx", saving=True)
    window.show_report()
    window.keys("ctrl+s")
    window.choose("Export", tmp_path / "report.pdf", saving=True)
    wait_for((tmp_path / "report.pdf").exists, "the report")
    window.wait_for_focus("Clinic")
    window.keys("F1")
    window.find("A label says which task")
    window.keys("Escape")
    window.quit()
    velocity = float(rows("features", tmp_path / "Clinic.plumbline")[0]["cop_wide-eo_mv"])
    assert f"Feet apart, eyes open 1 0 {velocity:.1f}" in pdf_text(tmp_path / "report.pdf")
    assert (tmp_path / "measures.xlsx").read_bytes().startswith(b"PK")
    assert not list(tmp_path.glob(".*"))

    window = launch()
    window.keep_picture("flatpak-recent")
    window.click("Clinic", "label")
    window.find("P1 · Force plate")
    second = open_from_file_manager(launch, tmp_path / "Clinic.plumbline")
    assert "open in another window" in second.find("Read only").name


def test_companions_and_drops(launch, study, record, tmp_path):
    for folder in "wfdb", "listed", "dropped":
        (tmp_path / folder).mkdir()
    for name, content in wfdb(np.random.default_rng(1).normal(0.5, 0.1, (3000, 3))).items():
        (tmp_path / "wfdb" / name).write_bytes(content)
    record("listed/a.csv")
    (tmp_path / "listed/manifest.csv").write_text("file,participant\na.csv,P7\n")
    window = open_from_file_manager(launch, study)
    window.keys("ctrl+i")
    window.choose("Import Files", tmp_path / "listed/manifest.csv")
    window.grant(tmp_path / "listed")
    window.find("P7 · Force plate")
    window.wait_for_focus("Visit")
    window.keys("ctrl+i")
    window.choose("Import Files", tmp_path / "wfdb/r.hea")
    window.grant(tmp_path / "wfdb")
    window.wait_for_focus("Import 1 Recording")
    window.keys("Return")
    window.find("r · Worn sensor")

    for seed, manner in (2, "uris"), (3, "portal"):
        with window.dropping(record(f"dropped/{manner}.csv", seed), manner):
            if manner == "uris":
                window.grant(tmp_path / "dropped")
            window.wait_for_focus("Import 1 Recording")
        window.keys("Return")
        window.find(f"{manner} · Force plate")
    window.quit()


def test_a_video_plays_again_after_a_restart(launch, study, film):
    # The other tests have left projects of the usual name among the recent ones.
    window = open_from_file_manager(launch, study.rename(study.with_stem("Filmed")))
    window.click("This recording")
    window.pick("Link a Video")
    window.choose("Link a Video", film)
    for _ in range(2):
        window.wait_for_focus("Filmed")
        window.answer("ctrl+g", "Go to a Time", "4")
        window.find("Video 0:04.00")
        window.keep_picture("flatpak-video")
        window.quit()
        window = launch()
        window.click("Filmed", "label")


def test_a_project_is_exported_as_a_folder(launch, study, tmp_path):
    window = open_from_file_manager(launch, study)
    window.activate("export-project", "bids")
    window.name_folder("Export", "shared", tmp_path)
    wait_for((tmp_path / "shared/dataset_description.json").exists, "the export")
    wait_for(lambda: list(tmp_path.glob("shared/sub-SIM01/**/*motion.tsv")), "its samples")


def test_a_report_is_printed(launch, study, pdf_text):
    window = open_from_file_manager(launch, study)
    window.show_report()
    window.keys("ctrl+p")
    window.wait_for_focus("Print")
    time.sleep(2)
    window.keep_picture("flatpak-print")
    # The only printer writes to a file in the portal's home.
    window.keys("Down", "alt+p")
    printed = wait_for(lambda: next(Path.home().glob("**/*.pdf"), None), "the printout")
    wait_for(lambda: b"%%EOF" in printed.read_bytes(), "its end")
    assert "not a medical device" in pdf_text(printed)
