"""Makes a small simulated project with every kind of content.

Usage: python3 -m makers.frozen PLUMBLINE_CLI PROJECT

tests/storage/Format-1.plumbline is what this gave when format version 1 was fixed. Later versions
must open that, so it is never made again; a new format gets a fixture beside it.
"""
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import h5py
import numpy as np

from makers import days, worn

LABELS = """file,kind,start_s,end_s,repeat,aborted,note
plate.csv,firm-eo,1,21,2,0,"held the rail, twice ½"
plate.csv,foam-ec,22,34.5,0,1,
plate.csv,exclude,5,6,0,0,
plate.csv,sit-to-stand,36,37.5,0,0,
plate.csv,stand-to-sit,38,39.5,0,0,
trial.cwa,wide-eo,0,20,0,0,
"""
PEOPLE = "participant,age,sex,height/weight %\nS1,81,f,2.5\nZoë 汉,,m,\nUnmeasured,67.5,,1\n"
CALIBRATION = "ferraris " + " ".join(map(str, [
    2, 0, 0, 0, 1, 0, 0, 0, 1, 0.5, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, *[0] * 12]))


def set_cells(path, table, key, changes):
    """`changes` maps a text of the column `key` to the new cells of its row."""
    with h5py.File(path, "r+") as file:
        columns = {name: (values.asstr() if values.dtype.kind == "S" else values)[:].tolist()
                   for name, values in file[table].items()}
        for wanted, cells in changes.items():
            for name, value in cells.items():
                columns[name][columns[key].index(wanted)] = value
        for name, values in columns.items():
            del file[table][name]
            file[table][name] = np.array([v.encode() if isinstance(v, str) else v for v in values])


def add_recordings(run, project):
    index = np.arange(4096)
    cop = np.column_stack([index / 100, 10 * np.sin(index / 16), 5 * np.cos(index / 8)])
    np.savetxt("plate.csv", np.delete(cop, range(4000, 4010), axis=0), "%.6f", ",", comments="",
               header="time_s,cop_ap_mm,cop_ml_mm")
    Path("ear.cwa").write_bytes(worn.cwa(worn.motion(1200)[0]))
    days.write("home.csv", [("walking", 12), ("standing", 40), ("walking", 28)],
               start_unix_s=1_700_000_000)
    run("import", project, "plate.csv", "--participant", "S1", "--visit", "baseline",
        "--facing=+y")
    run("import", project, "ear.cwa", "--participant", "S1", "--position", "ear")
    run("import", project, "home.csv", "--participant", "Zoë 汉", "--position", "lower-back")
    Path("trial.cwa").write_bytes(worn.cwa(worn.motion(2040)[0]))
    run("import", project, "trial.cwa", "--participant", "Zoë 汉", "--position", "ear")
    run("sync", project, "plate.csv", "ear.cwa", "--offset", 1.5, "--ratio", 1.0001)


def add_what_only_the_window_sets(run, project):
    """Writes the cells with h5py, and has Plumbline save every file anew."""
    with h5py.File(project / "project.h5", "r+") as index:
        index.attrs["simulated"] = 1
    set_cells(project / "project.h5", "catalog", "file", {
        "plate.csv": {"name": "Left plate", "video": "/videos/S1.mp4", "video_bytes": 1000,
                      "video_offset_s": 2.5, "video_ratio": 1.001, "video_mark_s": 3},
        "ear.cwa": {"calibration": CALIBRATION, "serial": "A7"}})
    set_cells(project / "labels.h5", "labels", "kind", {
        "firm-eo": {"made_unix_s": 1_700_000_100, "editor": "B", "edited_unix_s": 1_700_000_200},
        "sit-to-stand": {"state": "suggested", "detector": "kinematic, ear", "confidence": 0.75},
        "stand-to-sit": {"state": "rejected", "detector": "kinematic, ear", "confidence": 0.5}})
    run("erase", project, "--removed")


def add_results(run, project):
    """They need more people than the project has room for, so they come from another."""
    other = Path("Other.plumbline")
    run("demo", other, "--people", 30, "--unlabelled", 0)
    few = ["--set", "clinical", "--iterations", 1, "--folds", 2, "--inner-folds", 2]
    run("classify", other, "--target", "fes_i>22", "--model", "logistic", *few)
    run("regress", other, "--target", "age", "--model", "mlr", *few)
    # A second stage needs false candidates to learn from.
    with h5py.File(other / "labels.h5") as file:
        ids, kinds = (file["labels"][name].asstr()[:] for name in ("id", "kind"))
    set_cells(other / "labels.h5", "labels", "id",
              {each: {"state": "rejected"} for each in ids[kinds == "sit-to-stand"][::9]})
    run("tune", other, "--keep-parameters", "--stage", "always", "--model", "tree", "--force")
    run("norms", other, "--source", "Simulated clinic", "-o", "norms.csv")
    Path("norms.csv").write_text("".join(Path("norms.csv").read_text().splitlines(True)[:3]))
    shutil.copytree(other / "results", project / "results")
    run("demo", "Pairs.plumbline", "--people", 12, "--unlabelled", 0)
    run("estimate", "Pairs.plumbline", "--model", "mlr")
    shutil.copytree("Pairs.plumbline/results", project / "results", dirs_exist_ok=True)
    # A result need not list its sources, so only the last run does.
    for path in (project / "results").iterdir():
        with h5py.File(path, "r+") as file:
            del file["sources"]
    run("regress", "Pairs.plumbline", "--target", "age", "--model", "mlr", *few)
    shutil.copy("Pairs.plumbline/results/classification.h5", project / "results/run-3.h5")
    run("daily", project, "--position", "lower-back")
    run("norms", "norms.csv", "--save-in", project)


def make(program, project):
    def run(*words):
        subprocess.run([program, *map(str, words)], check=True, stdout=subprocess.DEVNULL)

    add_recordings(run, project)
    Path("labels.csv").write_text(LABELS)
    Path("second.csv").write_text("file,kind,start_s,end_s\nplate.csv,firm-eo,1.25,21\n")
    Path("people.csv").write_text(PEOPLE)
    run("labels", project, "--import", "labels.csv", "--rater", "A")
    run("participants", project, "--import", "people.csv")
    add_what_only_the_window_sets(run, project)
    run("labels", project, "--import", "second.csv", "--rater", "B")
    add_results(run, project)
    (project / "lock").unlink()


if __name__ == "__main__":
    paths = [Path(word).resolve() for word in sys.argv[1:3]]
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.environ |= {"XDG_DATA_HOME": folder, "TZ": "UTC", "LC_ALL": "C.UTF-8"}
        make(*paths)
