"""Strokes from InkML (https://www.w3.org/TR/InkML/). Annotations and the grouping of traces play no part."""

import math
import os
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from inftysvm.errors import InputError, LimitError
from inftysvm.files import decode, read_bytes
from inftysvm.formats.markup.trees import Element, local_name, parse
from inftysvm.formats.reading import declared_encoding
from inftysvm.pen.ink import MOST_POINTS, Ink

MOST_BYTES = 8 << 20
_MOST_ELEMENTS = 20_000
_MOST_CHANNELS = 32
_VALUE = re.compile(r"""([!'"]?)\s*([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|-?#[0-9a-fA-F]+|[TF*?])\s*""")
_MILLIMETRES = {"m": 1000, "cm": 10, "mm": 1, "himetric": 0.01, "in": 25.4, "pt": 25.4 / 72, "pc": 25.4 / 6}


class _Context(NamedTuple):
    channels: tuple[str, ...] = ()
    """Empty if nothing declares them: X and Y then come first."""
    scales: tuple[float, ...] = (1.0, 1.0)
    """Of X and Y; negative for one that runs against the usual direction."""
    transform: tuple[float, ...] = (1, 0, 0, 0, 1, 0)


def read_inkml(path: str | os.PathLike[str]) -> Ink:
    return Ink.of(Traces(path).points.values(), str(path))


def name_of(element: Element) -> str:
    return element.get("xml-id") or element.get("id") or ""


class Traces:
    """One file. `points` has each trace's, with y running down; none for one in the air or that continues another."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        data = read_bytes(path, MOST_BYTES)
        text = decode(data, str(path), declared_encoding(data))
        if not text.strip():
            raise InputError(f"{path}: the file is empty")
        if text.count("<") - text.count("</") > _MOST_ELEMENTS:
            raise LimitError(f"{path}: has more than the limit of {_MOST_ELEMENTS:,} elements")
        # CROHME's identifiers, such as "=_1", are not valid as xml:id.
        inks = list(parse(text.replace("xml:id", "xml-id"), str(path)).root.iter("{*}ink"))
        if len(inks) != 1:
            raise InputError(f"{path}: not InkML: it has {len(inks)} <ink> elements, and needs one")
        self.root = inks[0]
        if sum((trace.text or "").count(",") + 1 for trace in self.root.iter("{*}trace")) > MOST_POINTS:
            raise LimitError(f"{path}: has more than the limit of {MOST_POINTS:,} points")
        self.points: dict[Element, np.ndarray] = {}
        self._named = {name: element for element in self.root.iter("{*}*") if (name := name_of(element))}
        self._starts: dict[Element, Element] = {}
        self._contexts: dict[Element, _Context] = {}
        self._shown: set[Element] = set()
        self._at = self.root
        try:
            self._walk(self.root, _Context())
        except (ValueError, ArithmeticError, RecursionError) as error:
            cause = "its references run too deep, or in a circle" if isinstance(error, RecursionError) else error
            raise InputError(f"{path}: line {self._at.sourceline}: {str(cause)[:200]}") from error

    def _find(self, element: Element, attribute: str) -> Element | None:
        name = element.get(attribute, "").removeprefix("#")
        if name and name not in self._named and not name.startswith("Default"):
            raise ValueError(f"{attribute} names {name!r}, which is not in the file")
        return self._named.get(name)

    def _walk(self, parent: Element, context: _Context) -> None:
        for element in parent:
            kind, self._at = local_name(element), element
            if kind == "context":
                context = self._context(element, context)
            elif kind in ("traceFormat", "inkSource"):
                context = _with_format(context, element)
            elif kind in ("trace", "traceGroup", "traceView"):
                self._draw(element, context)

    def _draw(self, element: Element, context: _Context) -> None:
        if element in self._shown:
            return
        self._shown.add(element)
        context = self._inherited(element, context)
        if local_name(element) == "trace":
            points = _points("".join(map(str, element.itertext())), context)
            points = points[:0] if element.get("type") == "penUp" else points
            prior = self._find(element, "priorRef") if element.get("continuation") in ("middle", "end") else None
            start = self._starts[element] = element if prior is None else self._starts.get(prior, element)
            self.points[element] = points[:0]
            self.points[start] = np.vstack([self.points[start], points])
            return
        # Traces among the definitions are drawn only where a view shows them.
        viewed = self._named.get(element.get("traceDataRef", "").removeprefix("#"))
        if viewed is not None and any(local_name(above) == "definitions" for above in viewed.iterancestors()):
            if element.get("from") or element.get("to"):
                raise ValueError("a view of a part of a trace is not supported")
            self._draw(viewed, context)
        self._walk(element, context)

    def _inherited(self, element: Element, context: _Context) -> _Context:
        if (named := self._find(element, "contextRef")) is None:
            return _Context() if element.get("contextRef") else context
        if named not in self._contexts:
            self._contexts[named] = self._context(named, _Context())
        return self._contexts[named]

    def _context(self, element: Element, context: _Context) -> _Context:
        context = self._inherited(element, context)
        for kind in ("inkSource", "traceFormat", "canvasTransform"):
            for part in (self._find(element, kind + "Ref"), element.find("{*}" + kind)):
                if part is not None:
                    context = (_with_transform if kind == "canvasTransform" else _with_format)(context, part)
        return context


def _with_format(context: _Context, element: Element) -> _Context:
    """`element` is a trace format, or a source that may hold one and state its resolution."""
    channels = list(element.iter("{*}channel"))
    names = tuple(channel.get("name", "").upper() for channel in channels)
    if not channels and local_name(element) == "inkSource":
        return context
    if not {"X", "Y"} <= set(names) or len(names) > _MOST_CHANNELS:
        raise ValueError(f"the trace format needs the channels X and Y, and at most {_MOST_CHANNELS} in all")
    scales = []
    for axis in "XY":
        channel = channels[names.index(axis)]
        stated = element.find(f".//{{*}}channelProperty[@channel='{axis}'][@name='resolution']")
        resolution, units = (0.0, "") if stated is None else (float(stated.get("value", 0)), stated.get("units", ""))
        units = units.removeprefix("1/") if resolution > 0 else channel.get("units", "")
        sign = -1 if channel.get("orientation", "").strip() == "-ve" else 1
        scales.append(sign * _MILLIMETRES.get(units, 1) / (resolution if resolution > 0 else 1))
    return context._replace(channels=names, scales=tuple(scales))


def _with_transform(context: _Context, element: Element) -> _Context:
    mapping = element.find("{*}mapping")
    if mapping is None or mapping.get("type", "unknown") in ("identity", "unknown"):
        return context._replace(transform=_Context().transform)
    rows = [row.split() for row in "".join(map(str, mapping.itertext())).split(",")[:2]]
    if mapping.get("type") != "affine" or len(rows) < 2 or min(map(len, rows)) < 3:
        raise ValueError("of canvas transforms, only affine ones are supported")
    return context._replace(transform=tuple(float(row[column]) for row in rows for column in (0, 1, -1)))


def _points(text: str, context: _Context) -> np.ndarray:
    columns = [context.channels.index(axis) for axis in "XY"] if context.channels else [0, 1]
    rows = [_values(point, max(columns) + 1, len(context.channels)) for point in text.split(",") if point.strip()]
    points = np.column_stack([list(_decoded([row[column] for row in rows])) for column in columns])
    transform = np.reshape(context.transform, (2, 3))
    with np.errstate(all="ignore"):  # What overflows is refused with the ink's other faults.
        return points[~np.isnan(points).any(axis=1)] * context.scales @ transform[:, :2].T + transform[:, 2]


def _values(point: str, least: int, declared: int) -> list[tuple[str, str]]:
    """Data sets leave out channels that they declare, and add a few that they don't."""
    values, at, point = list[tuple[str, str]](), 0, point.strip()
    while len(values) < max(declared, 4) and (match := _VALUE.match(point, at)):
        values.append((match[1], match[2]))
        at = match.end()
    if at < len(point) or len(values) < least:
        raise ValueError(f"{' '.join(point[:40].split())!r} is not a point: values of the channels, then a comma")
    return values


def _decoded(values: list[tuple[str, str]]) -> Iterator[float]:
    """A prefix says whether this value and later ones are explicit, first differences or second differences."""
    order, state = 0, [0.0, 0.0, 0.0]
    for place, (prefix, text) in enumerate(values):
        order = "!'\"".index(prefix) if prefix else order
        if text == "?":
            yield math.nan
            continue
        if not place and (order or text == "*"):
            raise ValueError("a trace starts with a difference, and not with a place")
        value = state[order] if text == "*" else float(int(text.replace("#", ""), 16) if "#" in text else text)
        step = (value - state[0] if place else 0, value, state[1] + value)[order]
        state = [state[0] + step if order else value, step, step - state[1]]
        yield state[0]
