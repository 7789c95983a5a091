"""The Participant page and the report window."""
from driver import wait_for
from makers import stances


def test_page_report_and_table_agree(launch, cli, project, pdf_text, tmp_path):
    name = "Ada <b>%s"
    stances.clinic(cli, project, name)
    rows = cli.rows("person", project, "--participant", name, "--visit", "post")
    window = launch(project)
    window.keys("alt+2")
    window.find(f"{name} · p")
    window.keys("ctrl+Page_Down")
    window.find("Age (years): 60")
    window.keys("ctrl+Page_Up")
    window.find(f"{name} · post")
    window.find("Since the visit before, sway has become slower")
    window.keep_picture("person-summary")
    window.keys("alt+n")
    window.type("Uses a stick. ")

    window.click("Change")
    window.find("Within noise")
    window.keep_picture("person-change")
    window.click("Measures")
    window.find("Mean velocity against the norms")
    window.keep_picture("person-measures")
    numbers = [f"{float(row['value']):.1f}" for row in rows if row["measure"] == "mv"][1:]
    for number in numbers:
        assert window.find(number, "label").name == number

    window.click("Export CSV…")
    window.choose_file("Export", tmp_path / "own.csv")
    wait_for((tmp_path / "own.csv").exists, "the table")
    printed = cli.run("person", project, "--participant", name).stdout
    assert (tmp_path / "own.csv").read_text() == printed
    window.wait_for_focus("Plumbline")
    window.keys("ctrl+p")
    window.wait_for_focus("Report")
    window.find("Page 1 of")
    window.keep_picture("report")
    window.click("Summary Only")
    window.find("1 page", "label")
    window.keys("ctrl+s")
    window.choose_file("Export", tmp_path / "own.pdf")
    window.find("Saved “own.pdf”")
    text = pdf_text(tmp_path / "own.pdf")
    assert all(f" {number} mm/s" in text for number in numbers)
    assert f"{name} · post" in text and "Uses a stick." in text

    window.wait_for_focus("Plumbline")
    window.click("Overlay", "combo box")
    window.keys("Tab", "Home", "Down", "Return")
    window.find("Each cell has the value of post, and then that of pre")
    window.click("Sway Paths")
    window.find("Statokinesigram · Foam, eyes open")
    window.keep_picture("person-paths")
    window.click("Traces and Spectra")
    window.find("Spectrum · Firm, eyes open")
    window.keep_picture("person-traces")
    window.click("Stabilogram · Firm, eyes closed")
    window.find(f"{name} · Force plate")
    window.quit()
    assert "Uses a stick." in cli.rows("participants", project)[0]["notes"]
