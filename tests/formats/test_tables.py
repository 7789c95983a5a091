"""Participant tables as people keep them."""
import openpyxl
import pytest

from makers import tables, worn

EXPECTED = """participant,Age,Fell,Seen,Left Grip,TUG,Right Grip,Note
P-01,71,yes,2024-03-04,21.5,9.125,22,'=1+1
P-02,80,NO,2024-12-31,,unable,18.25,"Müller; „ß“"
P-10,68,yes,,,11,30,
"""


@pytest.mark.parametrize("kind", [*tables.WORKBOOKS, "text"])
def test_every_kind_of_file_gives_the_same_table(cli, put, project, kind):
    make = tables.WORKBOOKS.get(kind, lambda sheets: tables.delimited(sheets["Data"]))
    path = put("table.dat", make({"Legend": [["TUG", "Timed Up and Go"]], "Data": tables.ROWS}))
    done = cli.run("participants", project, "--import", path)
    assert done.stdout == EXPECTED
    assert "line 7: “unable” in column “TUG”" in done.stderr


@pytest.mark.parametrize("make", tables.WORKBOOKS.values())
def test_sheets_with_the_same_columns_are_joined(cli, put, project, tmp_path, make):
    path = put("book", make({"Controls": [["#", "Sex (0-m, 1-f)", "Age "], ["C1", 1, 70]],
                             "Fallers": [["#", "age", "sex(1-f,0-m)"], ["F1", 80, 0]]}))
    assert cli.run("participants", project, "--import", path).stdout.splitlines()[1:] == [
        "C1,1,70,Controls", "F1,0,80,Fallers"]
    one, = cli.rows("participants", tmp_path / "b", "--import", path, "--sheet", "fallers")
    assert one["participant"] == "F1"
    done = cli.run("participants", project, "--import", path, "--sheet", "x", status=1)
    assert "has: Controls, Fallers" in done.stderr


def test_a_sheet_with_a_chart_and_east_asian_dates(cli, put, project):
    book = openpyxl.Workbook()
    for row in (["id", "seen"], ["P1", 45355]):
        book.active.append(row)
    book.active["B2"].number_format = "0"
    book.active["B2"]._style.numFmtId = 31
    book.create_chartsheet("Chart").add_chart(openpyxl.chart.BarChart())
    assert cli.rows("participants", project, "--import", put("t.xlsx", tables.saved(book))) == [
        {"participant": "P1", "seen": "2024-03-04"}]


@pytest.mark.parametrize("text, header", [
    ("ID,Age,Grip,\n,,left,right\n1,70,20,21\n", "participant,Age,Grip left,Grip right"),
    ("ID,Person,,Tests,\n,Age,Sex,TUG,BBS\n1,70,f,9,50\n", "participant,Age,Sex,TUG,BBS"),
    ('Nr,Kennung,"Age\n(years)"\n1,K1,70\n2,K2,71\n', "participant,Nr,Age (years)"),
])
def test_headers(cli, put, project, text, header):
    out = cli.run("participants", project, "--import", put("t.csv", text)).stdout
    assert out.splitlines()[0] == header and ",70" in out


def test_a_first_participant_with_words_is_no_header(cli, put, project):
    path = put("t.csv", "id,tug,bbs\nP1,unable,refused\nP2,9,50\nP3,11,48\n")
    assert len(cli.rows("participants", project, "--import", path)) == 3


def test_ids_are_matched_and_the_rest_listed(cli, put, project):
    names = ["co001", "FL 2", "P1-11", "X9"]
    cli.run("import", project, *(put(f"{name}.txt", worn.xsens(*worn.motion(20 + i)))
                                 for i, name in enumerate(names)))
    path = put("t.csv", "id,age\nCO-001,70\nfl-0002,71\nP11-1,72\n")
    done = cli.run("participants", project, "--import", path)
    assert set(done.stdout.splitlines()[1:]) == {"co001,70", "FL 2,71", "P1-11,", "P11-1,72", "X9,"}
    assert "no recording: P11-1\n" in done.stderr and "not in the table: P1-11, X9" in done.stderr


def test_text_stays_text_in_a_workbook(cli, put, project, tmp_path):
    texts = ["=1+1", "+49 30 x", "-x", "@SUM(A1)", "<b>&"]
    lines = (f"00{i},{text},-{i}.5\n" for i, text in enumerate(texts))
    path = put("t.csv", "id,note,age\n" + "".join(lines))
    first = cli.run("participants", project, "--import", path).stdout
    cli.run("participants", project, "-o", tmp_path / "out.xlsx")
    rows = list(openpyxl.load_workbook(tmp_path / "out.xlsx").active)[1:]
    assert [[(cell.data_type, cell.value) for cell in row] for row in rows] == [
        [("s", f"00{i}"), ("s", text), ("n", -i - 0.5)] for i, text in enumerate(texts)]
    again = cli.run("participants", tmp_path / "b", "--import", tmp_path / "out.xlsx")
    assert again.stdout == first


@pytest.mark.parametrize("make", tables.WORKBOOKS.values())
def test_a_workbook_that_is_cut_off_is_refused(cli, put, project, make):
    path = put("book", make({"Data": tables.ROWS})[:1500])
    assert "damaged" in cli.run("participants", project, "--import", path, status=1).stderr


def test_a_unit_beside_every_number_is_taken_off(cli, put, project):
    path = put("t.csv", "id;mass;room\n-;-;-\nP1;72,5 kg;1 a\nP2;n/a;2 a\nP3;80kg;3 a\n")
    assert cli.run("participants", project, "--import", path).stdout.splitlines()[1:] == [
        "P1,72.5,1 a", "P2,,2 a", "P3,80,3 a"]


def test_a_stray_byte_spoils_no_other_letter(cli, put, project):
    path = put("t.csv", "id,name\nP1,Zo".encode() + b"\xeb" + " Gümö\n".encode())
    done = cli.run("participants", project, "--import", path)
    assert "P1,Zoë Gümö" in done.stdout and "line 2: a byte is not UTF-8" in done.stderr
