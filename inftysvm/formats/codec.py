"""Records to JSON's types and back, checked against their annotations."""

import dataclasses
import inspect
import re
from collections.abc import Callable
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from inftysvm.document import Box
from inftysvm.formats.values import MAX_COORDINATE

Decoder = Callable[[Any], Any]

_HALF_A_CHARACTER = re.compile("[\ud800-\udfff]")
_SCALARS: dict[Any, tuple[str, Callable[[Any], bool]]] = {
    bool: ("true or false", lambda value: type(value) is bool),
    str: ("text", lambda value: type(value) is str and not _HALF_A_CHARACTER.search(value)),
    float: ("a number", lambda value: type(value) in (int, float) and abs(value) <= MAX_COORDINATE),
    int: (
        "a whole number",
        lambda value: type(value) in (int, float) and abs(value) <= MAX_COORDINATE and not value % 1,
    ),
}


class Mismatch(Exception):
    """A value of the wrong type. Its text is the path to it and then the cause: `[0].width is not a number`."""


def to_plain(value: Any) -> Any:
    if dataclasses.is_dataclass(value):
        return {field.name: to_plain(getattr(value, field.name)) for field in dataclasses.fields(value)}
    if isinstance(value, Box) or not isinstance(value, tuple):
        return value
    parts = [to_plain(part) for part in value]
    return dict(zip(value._fields, parts, strict=True)) if hasattr(value, "_fields") else parts


def from_plain(annotation: Any, value: Any) -> Any:
    """Unknown keys are ignored, so that a schema may gain some. A named tuple may be given as an array."""
    return _decoder(annotation)(value)


@cache
def _decoder(annotation: Any) -> Decoder:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if annotation in _SCALARS:
        return _scalar(*_SCALARS[annotation], annotation)
    if origin is Literal:
        return _scalar(" or ".join(arguments), lambda value: value in arguments, str)
    if origin in (Union, UnionType):
        (present,) = (_decoder(argument) for argument in arguments if argument is not NoneType)
        return lambda value: None if value is None else present(value)
    if origin is tuple:
        return _sequence(_decoder(arguments[0]))
    return _record(annotation)


def _scalar(expected: str, accepts: Callable[[Any], bool], convert: Decoder) -> Decoder:
    def decode(value: Any) -> Any:
        if not accepts(value):
            raise Mismatch(f" is not {expected}")
        return convert(value)

    return decode


def _sequence(decode_part: Decoder) -> Decoder:
    def decode(value: Any) -> tuple[Any, ...]:
        if type(value) is not list:
            raise Mismatch(" is not an array")
        parts: list[Any] = []
        try:
            parts.extend(map(decode_part, value))
        except Mismatch as error:
            raise Mismatch(f"[{len(parts)}]{error}") from None
        return tuple(parts)

    return decode


def _record(kind: type) -> Decoder:
    decoders = {name: _decoder(annotation) for name, annotation in get_type_hints(kind).items()}
    required = {name for name, part in inspect.signature(kind).parameters.items() if part.default is part.empty}

    def decode(value: Any) -> Any:
        if type(value) is list and issubclass(kind, tuple) and len(value) == len(decoders):
            value = dict(zip(decoders, value, strict=True))
        if type(value) is not dict:
            raise Mismatch(f" is not a {kind.__name__.lower()} ({', '.join(decoders)})")
        if missing := required - value.keys():
            raise Mismatch(f" lacks {min(missing)!r}")
        fields = {}
        for name, part in value.items():
            if name in decoders:
                try:
                    fields[name] = decoders[name](part)
                except Mismatch as error:
                    raise Mismatch(f".{name}{error}") from None
        return kind(**fields)

    return decode
