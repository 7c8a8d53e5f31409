"""The labels of CROHME-style InkML: a trace group for each symbol, which points into a MathML tree."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

from inftysvm.errors import InputError
from inftysvm.formats import read_json
from inftysvm.formats.markup.trees import Element, local_name
from inftysvm.pen.ink import Group, Ink
from inftysvm.pen.inkml import Traces, name_of
from inftysvm.pen.links import PLAIN_STYLES, Tree, is_label, symbol_for
from inftysvm.symbols import all_symbols, styled, unstyled

_PARTS = {
    "mfrac": ("above", "below"),
    "mroot": ("body", "above"),
    **dict.fromkeys(("msub", "munder"), ("sub",)),
    **dict.fromkeys(("msup", "mover"), ("sup",)),
    **dict.fromkeys(("msubsup", "munderover"), ("sub", "sup")),
}
_SPELLINGS = {r"\lt": "<", r"\gt": ">", r"\leq": "≤", r"\geq": "≥", r"\neq": "≠", r"\rightarrow": "→", "'": "′"}
_SPELLINGS |= {"-": "−", r"\ldots": "…", r"\cdots": "…", r"\dots": "…"}


class Sample(NamedTuple):
    path: Path
    writer: str
    ink: Ink
    groups: list[Group]
    labels: list[str]
    tree: Tree | None
    """None unless the layout of all the symbols is given."""
    latex: str = ""


def read_sample(path: Path, needs_symbols: bool = True) -> Sample:
    """The labels are those of a corrected result, NAME.truth.json, or of the trace groups, or of a lone symbol."""
    traces = Traces(path)
    ink, root = Ink.of(traces.points.values(), str(path)), traces.root
    latex, corrected = _annotation(root, "truth"), path.with_suffix(".truth.json")
    marked = list(_corrected(corrected) if corrected.is_file() else _grouped(traces))
    if not marked and is_label(label_of(latex.strip("$ "))):
        marked = [(set(ink.numbers), latex.strip("$ "), "")]
    groups, labels, names, taken = list[Group](), [], {}, set[int]()
    for numbers, text, name in marked:
        if not is_label(label := label_of(text)):
            raise InputError(f"{path}: the label {text[:40]!r} is no character, LaTeX symbol or name of a function")
        if group := tuple(place for place, number in enumerate(ink.numbers) if number in numbers - taken):
            names[name] = len(groups)
            groups.append(group)
            labels.append(label)
            taken |= numbers
    if needs_symbols and not groups:
        raise InputError(f'{path}: has no labels: a traceGroup with an annotation of type "truth" for each symbol')
    # CROHME labels a product's dot as a full stop; only the formula's LaTeX tells them apart.
    if re.search(r"\\cdot(?!s)", latex) and "." not in latex:
        labels = ["⋅" if label == "." else label for label in labels]
    writer = _annotation(root, "writer") or re.sub(r"[-_][^-_]*$", "", path.stem)
    return Sample(path, writer, ink, groups, labels, _tree(root, names, labels), latex)


def _corrected(path: Path) -> Iterator[tuple[set[int], str, str]]:
    for glyph in (glyph for page in read_json(path) for glyph in page.glyphs):
        yield set(glyph.strokes), glyph.char if glyph.style in PLAIN_STYLES else styled(glyph.char, glyph.style), ""


def _grouped(traces: Traces) -> Iterator[tuple[set[int], str, str]]:
    """Each labelled group's traces, its label, and the name of its element in the MathML."""
    numbers = {key: number for number, trace in enumerate(traces.points) for key in (trace, name_of(trace))}
    for group in traces.root.iter("{*}traceGroup"):
        keys = [part.get("traceDataRef", "").removeprefix("#") or part for part in group.iterchildren("{*}*")]
        if (own := {numbers[key] for key in keys if key in numbers}) and (text := _annotation(group, "truth")):
            pointer = group.find("{*}annotationXML")
            yield own, text, "" if pointer is None else pointer.get("href", "").removeprefix("#")


def _annotation(element: Element, kind: str) -> str:
    return (element.findtext(f"{{*}}annotation[@type='{kind}']") or "").strip()


@cache
def _by_command() -> dict[str, str]:
    return {symbol.latex: symbol.char for symbol in reversed(all_symbols()) if symbol.style in PLAIN_STYLES}


def label_of(text: str) -> str:
    """One spelling for a symbol's character and its LaTeX commands."""
    label = _SPELLINGS.get(text) or _by_command().get(text) or text.removeprefix("\\")
    return symbol_for(label).char if is_label(label) and unstyled(label)[1] in PLAIN_STYLES else label


def _tree(root: Element, names: dict[str, int], labels: list[str]) -> Tree | None:
    tree: Tree = {}

    def row(elements: Iterable[Element], parent: int, link: str) -> int:
        """Hangs a row from `parent`, and gives its last symbol."""
        for element in _flattened(elements):
            kind, parts = local_name(element), list(element.iterchildren("{*}*"))
            if kind in _PARTS and kind not in ("mfrac", "mroot"):
                own, parts = row(parts[:1], parent, link), parts[1:]
            else:
                own = names[name_of(element)]
                # A prime is a superscript, however its labeller saw it.
                if link == "right" and labels[own] == "′" and parent >= 0 and labels[parent] != "′":
                    tree[own] = parent, "sup"
                    continue
                tree[own] = parent, link
            if kind == "msqrt":
                row(parts, own, "body")
            for part, name in zip(parts, _PARTS.get(kind, ()), strict=False):
                row([part], own, name)
            parent, link = own, "right"
        return parent

    with suppress(KeyError, IndexError):
        row(root.findall("{*}annotationXML/{*}math")[:1], -1, "right")
        if len(set(tree.values())) == len(tree) == len(labels) > 0:
            return tree
    return {0: (-1, "right")} if len(labels) == 1 else None


def _flattened(elements: Iterable[Element]) -> Iterator[Element]:
    for element in elements:
        is_row = local_name(element) in ("math", "mrow", "mstyle")
        yield from _flattened(element.iterchildren("{*}*")) if is_row else [element]
