"""The truth and the results that `evaluate` takes."""

import shutil

import pytest
from PIL import Image

from inftysvm import InftysvmError, evaluate

HEADER = "id,left,top,right,bottom,mode,link,parent,code\n"


def right(report, reading="refined"):
    rates = {name: part[reading]["accuracy"] for name, part in report.as_dict()["parts"].items()}
    return {name: (rate["count"], rate["total"]) for name, rate in rates.items()}


@pytest.mark.parametrize("result_format", ["json", "hocr", "alto", "page", "box"])
@pytest.mark.parametrize("truth_format", ["json", "hocr", "alto", "page", "box"])
def test_any_format_against_any_other(make_page, write, here, truth_format, result_format):
    Image.new("L", (1000, 100), 255).save(here / "page.png")
    truth = write("page.truth.xml", make_page("let 𝑥∈ℝ be"), format=truth_format)
    result = write("result.xml", make_page("lot 𝑥∈R be"), format=result_format)
    assert right(evaluate(truth, result=result)) == {"math": (2, 3), "prose": (4, 5)}


def test_an_engines_words_are_scored_as_they_stand(sample):
    report = evaluate("sample.truth.csv", result="sample.hocr")
    (math, math_total), (prose, prose_total) = right(report).values()
    assert (math_total, prose_total) == (36, 129)
    assert math < 18
    assert prose > 120
    assert report.as_dict()["parts"]["math"]["base"] is None
    assert "Base" not in str(report)


def test_refining_a_page_beats_its_base(sample):
    report = evaluate("sample.truth.csv", ocr="sample.hocr")
    assert right(report, "base") == right(evaluate("sample.truth.csv", result="sample.hocr"))
    assert right(report)["math"][0] >= 34


def test_images_of_another_resolution(sample):
    (sample / "small").mkdir()
    with Image.open("sample.png") as page:
        page.resize((798, 306), Image.Resampling.LANCZOS).save("small/sample.jpg")
    assert right(evaluate(".", images="small", engine="builtin"))["prose"][0] > 120


def test_results_of_another_resolution(make_page, write):
    truth, result = write("t.json", make_page("abcdef")), write("r.json", make_page("abcdxf", scale=0.25))
    assert right(evaluate(truth, result=result)) == {"prose": (5, 6)}


def test_folders_pool_by_count(make_page, write, here):
    for name, truth, result in (("long", "abcdefghi", "abcdefghi"), ("deep/short", "a", "x")):
        write(f"truth/{name}.json", make_page(truth))
        write(f"results/{name}.hocr", make_page(result), format="hocr")
    report = evaluate(["truth", "truth/long.json"], result="results")
    assert right(report) == {"prose": (9, 10)}
    assert [row["refined"]["percent"] for row in report.as_dict()["documents"]] == [0, 100]
    report.save("truth/report.json")
    assert right(evaluate("truth", result="results")) == {"prose": (9, 10)}


def test_truth_and_results_in_one_folder(make_page, write):
    write("all/a.gt.json", make_page("abc"))
    write("all/a.json", make_page("abx"))
    assert right(evaluate("all", result="all")) == {"prose": (2, 3)}


def test_files_of_several_pages(make_page, write):
    truth, result = write("t.json", make_page("ab"), make_page("cd")), write("r.json", make_page("ab"), make_page("cx"))
    assert right(evaluate(truth, result=result)) == {"prose": (3, 4)}


def test_gtdbs_own_files(make_page, write, here):
    (here / "article.csv").write_text(
        "Infty GT-Data Format Ver.1.1\nSheet,1,one.png,-1\nText,1,0,0,900,90\nLine,1,0,0,900,90\n"
        "Chardata,1,10,30,40,70,1,-1,-1,4178\nChardata,2,60,30,90,70,1,2,1,416E\nChardata,3,110,30,140,70,1,0,2,416B\n"
        "Sheet,2,two.png,-1\nImage,2,50,0,900,90\nChardata,4,10,30,40,70,0,-1,-1,0141\n"
    )
    write("results/one.json", make_page("𝑥𝑛𝑘", fields={1: {"script": "sub"}}))
    write("results/two.json", make_page("A junk"))
    report = evaluate("article.csv", result="results")
    assert right(report) == {"math": (3, 3), "prose": (1, 1)}
    assert report.as_dict()["scripts"]["count"] == 2, "the 𝑘 is in the subscript too"
    assert report.as_dict()["precision"]["refined"]["percent"] == 100, "what is read in a picture is not scored"


def test_ligatures_ellipses_spaces_and_unlabelled_ink(make_page, write, here):
    rows = ("10,30,90,70,text,none,-1,0983", "110,30,240,70,math,none,-1,1483", "250,30,260,70,text,none,-1,0e81")
    rows += ("310,30,900,70,figure,none,-1,0e90", "0,0,5,5,text,horizontal,5,0e81")
    (here / "t.csv").write_text(HEADER + "".join(f"{number},{row}\n" for number, row in enumerate(rows, 1)))
    report = evaluate("t.csv", result=write("r.json", make_page("fi..⋅ junk")))
    assert right(report) == {"math": (3, 3), "prose": (2, 2)}
    assert report.as_dict()["precision"]["refined"]["total"] == 5


def test_a_table_as_a_spreadsheet_saves_it(sample):
    clean = evaluate("sample.truth.csv", result="sample.hocr").as_dict()
    text = (sample / "sample.truth.csv").read_text().replace(",01", ",1").replace(",", ";")
    (sample / "sample.truth.csv").write_text(f"My labels\n\n{text}\n;;;\n", "utf-16", newline="\r\n")
    assert evaluate("sample.truth.csv", result="sample.hocr").as_dict() == clean


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (HEADER + "1,10,30,40,70,text,none,-1,1.00E+09", "line 2: .* keep that column as text"),
        (HEADER + "1,10,30,40,70,maths,none,-1,0141", "line 2: mode is 'maths'"),
        (HEADER + "1,40,30,10,70,text,none,-1,0141", "line 2: the box ends before it starts"),
        (HEADER + "1,5000,30,5040,70,text,none,-1,0141", "outside the 1000×100 page"),
        ("Version\nSheet,1,a.png,-1\nChardata,1,x,30,40,70,1,-1,-1,4178", "line 3: left is 'x'"),
        ("Version\nSheet,1,a.png,-1\nChardata.,1,1,30,40,70,1,-1,-1,4178", "line 3: 'Chardata.' is not Sheet"),
        (HEADER + "1,10,30,40,70,math,subscript,-1,0141", "line 2: link is 'subscript'"),
        ("left,top,right,bottom\n1,2,3,4", "'mode' is missing"),
        (HEADER, "no labelled characters"),
    ],
)
def test_bad_tables(make_page, write, here, table, cause):
    (here / "t.csv").write_text(table)
    with pytest.raises(InftysvmError, match=cause):
        evaluate("t.csv", result=write("r.json", make_page("A")))


@pytest.mark.parametrize(
    ("arguments", "code", "cause"),
    [
        ("missing.csv", 3, "missing.csv: can't be read"),
        ("sample.png", 3, "sample.png: is an image"),
        ("empty", 3, "empty: holds no labelled glyphs"),
        ("empty --result sample.hocr", 2, "is no ground truth of pages"),
        ("sample.truth.csv --result empty", 3, "empty has no result for it"),
        ("other.csv", 3, "no image named other"),
        ("other.csv sample.truth.csv --result sample.hocr", 2, "several files of truth"),
        ("sample.truth.csv --result narrow.json", 3, "another page"),
        ("sample.truth.csv --result two.json", 3, "has 2 pages"),
        ("sample.truth.csv --result sample.hocr -o report.pdf", 2, "ends in .txt, .json, .csv or .html"),
        ("sample.truth.csv --result sample.hocr -o nowhere/report.csv", 6, "folder does not exist"),
        ("sample.truth.csv --result sample.hocr -o sample.truth.csv", 2, "would be overwritten"),
    ],
)
def test_mistakes_get_one_line(cli, sample, make_page, write, arguments, code, cause):
    (sample / "empty").mkdir()
    shutil.copy("sample.truth.csv", "other.csv")
    write("narrow.json", make_page("a"))
    write("two.json", make_page("a"), make_page("b"))
    result = cli("evaluate", *arguments.split())
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (code, "", 1)
    assert cause in result.stderr
    assert (sample / "sample.truth.csv").read_bytes() == (sample / "other.csv").read_bytes()
