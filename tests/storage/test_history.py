"""Earlier versions of the labels, and erasing a participant."""
import shutil
import subprocess

import h5py

from makers import days

TRIALS = ["firm-eo"] * 3


def test_a_version_is_restored_and_that_is_taken_back(cli, study, label, kinds):
    label("step")
    label("turning", person="Bea")
    latest = cli.rows("labels", study)
    assert [(row["version"], row["returning"], row["leaving"])
            for row in cli.rows("history", study)] == [
        ("3", "0", "0"), ("2", "0", "1"), ("1", "0", "2")]
    cli.run("history", study, "--restore", 1, "--participant", "bea")
    assert kinds() == [*TRIALS, "step"]
    cli.run("history", study, "--restore", 1)
    assert kinds() == TRIALS
    cli.run("history", study, "--restore", 3)
    assert cli.rows("labels", study) == latest
    assert "no version 99" in cli.run("history", study, "--restore", 99, status=1).stderr
    cli.run("history", study, "--restore", "x", status=2)


def traces(folder, words):
    """The files in whose name, bytes or unpacked texts one of the words stands."""
    found = set()
    for path in (each for each in folder.rglob("*") if each.is_file()):
        texts = [path.name.encode(), path.read_bytes()]
        if h5py.is_hdf5(path):
            with h5py.File(path) as file:
                file.visititems(lambda _, item: texts.append(
                    item[()].tobytes() if isinstance(item, h5py.Dataset) else b""))
        if any(word.encode() in text for word in words for text in texts):
            found.add(str(path.relative_to(folder)))
    return found


def identifiers(project, person):
    with h5py.File(project / "project.h5") as index:
        row = list(index["catalog/participant"].asstr()).index(person)
        return [person, index["catalog/id"].asstr()[row], index["catalog/sha256"].asstr()[row]]


def test_erasing_leaves_no_trace(cli, project, record, put, label, tmp_path):
    people = ["Zenobia", *(f"P{number}" for number in range(19))]
    cli.run("import", project, *[record(f"{name}.csv", seed, duration_s=12)
                                 for seed, name in enumerate(people)], "--task", "firm-eo")
    for seed, name in enumerate(people[:2]):
        days.write(tmp_path / f"{name}-home.csv", days.OUTING, seed)
        cli.run("import", project, tmp_path / f"{name}-home.csv", "--participant", name,
                "--position", "lower-back")
    cli.run("participants", project, "--import", put("people.csv", "participant,age\n" + "".join(
        f"{name},{60 + seed}\n" for seed, name in enumerate(people))))
    label("stumbled-badly", person="Zenobia")
    label("step", person="P0")
    cli.run("regress", project, "--target", "age", "--model", "mlr", "--iterations", 1)
    cli.run("daily", project)
    for leftover in (".1.part", "results/.2.part", "labels.h5.damaged", "labels.h5.next"):
        shutil.copy(project / "labels.h5", project / leftover)
    words = [*identifiers(project, "Zenobia"), "stumbled-badly"]
    assert {name.split("/")[0] for name in traces(project, words)} >= {
        "recordings", "results", "history", "labels.h5", "participants.h5", "project.h5"}
    others = [row for row in cli.rows("labels", project) if row["participant"] != "Zenobia"]

    assert "no participant" in cli.run("erase", project, "--participant", "zenobia",
                                       status=1).stderr
    cli.run("erase", project, status=2)
    assert len(cli.rows("runs", project)) == 1
    assert "classification" in cli.run("erase", project, "--participant", "Zenobia").stderr

    assert traces(project, words) == set()
    assert cli.rows("labels", project) == others and cli.rows("check", project) == []
    assert "analysed now: 0; kept from earlier: 1" in cli.run("daily", project).stderr
    cli.run("history", project, "--restore", 1)
    assert len(cli.rows("labels", project)) == 19


def test_erasing_keeps_the_results_of_other_people(cli, project, record, put, tmp_path):
    people = [f"P{number}" for number in range(22)] + ["Young", "Unaged", "Quoted", "Twice"]
    cli.run("import", project, *[record(f"{name}.csv", seed, duration_s=12)
                                 for seed, name in enumerate(people)], "--task", "firm-eo")
    ages = [*range(60, 82), 30, "", "refused", 90]
    cli.run("participants", project, "--import", put("people.csv", "participant,age\n" + "".join(
        f"{name},{age}\n" for name, age in zip(people, ages))))
    regress = ["regress", project, "--target", "age", "--model", "mlr", "--iterations", 1]
    cli.run(*regress)
    cli.run(*regress, "--where", "age>50")
    cli.run(*regress, "--where", "participant!=Unaged")
    cli.run("norms", project, "--where", "age>50", "--save-in", project, "-o", tmp_path / "n.csv")

    def left_by(person, *words):
        assert traces(project, [person, *words])
        cli.run("erase", project, "--participant", person)
        assert traces(project, [person, *words]) == set()
        return sorted(path.stem for path in (project / "results").iterdir())

    assert left_by("Unaged") == ["classification", "norms", "run-2"]
    assert left_by("Quoted", "refused") == ["norms", "run-2"]
    assert left_by("Young") == ["norms", "run-2"]
    assert len(cli.rows("runs", project)) == 1
    cli.run("norms", project, "--saved", "--save-in", project)
    assert left_by("Twice") == []
    cli.run("norms", tmp_path / "n.csv", "--save-in", project)
    assert "imported, and stay" in cli.run("erase", project, "--participant", "P0").stderr
    assert cli.rows("norms", project, "--saved") and cli.rows("check", project) == []


def test_an_interrupted_erasure_leaves_the_person_listed(cli, build, study, disk, tmp_path):
    words, original = identifiers(study, "Bea")[1:], shutil.copytree(study, tmp_path / "original")
    for step in range(1, 99, 2):
        shutil.rmtree(study)
        shutil.copytree(original, study)
        status = subprocess.call([build / "src/plumbline-cli", "erase", study, "--participant",
                                  "Bea"], env=cli.env | disk.set(f"kill {step}"))
        if "Bea" in [row["participant"] for row in cli.rows("participants", study)]:
            cli.run("erase", study, "--participant", "Bea")
        else:
            cli.run("check", study, "--repair")
        assert traces(study, words) == set() and len(cli.rows("labels", study)) == 2
        if status == 0:
            break
    assert 8 < step < 97
