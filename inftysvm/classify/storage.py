"""The model file: numpy's zip of plain arrays, one of them JSON. Nothing in it can run."""

import io
import json
import os
import zipfile
import zlib
from collections.abc import Callable, Mapping
from pathlib import Path
from tokenize import TokenError
from typing import Any, TypeVar

import numpy as np

from inftysvm.classify.bases import NearestCentroid, Network
from inftysvm.classify.cascade import Cascade
from inftysvm.classify.labels import EngineConfusions
from inftysvm.classify.prototypes import Prototypes
from inftysvm.classify.recognizer import PAGE_FEATURES, PLACE_FEATURES, Recognizer
from inftysvm.classify.svms import KernelSvms, PairSvms
from inftysvm.classify.trigrams import ALPHABET_SIZE
from inftysvm.errors import ModelError
from inftysvm.features import extract
from inftysvm.files import write_atomically
from inftysvm.symbols import STYLES, Symbol, find_symbol, new_symbol

FORMAT_VERSION = 1
MOST_BYTES = 1 << 30
PEN_FEATURES = ("pen",)
"""Those of a model for pen strokes."""
T = TypeVar("T")
_MOST_CLASSES = 10_000
_LARGEST = 1e9
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, LookupError, TypeError, RuntimeError, MemoryError)
_HEADER_DAMAGE = (SyntaxError, TokenError, AttributeError, OverflowError)


def write_model(recognizer: Recognizer, path: str | os.PathLike[str], **extra: np.ndarray) -> None:
    manifest = {
        "format": FORMAT_VERSION,
        "symbols": [[shape.char, shape.style] for shape in recognizer.shapes],
        "base_features": recognizer.base_features,
        "svm_features": recognizer.svm_features,
        "svm_weight": recognizer.cascade.svm_weight,
        "margins": recognizer.cascade.margins,
        "engine_answers": recognizer.engine.answers,
        "about": recognizer.about,
    }
    arrays = {
        "manifest": np.frombuffer(json.dumps(manifest, ensure_ascii=False).encode(), np.uint8),
        "confusions": _sparse(recognizer.confusions),
        "engine_confusions": _sparse(recognizer.engine.counts),
        **{f"svm_{name}": getattr(recognizer.cascade.svms, name) for name in PairSvms.__dataclass_fields__},
        **recognizer.prototypes.stored(),
        **extra,
    }
    if isinstance(recognizer.base, Network):
        for depth, (weight, bias) in enumerate(zip(recognizer.base.weights, recognizer.base.biases, strict=True)):
            arrays |= {f"weights_{depth}": weight.astype(np.float16), f"biases_{depth}": bias}
    else:
        arrays["centroids"] = recognizer.base.centroids
    if len(recognizer.cascade.kernels.pairs):
        arrays |= {
            f"kernel_{name}": getattr(recognizer.cascade.kernels, name) for name in KernelSvms.__dataclass_fields__
        }
    if page := recognizer.page_cascade:
        arrays |= {f"page_svm_{name}": getattr(page.svms, name) for name in PairSvms.__dataclass_fields__}
        arrays["page_svm_weight"] = np.array([page.svm_weight], np.float32)
    if recognizer.trigrams is not None:
        arrays["trigrams"] = recognizer.trigrams.astype(np.float16)
    content = io.BytesIO()
    np.savez(content, **arrays)
    write_atomically(Path(path), content.getvalue())


def read_model(path: str | os.PathLike[str]) -> Recognizer:
    return read_archive(path, _checked, for_pen=False)


def read_archive(
    path: str | os.PathLike[str], finish: Callable[[Recognizer, Mapping[str, np.ndarray]], T], for_pen: bool
) -> T:
    """`finish` gets all the file's arrays, and raises ValueError if they don't fit together."""
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MOST_BYTES:
                raise ModelError(f"{path}: the model unpacks to more than {MOST_BYTES >> 20} MB")
            manifest = json.loads(_array(archive, "manifest.npy").tobytes())
            if manifest["format"] > FORMAT_VERSION:
                raise ModelError(
                    f"{path}: the model has format {manifest['format']}, and this inftysvm reads up to "
                    f"{FORMAT_VERSION}; upgrade inftysvm"
                )
            if (tuple(manifest["base_features"]) == PEN_FEATURES) != for_pen:
                own, wanted = ("print", "pen strokes") if for_pen else ("pen strokes", "print")
                raise ModelError(f"{path}: is a model for {own}, and can't read {wanted}")
            arrays = {name.removesuffix(".npy"): _array(archive, name) for name in archive.namelist()}
        return finish(_assemble(manifest, arrays), arrays)
    except OSError as error:
        raise ModelError(f"{path}: can't read the model: {error.strerror or error}") from error
    except _DAMAGE + _HEADER_DAMAGE as error:
        cause = " ".join(str(error).split())[:120]
        raise ModelError(f"{path}: the model is damaged, or is no inftysvm model ({cause})") from error


def _array(archive: zipfile.ZipFile, name: str) -> np.ndarray:
    array = np.lib.format.read_array(io.BytesIO(archive.read(name)), allow_pickle=False)
    array = array.astype(np.float32, copy=False) if array.dtype.kind == "f" else array
    if array.dtype.kind not in "iuf" or (array.dtype.kind == "f" and not _is_moderate(array)):
        raise ValueError(f"{name} holds something other than numbers below {_LARGEST:g}")
    return array


def _is_moderate(array: np.ndarray) -> bool:
    """Larger weights would overflow on some later page. NaN fails both comparisons."""
    return bool(array.min(initial=0) > -_LARGEST and array.max(initial=0) < _LARGEST)


def _assemble(manifest: dict[str, Any], arrays: Mapping[str, np.ndarray]) -> Recognizer:
    shapes = tuple(_symbol(char, style) for char, style in manifest["symbols"])
    answers = tuple(map(str, manifest["engine_answers"]))
    if max(len(shapes), len(answers)) > _MOST_CLASSES:
        raise ValueError(f"more than {_MOST_CLASSES} symbols")
    depths = range(sum(name.startswith("weights_") for name in arrays))
    network = Network(*(tuple(arrays[f"{kind}_{depth}"] for depth in depths) for kind in ("weights", "biases")))
    svms = PairSvms(*(arrays[f"svm_{name}"] for name in PairSvms.__dataclass_fields__))
    kernels = KernelSvms.none()
    if "kernel_pairs" in arrays:
        kernels = KernelSvms(*(arrays[f"kernel_{name}"] for name in KernelSvms.__dataclass_fields__))
    page = None
    if "page_svm_pairs" in arrays:
        own = PairSvms(*(arrays[f"page_svm_{name}"] for name in PairSvms.__dataclass_fields__))
        page = Cascade(own, float(arrays["page_svm_weight"][0]), margins=True)
    return Recognizer(
        shapes=shapes,
        base=network if depths else NearestCentroid(arrays["centroids"]),
        base_features=tuple(manifest["base_features"]),
        svm_features=tuple(manifest["svm_features"]),
        cascade=Cascade(svms, float(manifest["svm_weight"]), bool(manifest["margins"]), kernels),
        confusions=_dense(arrays["confusions"], len(shapes), len(shapes)),
        engine=EngineConfusions(answers, _dense(arrays["engine_confusions"], len(answers), len(shapes))),
        prototypes=Prototypes.from_arrays(arrays),
        trigrams=arrays.get("trigrams"),
        about=dict(manifest["about"]),
        page_cascade=page,
    )


def _symbol(char: str, style: str) -> Symbol:
    if not (isinstance(char, str) and char and style in STYLES):
        raise ValueError("a symbol has no character or no known style")
    symbol = find_symbol(char, style)
    return symbol if symbol and symbol.name == (char, style) else new_symbol(char, style)


def _checked(recognizer: Recognizer, _arrays: Mapping[str, np.ndarray]) -> Recognizer:
    """Parts that don't fit together must fail now, not on some later page."""
    probe, page = [np.ones((3, 3), bool)], recognizer.page_cascade
    fitting = (
        recognizer.look(probe)[1].evidence.shape == (1, len(recognizer.shapes))
        and cascade_fits(recognizer.cascade, extract(recognizer.svm_features, probe).shape[1], recognizer)
        and (not page or cascade_fits(page, extract(PAGE_FEATURES, probe).shape[1] + PLACE_FEATURES, recognizer))
        and are_classes(recognizer.prototypes.labels, recognizer)
        and (recognizer.trigrams is None or recognizer.trigrams.shape == (ALPHABET_SIZE,) * 3)
    )
    if not fitting:
        raise ValueError("its arrays don't fit together")
    return recognizer


def cascade_fits(cascade: Cascade, width: int, recognizer: Recognizer) -> bool:
    svms, count = cascade.svms, len(cascade.svms.pairs)
    return (
        (svms.pairs.shape, svms.weights.shape) == ((count, 2), (count, width))
        and svms.scales.shape == svms.biases.shape == (count,)
        and all(are_classes(own.pairs, recognizer) for own in (svms, cascade.kernels))
        and _kernels_fit(cascade.kernels, width)
        and 0 <= cascade.svm_weight < 1000
    )


def _kernels_fit(kernels: KernelSvms, width: int) -> bool:
    count, (vectors, components), bounds = len(kernels.pairs), kernels.vectors.shape, kernels.bounds
    return (
        (kernels.pairs.shape, bounds.shape, kernels.weights.shape) == ((count, 2), (count + 1,), (vectors,))
        and (kernels.axes.shape, kernels.centre.shape) == ((width if count else 0, components), (components,))
        and kernels.gammas.shape == kernels.biases.shape == (count,)
        and all(array.dtype.kind == "f" for array in (kernels.axes, kernels.weights, kernels.gammas, kernels.biases))
        and bounds.dtype.kind == "i"
        and (bounds[0], bounds[-1]) == (0, vectors)
        and bool((np.diff(bounds) > 0).all())
    )


def are_classes(indices: np.ndarray, recognizer: Recognizer) -> bool:
    return indices.dtype.kind == "i" and bool(((indices >= 0) & (indices < len(recognizer.shapes))).all())


def _sparse(counts: np.ndarray) -> np.ndarray:
    return np.column_stack([*np.nonzero(counts), counts[counts != 0]]).astype(np.int32)


def _dense(entries: np.ndarray, rows: int, columns: int) -> np.ndarray:
    counts = np.zeros((rows, columns), np.float32)
    counts[entries[:, 0], entries[:, 1]] = entries[:, 2].clip(0)
    return counts
