"""Records between the input's pixels and the upright page's."""

import dataclasses
from collections.abc import Callable
from typing import Any

import numpy as np

from inftysvm.document import Box, EngineReading, Page
from inftysvm.imaging.prepare import whole_pixels
from inftysvm.straighten.warp import Warp


def upright_items(items: EngineReading, warp: Warp) -> EngineReading:
    boxes = _whole(warp.boxes_from_input(np.array([item.box for item in items])), warp.size)
    # An engine that has turned the page may say so of each line, or of none.
    is_told = any(round(setting.angle / 90) % 4 * 90 == warp.rotation for setting in items.settings)
    return EngineReading.from_pairs(
        (item._replace(box=box), setting._replace(angle=(setting.angle - warp.rotation) % 360 if is_told else 0))
        for (item, setting), box in zip(items.pairs(), boxes, strict=True)
    )


def restored(page: Page, warp: Warp) -> Page:
    """The page that was read upright, in the input's pixels."""
    found: list[Box] = []
    _with_boxes(page, lambda box: found.append(box) or box)  # type: ignore[func-returns-value]
    moved = dict(zip(found, _whole(warp.boxes_to_input(np.array(found).reshape(-1, 4)), warp.input_size), strict=True))
    skew = round(page.skew - ((warp.angle + 45) % 90 - 45), 2)
    width, height = warp.input_size
    page = _with_boxes(page, moved.__getitem__)
    return dataclasses.replace(page, width=width, height=height, skew=skew, rotation=warp.rotation)


def _with_boxes(record: Any, change: Callable[[Box], Box]) -> Any:
    if isinstance(record, Box):
        return change(record)
    if isinstance(record, tuple):
        parts = (_with_boxes(part, change) for part in record)
        return type(record)(*parts) if hasattr(record, "_fields") else tuple(parts)
    if dataclasses.is_dataclass(record) and not isinstance(record, type):
        fields = {field.name: _with_boxes(getattr(record, field.name), change) for field in dataclasses.fields(record)}
        return type(record)(**fields)
    return record


def _whole(boxes: np.ndarray, size: tuple[int, int]) -> list[Box]:
    return list(map(Box._make, whole_pixels(boxes[:, :2], boxes[:, 2:], size).tolist()))
