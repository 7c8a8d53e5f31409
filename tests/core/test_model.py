import io
import json
import zipfile
from dataclasses import asdict
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

import inftysvm
from inftysvm.classify.loading import SHIPPED_MODEL
from inftysvm.classify.recognizer import PLACE_FEATURES
from inftysvm.classify.svms import PairSvms
from inftysvm.errors import ModelError, UsageError
from inftysvm.imaging.load import load_gray

PLUS = np.zeros((31, 31), bool)
PLUS[14:17] = PLUS[:, 14:17] = True


@pytest.fixture(scope="module")
def sample_glyphs(fixtures):
    ink = load_gray(fixtures / "sample.png") < 128
    page = inftysvm.refine(fixtures / "sample.png", engine="builtin")
    return {
        glyph.text: ink[glyph.box.top : glyph.box.bottom, glyph.box.left : glyph.box.right] for glyph in page.glyphs
    }


def test_styles_stay_apart(model, sample_glyphs):
    readings = model.classify([sample_glyphs[text] for text in "𝐺𝒢𝔾𝔤"])
    assert [(reading.char, reading.style, reading.text) for reading in readings] == [
        ("G", "italic", "𝐺"),
        ("G", "calligraphic", "𝒢"),
        ("G", "blackboard", "𝔾"),
        ("g", "fraktur", "𝔤"),
    ]


def test_another_recognizers_labels_are_corrected_or_confirmed(model, sample_glyphs):
    truth, labels = "ℝ∈αρ𝒢+∞", ["R", "€", "a", "p", "G", "+", "oo"]
    readings = model.refine([sample_glyphs[text] for text in truth], labels)
    assert "".join(reading.text for reading in readings) == truth
    assert [reading.base for reading in readings] == labels


def test_an_unknown_label_is_kept(model):
    (reading,) = model.refine([PLUS], ["Ж"])
    assert (reading.char, reading.text, reading.base, reading.confidence) == ("Ж", "Ж", "Ж", 0)


def test_blank_bitmaps_read_as_nothing(model):
    readings = model.classify([np.zeros((5, 5), bool), PLUS, np.zeros((0, 3), bool)])
    assert [(reading.text, reading.confidence > 0) for reading in readings] == [("", False), ("+", True), ("", False)]
    assert model.classify([]) == []


def test_bitmaps_may_come_from_pillow_or_be_views(model):
    bitmaps = [np.asarray(Image.fromarray(PLUS)), PLUS.T, PLUS[::-1], PLUS.astype(int)]
    assert [reading.char for reading in model.classify(bitmaps)] == ["+"] * 4


@pytest.mark.parametrize("bitmap", [PLUS * np.uint8(255), np.ones((4, 4, 3), bool), "x"])
def test_what_is_no_bitmap_is_refused(model, bitmap):
    with pytest.raises(UsageError, match="bitmap 1 must be a 2-D bool array"):
        model.classify([PLUS, bitmap])


def test_labels_must_match_the_bitmaps(model):
    with pytest.raises(UsageError, match="one string label for each"):
        model.refine([PLUS], ["+", "+"])


def test_the_shipped_model_is_small_and_free_of_conditions(model):
    assert SHIPPED_MODEL.stat().st_size <= 15_000_000
    assert model._recognizer.about["conditions"] == ""
    assert not any("Infty" in source for source in model._recognizer.about["data"])
    assert "𝑆" in model.cluster("𝑠")[:2]


def test_a_saved_model_reads_the_same(model, sample_glyphs, tmp_path):
    model.save(tmp_path / "copy.model")
    assert inftysvm.load_model(tmp_path / "copy.model").classify(sample_glyphs.values()) == model.classify(
        sample_glyphs.values()
    )


def test_a_model_of_format_1_opens(fixtures):
    assert inftysvm.load_model(fixtures / "format-1.model").classify([PLUS])[0].char == "+"


def rewritten(source, path, change):
    with np.load(source) as archive:
        arrays = dict(archive)
    manifest = json.loads(arrays["manifest"].tobytes())
    change(manifest, arrays)
    with path.open("wb") as file:
        np.savez(file, **arrays | {"manifest": np.frombuffer(json.dumps(manifest).encode(), np.uint8)})
    return path


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda manifest, arrays: manifest.update(format=99), "format 99.*upgrade"),
        (lambda manifest, arrays: manifest.update(svm_features=["aura"]), "damaged"),
        (lambda manifest, arrays: manifest["symbols"].pop(), "damaged"),
        (lambda manifest, arrays: arrays.pop("svm_biases"), "damaged"),
        (lambda manifest, arrays: arrays.update(svm_pairs=arrays["svm_pairs"] + 999), "damaged"),
        (lambda manifest, arrays: arrays.update(svm_scales=arrays["svm_scales"] * np.nan), "damaged"),
        (lambda manifest, arrays: arrays.update(svm_scales=np.array([print], object)), "damaged"),
    ],
    ids=["too new", "unknown features", "a class short", "array missing", "no such class", "NaN", "pickle"],
)
def test_a_bad_model_is_refused(fixtures, tmp_path, change, message):
    with pytest.raises(ModelError, match=f"bad.model: .*{message}"):
        inftysvm.load_model(rewritten(fixtures / "format-1.model", tmp_path / "bad.model", change))


@pytest.mark.parametrize("content", [None, b"", b"PK\x03\x04 and no more"])
def test_a_missing_or_foreign_file_is_refused(tmp_path, content):
    if content is not None:
        (tmp_path / "x.model").write_bytes(content)
    with pytest.raises(ModelError, match=r"x\.model: "):
        inftysvm.load_model(tmp_path / "x.model")


@given(st.integers(0, 1 << 30), st.booleans())
@settings(max_examples=150)
def test_a_mangled_model_works_or_is_refused(fixtures, tmp_path_factory, seed, repacked):
    def mangled(content):
        rng, data = np.random.default_rng(seed), bytearray(content)
        data[rng.integers(min(len(data), 400) if repacked else len(data))] = rng.integers(256)
        return bytes(data)

    content = (fixtures / "format-1.model").read_bytes()
    path = tmp_path_factory.getbasetemp() / "mangled.model"
    if repacked:  # with a right checksum, so that the damage gets past the zip reader
        with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(path, "w") as target:
            for place, name in enumerate(source.namelist()):
                target.writestr(
                    name, mangled(source.read(name)) if place == seed % len(source.namelist()) else source.read(name)
                )
    else:
        path.write_bytes(mangled(content))
    try:
        model = inftysvm.load_model(path)
    except ModelError as error:
        assert "\n" not in str(error)
    else:
        assert len(model.refine([PLUS, np.eye(9, dtype=bool)], ["", "+"])) == 2


SPOILERS = {
    "empty": lambda array: array[:0],
    "short": lambda array: array[..., :-1],
    "scalar": lambda array: array.ravel()[0],
    "deeper": lambda array: array[..., None],
    "backwards": lambda array: array[::-1],
    "negative": lambda array: -array,
    "zero": np.zeros_like,
    "whole numbers": lambda array: array.astype(np.int64),
    "unsigned": lambda array: np.abs(array).astype(np.uint8),
    "fractions": lambda array: array + 0.5,
    "huge": lambda array: np.full(array.shape, 3e38, np.float32),
    "text": lambda array: array.astype(str),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("part", ["pairs", "weights", "scales", "biases", "weight"])
def test_spoilt_svms_for_pages_work_or_are_refused(fixtures, tmp_path, part):
    rng, line = np.random.default_rng(0), load_gray(fixtures / "three-lines.png")[48:116, 40:460]

    def with_page_svms(spoil):
        def change(manifest, arrays):
            pairs = np.array(list(combinations(range(len(manifest["symbols"])), 2)))
            svms = PairSvms.of(pairs, rng.normal(0, 1, (len(pairs), 221 + 401 + PLACE_FEATURES + 1)))
            arrays |= {f"page_svm_{name}": array for name, array in asdict(svms).items()}
            arrays["page_svm_weight"] = np.array([2], np.float32)
            arrays[f"page_svm_{part}"] = spoil(arrays[f"page_svm_{part}"])

        return inftysvm.load_model(rewritten(fixtures / "format-1.model", tmp_path / "paged.model", change))

    assert any(glyph.duels for glyph in inftysvm.refine(line, engine="builtin", model=with_page_svms(np.copy)).glyphs)
    for name, spoil in SPOILERS.items():
        try:
            model = with_page_svms(spoil)
        except ModelError as error:
            assert "paged.model: the model is damaged" in str(error), name
        else:
            glyphs = inftysvm.refine(line, engine="builtin", model=model).glyphs
            assert glyphs and all(0 <= glyph.confidence <= 1 for glyph in glyphs), name
