"""Ground truth with Infty codes: GTDB's own files, or a table with a header and a row for each character."""

import re
from collections.abc import Sequence

from inftysvm.document import Box
from inftysvm.files import Row, parse_rows
from inftysvm.report.labels import Label, spell_out
from inftysvm.report.marks import Mark, Sheet
from inftysvm.symbols import symbol_for_code

_COLUMNS = ("left", "top", "right", "bottom", "mode", "code")
_RECORD_COLUMNS = ("record", "id", "left", "top", "right", "bottom", "mode", "link", "parent", "code")
_FIRST_SHEET = re.compile(r'^[ "]*Sheet[ "]*([,;\t|])', re.MULTILINE | re.IGNORECASE)
_CODE = re.compile(r"(?:0x)?([0-9a-f]{3,4})")
_SPACE = "0e81"
_ELLIPSES = ("1482", "1483")
# GTDB's own files give each of these by its place, counting links from -1.
_MODES = ("text", "math", "figure")
_LINKS = ("none", "horizontal", "right_sup", "right_sub", "left_sup", "left_sub", "upper", "lower")
# Limits, numerators and denominators are in no script that a result could name.
_SCRIPTS = {"right_sub": "sub", "right_sup": "super", "upper": "", "lower": ""}


def parse_gtdb(text: str, name: str) -> list[Sheet]:
    first = _FIRST_SHEET.search(text)
    if not first or "chardata" not in text.lower():
        return [_sheet(list(parse_rows(text, name, _COLUMNS)))]
    # GTDB's files have no header. Ours takes the place of the line that names their version.
    skipped = "\n" * max(0, text.count("\n", 0, first.start()) - 1)
    table = f"{first[1].join(_RECORD_COLUMNS)}\n{skipped}{text[first.start() :]}"
    pages: list[list[Row]] = []
    for row in parse_rows(table, name, _RECORD_COLUMNS):
        if row["record"].lower() == "sheet":
            pages.append([row])
        elif row["record"].lower() in ("chardata", "image"):
            pages[-1].append(row)
        elif row["record"].lower() not in ("text", "line"):
            raise row.error(f"{row['record'][:20]!r} is not Sheet, Text, Image, Line or Chardata")
    return [_sheet(rows)._replace(image=sheet["left"]) for sheet, *rows in pages]


def _sheet(rows: Sequence[Row]) -> Sheet:
    marks, unscored = [], []
    characters = [row for row in rows if row.cells.get("record", "").lower() != "image"]
    scripts = _scripts(characters)
    for item, row in enumerate(characters):
        if (code := _code(row)) == _SPACE:
            continue
        if labels := _labels(code):
            math = _choice(row, "mode", _MODES, 0) == "math"
            marks += [Mark(label, _box(row), item, math, scripts[item]) for label in labels]
        else:
            unscored.append(_box(row))
    unscored += [_box(row) for row in rows if row.cells.get("record", "").lower() == "image"]
    return Sheet(marks, unscored=unscored)


def _box(row: Row) -> Box:
    box = Box(*map(row.integer, Box._fields))
    if box.width < 0 or box.height < 0:
        raise row.error("the box ends before it starts; the columns are left, top, right and bottom")
    return box


def _code(row: Row) -> str:
    if not (found := _CODE.fullmatch(row["code"].lower())):
        raise row.error(f"{row['code'][:20]!r} is no Infty code; in a spreadsheet, keep that column as text")
    return found[1].zfill(4)


def _choice(row: Row, column: str, names: Sequence[str], first: int) -> str:
    cell = row[column].lower()
    if cell in names:
        return cell
    if cell[-1:].isdigit() and 0 <= row.integer(column) - first < len(names):
        return names[row.integer(column) - first]
    raise row.error(f"{column} is {row[column][:20]!r}, not one of {', '.join(names)}")


def _labels(code: str) -> list[Label]:
    """Empty for the codes of whole words, matrices and diagrams."""
    if code in _ELLIPSES:
        return [Label(dot) for dot in spell_out("…")]
    symbol = symbol_for_code(code)
    return [Label.of(char, symbol.style) for char in spell_out(symbol.char)] if symbol else []


def _scripts(rows: Sequence[Row]) -> list[str]:
    """Each character's script, which those to its right on the same baseline share."""
    if not (rows and {"id", "link", "parent"} <= rows[0].cells.keys()):
        return [""] * len(rows)
    links = {row.integer("id"): _choice(row, "link", _LINKS, -1) if row["link"] else "none" for row in rows}
    parents = {row.integer("id"): row.integer("parent") if row["parent"] else -1 for row in rows}
    scripts: dict[int, str] = {}
    for start in links:
        chain, current = set(), start
        while current not in scripts and links[current] == "horizontal" and parents[current] in links:
            chain.add(current)
            if (current := parents[current]) in chain:
                break
        script = scripts.get(current, _SCRIPTS.get(links[current], "base"))
        scripts.update(dict.fromkeys({*chain, current}, script))
    return [scripts[row.integer("id")] for row in rows]
