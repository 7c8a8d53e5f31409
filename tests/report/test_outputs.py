"""The forms that a report is written in."""

import csv
import io
import json

import lxml.html
import pytest
from PIL import Image

from inftysvm import InftysvmError, evaluate


@pytest.fixture
def pair(make_page, write):
    """Arguments for 2 of 3 math glyphs right, and all of the prose."""
    return write("t.json", make_page("if 𝑥∈ℝ")), "--result", write("r.json", make_page("if 𝑥∈R", "if x€R"))


def test_one_run_writes_every_form(cli, pair, here):
    result = cli("evaluate", *pair, "-o", "out.json", "-o", "out.csv", "-o", "out.html", "-o", "out.txt")
    assert result.stdout == (here / "out.txt").read_text("utf-8")
    assert ["Math", "0.00%", "0/3", "66.67%", "2/3"] in [line.split() for line in result.stdout.splitlines()]
    assert cli("evaluate", *pair, "--format", "json").stdout == (here / "out.json").read_text("utf-8")
    rows = csv.DictReader(io.StringIO((here / "out.csv").read_text("utf-8-sig")))
    row = next(row for row in rows if (row["part"], row["measure"], row["reading"]) == ("math", "accuracy", "refined"))
    assert [row[key] for key in ("count", "total", "percent", "low", "high")] == ["2", "3", "66.67", "20.77", "93.85"]
    assert "66.67% 2/3" in lxml.html.parse(here / "out.html").getroot().text_content()


@pytest.mark.parametrize(("least", "code"), [("66.6", 0), ("66.67", 1), ("100", 1)])
def test_fail_under_goes_by_counts_and_still_reports(cli, pair, here, least, code):
    result = cli("evaluate", *pair, "--fail-under", least, "-o", "out.json")
    assert result.exit_code == code
    assert result.stderr == (f"inftysvm: accuracy is under {least}%: math 66.67% (2/3)\n" if code else "")
    assert (here / "out.json").exists()


def test_json_opens_again_and_pools(pair):
    report = evaluate(pair[0], result=pair[2])
    report.save("a.json")
    report.save("b.json")
    assert evaluate("a.json").as_dict() == report.as_dict()
    assert evaluate(["a.json", "b.json"]).as_dict()["parts"]["math"]["refined"]["accuracy"]["total"] == 6


def test_the_stored_report_opens(fixtures):
    report = evaluate(fixtures / "report.json")
    assert report.as_dict() == json.loads((fixtures / "report.json").read_text("utf-8"))
    assert "Confusions of the base" in report.render("html")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"schema": 2}, "upgrade inftysvm"),
        ({"schema": "one"}, "damaged"),
        ({"cases": [["math", ["x", "", False], None, ["x", "", False], None, -1]]}, "damaged: -1 is not a count"),
        ({"cases": [["math", [1, "", False], None, ["x", "", False], None, 1]]}, "damaged"),
        ({"documents": [{}]}, "damaged: 'base' is missing"),
    ],
)
def test_a_newer_or_damaged_report_is_refused(fixtures, here, change, cause):
    (here / "bad.json").write_text(json.dumps(json.loads((fixtures / "report.json").read_bytes()) | change))
    with pytest.raises(InftysvmError, match=f"bad.json: .*{cause}"):
        evaluate("bad.json")


def test_no_cell_is_a_formula(make_page, write):
    truth = write("=SUM(A1;B1).json", make_page("=+-@a"))
    text = evaluate(truth, result=write("r.json", make_page("aaaa="))).render("csv")
    names = {row[column] for row in csv.DictReader(io.StringIO(text)) for column in ("name", "other")}
    assert {"'=", "'+", "'-", "'@", "'=SUM(A1;B1)"} <= names
    assert not any(name.startswith(tuple("=+-@")) for name in names)


def test_html_is_offline_and_keeps_text_as_text(make_page, write, here):
    name, base = "<img src=x>&amp;[bold]", "</script><script>alert(1)</script>"
    Image.new("L", (1000, 100), 255).save(here / f"{name}.png")
    result = write("r.json", make_page("a<", fields={0: {"base": base}}))
    report = evaluate(write(f"{name}.json", make_page("<>")), result=result)
    document = lxml.html.fromstring(report.render("html"))
    assert name in document.xpath("//td/text()")
    assert len(document.xpath("//script")) == 2
    assert json.loads(document.get_element_by_id("data").text)["pages"][0]["glyphs"][0]["base"] == base
    links = [link for _, _, link, _ in document.iterlinks()]
    assert {link.split(",")[0] for link in links if not link.startswith("#")} == {"data:image/png;base64"}
