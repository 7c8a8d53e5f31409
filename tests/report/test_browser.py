"""The page view, driven in headless Chromium."""

import json
import os
import shutil
import subprocess

import lxml.html
import pytest

import inftysvm
from inftysvm.imaging.load import load_gray
from inftysvm.report import write_page_view

# Runs after the page's own script, does what a user would, and leaves what it saw in the document.
DRIVER = """<script>
const seen = { errors: [] };
addEventListener("error", (event) => seen.errors.push(event.message));
addEventListener("load", () => setTimeout(async () => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const mark = (text) => all("#marks g").find((shape) => shape.textContent === text);
  const type = (text) => {
    byId("char").value = text;
    byId("char").dispatchEvent(new Event("input"));
    byId("editor").requestSubmit();
  };
  const click = (text) => mark(text).dispatchEvent(new MouseEvent("click"));
  seen.marks = all("#marks g").length;
  seen.blocks = all("#blocks text").map((label) => label.textContent);
  byId("show-blocks").click();
  seen.hidden = getComputedStyle(byId("blocks")).display;
  seen.confidences = all("#review button").map((row) => parseFloat(row.lastChild.textContent));
  mark("∈").dispatchEvent(new MouseEvent("mousemove"));
  seen.tooltip = all("#tooltip:not([hidden]) div").map((line) => line.textContent);
  click("ω"); type("w"); byId("undo").click();
  click("β"); type("two");
  seen.refused = byId("char").validationMessage;
  type("ϐ");
  click("𝔤"); type("\\\\alpha");
  seen.button = byId("save").textContent;
  HTMLAnchorElement.prototype.click = function () { seen.filename = this.download; };
  let blob;
  window.Blob = function (parts) { blob = parts.join(""); };
  URL.createObjectURL = () => "#";
  byId("save").click();
  seen.saved = blob;
  document.body.append(Object.assign(element("pre", "", JSON.stringify(seen)), { id: "seen" }));
}));
</script>"""


@pytest.fixture(scope="module")
def page(fixtures):
    return inftysvm.refine(fixtures / "sample.png", fixtures / "sample.hocr")


@pytest.fixture(scope="module")
def seen(page, fixtures, tmp_path_factory):
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("needs Chromium")
    folder = tmp_path_factory.mktemp("browser")
    html = write_page_view([page], [load_gray(fixtures / "sample.png")], "sample.png")
    (folder / "view.html").write_text(html.replace("</body>", f"{DRIVER}</body>"), "utf-8")
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += ["--disable-background-networking", "--disable-component-update", f"--user-data-dir={folder / 'profile'}"]
    flags += ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    command = [chromium, *flags, "--virtual-time-budget=5000", "--dump-dom", (folder / "view.html").as_uri()]
    dom = subprocess.run(command, capture_output=True, check=True, timeout=300).stdout.decode()
    return json.loads(lxml.html.fromstring(dom).get_element_by_id("seen").text)


def test_every_glyph_is_drawn_and_the_doubtful_come_first(seen, page):
    assert (seen["errors"], seen["marks"]) == ([], len(page.glyphs))
    assert seen["confidences"] == pytest.approx(sorted(100 * glyph.confidence for glyph in page.glyphs)[:50], abs=0.06)


def test_the_blocks_are_shown_in_order_and_can_be_hidden(seen, page):
    assert [label.split()[:2] for label in seen["blocks"]] == [
        [str(number), block.kind.split("_")[0]] for number, block in enumerate(page.blocks, 1)
    ]
    assert (len(seen["blocks"]) > 2, seen["hidden"]) == (True, "none")


def test_hovering_shows_the_base_and_the_duels(seen, page):
    duels = next(glyph.duels for glyph in page.glyphs if glyph.text == "∈")
    assert seen["tooltip"][1] == "Base€"
    assert len(seen["tooltip"]) == 2 + len(duels)
    assert any(line.startswith("Duel∈ beat ") for line in seen["tooltip"])


def test_corrections_are_checked_undone_and_saved(seen):
    assert "one character" in seen["refused"]
    assert (seen["button"], seen["filename"]) == ("Save corrections (2)", "sample.corrections.json")
    assert [glyph["char"] for glyph in json.loads(seen["saved"])["glyphs"]] == ["ϐ", "α"]


def test_adapt_learns_what_was_saved(seen, cli, sample):
    saved = json.loads(seen["saved"])
    (sample / "saved.json").write_text(json.dumps(saved | {"glyphs": saved["glyphs"][:1]}))
    assert cli("adapt", "saved.json", "-o", "book.model").exit_code == 0
    assert "+ϐ" in inftysvm.refine("sample.png", "sample.hocr", model="book.model").text.replace(" ", "")
