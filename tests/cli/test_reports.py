"""What the reports say, and what they keep to themselves."""
import re
import subprocess

import pytest

from makers import stances
from makers.stances import sway

NAMES = ["#u <b>%s &amp;", "../Éléonore", ".._éléonore", "王小明", "Long-" + "abcde" * 39]


def tool(*words):
    return subprocess.check_output(words, encoding="utf-8")


def shown(number):
    """Three digits, as people read them."""
    value = float(number)
    return f"{value:.0f}" if value >= 100 else f"{value:#.3g}"


def test_a_persons_report_has_the_numbers_of_the_table(cli, project, pdf_text, tmp_path):
    report = tmp_path / "r.pdf"
    stances.clinic(cli, project)
    cli.run("report", project, "--participant", "Ada", "--sections", "all", "-o", report)
    text, first = pdf_text(report), " ".join(tool("pdftotext", "-l", "1", report, "-").split())
    rows = cli.rows("person", project, "--participant", "Ada", "--visit", "post")
    for name, title in {"mv": "Mean velocity (mm/s)", "rms_ml": "sideways (mm)"}.items():
        values = [shown(row["value"]) for row in rows if row["measure"] == name]
        assert f"{title} {' '.join(values)}" in text
    for row in (row for row in rows if row["measure"] == "mv"):
        percentile = float(row["norm_percentile"])
        assert f"{shown(row['value'])} mm/s, percentile {percentile:.0f}" in first
        assert f"{shown(row['norm_p5'])} to {shown(row['norm_p95'])}" in text
        assert f"{shown(row['mdc'])} " in text
    for phrase in ("Ada · post", "in the usual range", "Remark", "Surname", "by 1.30 (Firm)"):
        assert phrase in first
    assert "slower, by more than noise, in: Foam, eyes open; Foam, eyes closed" in first
    assert "Santos, D. A." in text and "Nadeau" not in text
    assert len(tool("pdfimages", "-list", report).splitlines()) == 2


def test_paper_sections_and_letterhead(cli, project, pdf_text, tmp_path):
    report, logo = tmp_path / "r.pdf", tmp_path / "logo.png"
    stances.study(cli, project, [("A", "", "firm-eo", sway(1))], "participant\nA\nB")
    tool("convert", "-size", "300x100", "xc:teal", logo)
    words = ["report", project, "-o", report, "--participant"]
    cli.run(*words, "a", "--sections", "summary", "--paper", "letter", "--logo", logo,
            "--clinic", "Ward <3>")
    assert re.search(r"Pages: +1\n.*612 x 792", tool("pdfinfo", report), re.S)
    assert len(tool("pdfimages", "-list", report).splitlines()) == 3
    assert pdf_text(report).startswith("Ward <3> Balance report")
    assert "Methods" not in pdf_text(report)
    cli.run(*words, "B")
    assert "No standing task has been measured" in pdf_text(report)
    assert "Page 1 of 1" in pdf_text(report)
    assert "not a PNG" in cli.run(*words, "A", "--logo", report, status=1).stderr
    assert "no visit" in cli.run(*words, "A", "--visit", "x", status=1).stderr
    assert "summary, measures" in cli.run(*words, "A", "--sections", "x", status=2).stderr


def test_names_appear_as_typed_and_stay_in_the_folder(cli, project, tmp_path):
    notes = " ".join(f"word{i}" for i in range(1500))
    people = "participant,notes\n" + "".join(f'"{name}",{notes}\n' for name in NAMES)
    stances.study(cli, project, [(name, "", "firm-eo", sway(1, 12)) for name in NAMES], people)
    assert {row["participant"] for row in cli.rows("person", project)} == set(NAMES)
    cli.run("report", project, "--all", "-o", tmp_path / "out", "--sections", "summary")
    assert len(list(tmp_path.rglob("*.pdf"))) == len(list(tmp_path.glob("out/*.pdf"))) == len(NAMES)
    texts = [tool("pdftotext", "-raw", path, "-") for path in tmp_path.glob("out/*.pdf")]
    for name in NAMES:
        assert sum(f"Balance report{name}2" in text.replace("\n", "") for text in texts) == 1, name
    assert re.findall(r"word\d+", texts[0]) == notes.split()


@pytest.mark.parametrize("subject", [[], ["--participant", "Adalind"], ["--all"]])
def test_an_anonymous_report_names_nobody(cli, project, pdf_text, tmp_path, subject):
    stances.clinic(cli, project, "Adalind")
    labels = "file,kind,start_s,end_s\nsource0.csv,exclude,0,60\nsource9.csv,exclude,0,60\n"
    (tmp_path / "labels.csv").write_text(labels + "source10.csv,tandem-eo,0,30")
    cli.run("labels", project, "--import", tmp_path / "labels.csv", "--rater", "Ratername")
    secrets = r"Adalind|Surname|Remark|Ratername|source\d|1956|\bpost\b|\d{4}-\d\d-\d\d|P\d|Study"

    def leaks(name, *options):
        cli.run("report", project, *subject, "--sections", "all", *options, "-o", tmp_path / name)
        paths = [path for path in tmp_path.rglob("*.pdf") if name in str(path) and path.is_file()]
        assert paths
        dated = {"date" for path in paths if "CreationDate" in tool("pdfinfo", path)}
        return dated | {*re.findall(secrets, " ".join(f"{p.name} {pdf_text(p)}" for p in paths))}

    assert len(leaks("named.pdf")) > 4
    assert leaks("blank.pdf", "--anonymous") == set()


def test_the_real_studys_report(cli, real_study, shared, pdf_text, tmp_path):
    project, report = real_study, tmp_path / "r.pdf"
    cli.run("participants", project, "--import", shared / "balance/participants.csv")
    cli.run("report", project, "--target", "age>=35", "-o", report)
    text = pdf_text(report)
    assert "Trials measured, counting each sensor 336 14" in text
    for phrase in ("Age (years) 14", "Pearson’s r", "Mann–Whitney", "Benjamini, Y.", "Romberg"):
        assert phrase in text
    assert "Lundberg" not in text and "Models" not in text
    done = cli.run("report", project, "--target", "nothing", "-o", report, status=2)
    assert "nothing" in done.stderr
