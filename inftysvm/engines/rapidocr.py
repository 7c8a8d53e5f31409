"""RapidOCR, whose weights come with its package."""

import threading
from collections.abc import Iterator, Sequence
from functools import cache
from importlib.util import find_spec
from itertools import islice
from typing import Any

import cv2
import numpy as np

from inftysvm.document import Box, EngineReading, Setting, TextItem
from inftysvm.errors import EngineError

_SETTINGS = {
    "Global.use_cls": False,  # The direction classifier turns lines of mathematics upside down.
    "Global.return_word_box": True,
    "Global.return_single_char_box": True,
    "Global.log_level": "error",
    "EngineConfig.onnxruntime.intra_op_num_threads": 1,
    "EngineConfig.onnxruntime.inter_op_num_threads": 1,
}
# Its detector enlarges an image until the short side is 736 pixels, which for a thin strip takes gigabytes.
_MAX_ASPECT = 4
# Its detector keeps the state of the current image in itself.
_ONE_AT_A_TIME = threading.Lock()


def check_installed() -> None:
    for package in ("rapidocr", "onnxruntime"):
        if find_spec(package) is None:
            raise EngineError(f"{package} is not installed; install inftysvm with the extra [rapidocr]")


def read_words(gray: np.ndarray) -> EngineReading:
    """RapidOCR's words, line by line. Each is as sure as its least sure character."""
    return EngineReading.from_pairs(
        (_joined(word), Setting(line=number)) for number, line in enumerate(_read_lines(gray)) for word in line
    )


def read_characters(gray: np.ndarray) -> list[list[TextItem]]:
    """Each word's characters. Their boxes are slices of the line, and only roughly in place."""
    return [word for line in _read_lines(gray) for word in line]


def _joined(word: Sequence[TextItem]) -> TextItem:
    text, box = "".join(char.text for char in word), Box.around(char.box for char in word)
    return TextItem(text, box, min(char.confidence or 0 for char in word))


def _read_lines(gray: np.ndarray) -> list[list[list[TextItem]]]:
    height, width = gray.shape
    below, beside = max(width // _MAX_ASPECT - height, 0), max(height // _MAX_ASPECT - width, 0)
    padded = cv2.copyMakeBorder(gray, 0, below, 0, beside, cv2.BORDER_CONSTANT, value=[int(gray.max())])
    with _ONE_AT_A_TIME:
        try:
            result = _reader()(padded)
        except Exception as error:
            raise EngineError(f"RapidOCR failed: {error!r}") from error
    if not getattr(result, "txts", None):
        return []
    lines = zip(result.txts, result.scores, result.word_results, strict=False)
    return [list(_words(*line)) for line in lines]


@cache
def _reader() -> Any:
    from rapidocr import RapidOCR

    return RapidOCR(params=_SETTINGS)


def _words(text: str, mean_score: float, characters: Sequence[tuple[str, float, Any]]) -> Iterator[list[TextItem]]:
    """Part a line's characters where its text has spaces. RapidOCR's own words are single letters beside any symbol."""
    # The scores count the spaces and the characters don't, so they slip, and the last are known only by their mean.
    scores = [float(score) for _, score, _ in characters]
    if missing := max(len(text) - len(scores), 0):
        scores += [min(max((mean_score * len(text) - sum(scores)) / missing, 0), 1)] * missing
    scores = [score for char, score in zip(text, scores, strict=False) if not char.isspace()]
    items = (TextItem(char, _box(quad), score) for (char, _, quad), score in zip(characters, scores, strict=False))
    return filter(None, (list(islice(items, len(word))) for word in text.split()))


def _box(corners: Any) -> Box:
    (left, top), (right, bottom) = np.min(corners, axis=0), np.max(corners, axis=0)
    return Box(int(left), int(top), int(max(right, left + 1)), int(max(bottom, top + 1)))
