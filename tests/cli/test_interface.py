"""Commands, options and columns stay. test_shapes.py pins the columns of the other tables."""
import re

import pins


def test_commands_and_their_options(cli):
    commands = re.findall(r"^  ([a-z-]+) ", cli.run("--help").stdout, re.MULTILINE)
    pins.check("commands", commands)
    for command in commands:
        lines = re.findall(r"^  (-\w, )?(--[\w-]+)", cli.run(command, "--help").stdout, re.M)
        names = [name.strip(", ") for line in lines for name in line if name]
        pins.check(f"{command} --help", [name for name in names if "help" not in name])


def test_the_names_that_options_take(cli):
    models = cli.frame("models")
    for command, own in models.groupby("command"):
        pins.check(f"{command} --model", own.model.unique())
        pins.check(f"{command} --preset", own.preset.unique())
    for words, before in (
        (["info", "--format"], "is none of "), (["detect", "--kind"], "are: "),
        (["classify", "--tune-by"], "is one of "), (["regress", "--tune-by"], "is one of "),
    ):
        target = ["--target", "y"] if "--tune-by" in words else []
        said = cli.run(*words, "?", "x", *target, status=2).stderr
        pins.check(" ".join(words), said.split(before)[1].split(", not ")[0].strip().split(", "))


def test_columns_of_the_commands_on_files_and_labels(cli, record, project, put):
    plate, worn = record("plate.csv"), record("worn.txt", worn=True)
    for rater, end_s in (("A", 30), ("B", 31)):
        cli.run("import", project, plate)
        labels = put("labels.csv", f"file,kind,start_s,end_s\nplate.csv,wide-eo,0,{end_s}")
        cli.run("labels", project, "--import", labels, "--rater", rater)
    rows = "".join(f"P{i},{i % 2},{i * 7 % 11},{i}\n" for i in range(24))
    table = put("table.tsv", "participant,faller,x,age\n" + rows)
    quick = ["--iterations", 1]
    for words in (
        ["convert", plate], ["convert", worn], ["participants", project], ["labels", project],
        ["labels", project, "--import", labels, "--preview"], ["quality", project],
        ["agreement", project, "A", "B"], ["check", project], ["history", project],
        ["import", project, plate.parent / "files.folder", "--preview"],
        ["classify", table, "--target", "faller", *quick],
        ["regress", table, "--target", "age", "--model", "mlr", *quick],
    ):
        put("files.folder/P1/a.csv", plate.read_text())
        pins.check_columns(words, cli.run(*words).stdout.splitlines()[0].split(","))
