import numpy as np

from inftysvm.judges import judge


def kinds(document):
    return [block.kind for page in document.pages() for block in page.blocks]


def always_yes(name):
    """The judges, but that one says yes to everything."""
    return lambda asked: (lambda features: np.full(len(features), 9.0)) if asked == name else judge(asked)


def displayed(read, latex, settings=""):
    """What is made of a display between two paragraphs."""
    (page,) = read(rf"\one\two\[{latex}\]\three\one", settings=settings).pages()
    return [formula.latex for formula in page.formulas]


def in_text(read, latex, settings=""):
    """What is made of a formula with a line of prose over it and another under it."""
    (page,) = read(rf"\one\two Here ${latex}$ holds. \three\one", settings=settings).pages()
    return [formula.latex for formula in page.formulas]
