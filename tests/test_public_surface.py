"""Programs written against a release must keep working. Add to these lists; never take from them."""

import inspect
import re

import click
import pytest

import inftysvm
from inftysvm.cli import main
from inftysvm.converting import Document
from inftysvm.document import Cell

SIGNATURES = {
    "load_model": "path=",
    "refine": "image ocr= * engine= model= page= dpi= lang= styled= threshold= timeout=",
    "read_document": "path * pages= options",
    "evaluate": "truth * result= images= ocr= engine= lang= model=",
    "Model.classify": "self bitmaps",
    "Model.refine": "self bitmaps labels",
    "Model.cluster": "self label",
    "Model.save": "self path",
}
FLAGS = {
    "refine": "-o --output --format --ocr --engine --lang --model --pages --dpi --plain --threshold "
    "--running-heads --show-corrections -j --jobs --resume --scheduler --timeout",
    "evaluate": "--result --images --ocr --engine --lang --model -o --output --format --fail-under",
    "adapt": "-o --output --model",
    "train": "-o --output --recipe --features --kernel --libsvm --clusters-for --seed --jobs",
}


def public(thing):
    return {name for name in dir(thing) if not name.startswith("_")}


def test_names():
    assert inftysvm.__all__ == "InftysvmError Model Page Reading evaluate load_model read_document refine".split()
    assert public(inftysvm.Model) == {name.removeprefix("Model.") for name in SIGNATURES if "." in name}


@pytest.mark.parametrize("name", SIGNATURES)
def test_arguments(name):
    function = inftysvm
    for part in name.split("."):
        function = getattr(function, part)
    words = []
    for parameter in inspect.signature(function).parameters.values():
        if parameter.kind == parameter.KEYWORD_ONLY and "*" not in words:
            words.append("*")
        words.append(parameter.name + "=" * (parameter.default is not parameter.empty))
    assert " ".join(words) == SIGNATURES[name]


def test_attributes_of_results(fixtures):
    page = inftysvm.refine(fixtures / "sample.png", engine="builtin")
    report = inftysvm.evaluate(fixtures / "report.json")
    reading = "char style bold text confidence base alternatives duels"
    promised = [
        (inftysvm.Reading, reading),
        (page, "width height lines glyphs text formulas skew rotation figures unplaced warnings"),
        (page, "blocks"),
        (page.blocks[0], "kind box lines level cells resumes runs_on"),
        (Cell, "row column rows columns box lines"),
        (Document, "pages markdown latex html save"),
        (page.lines[0], "words glyphs text box"),
        (page.lines[0].words[0], "glyphs text box"),
        (page.glyphs[0], f"{reading} box script math strokes"),
        (page.glyphs[0].box, "left top right bottom width height"),
        (page.formulas[0], "box display latex mathml glyphs parents links number parsed doubts"),
        (report, "as_dict render save"),
    ]
    for thing, names in promised:
        assert set(names.split()) <= public(thing)
    reference = (fixtures.parent / "docs" / "api.md").read_text("utf-8")
    words = " ".join([*inftysvm.__all__, *SIGNATURES, *SIGNATURES.values(), *(names for _, names in promised)])
    assert set(re.findall(r"\w+", words)) - set(re.findall(r"\w+", reference)) == {"self"}


@pytest.mark.parametrize("name", FLAGS)
def test_flags(name):
    context = click.Context(main)
    assert set(main.list_commands(context)) == set(FLAGS)
    options = [option for option in main.get_command(context, name).params if isinstance(option, click.Option)]
    assert {flag for option in options for flag in option.opts} == set(FLAGS[name].split())
