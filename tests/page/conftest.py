import shutil

import pytest

from inftysvm.learn.degrade import Wear
from training.pages import scanned
from training.typefaces import MODERN, face
from training.typesetter import Typesetter


@pytest.fixture(scope="session")
def typeset():
    """A function from paragraphs in the typesetter's markup to a scan."""
    try:
        face(MODERN.math)
    except FileNotFoundError:
        pytest.skip("needs Debian's fonts-lmodern")

    def scan(*paragraphs, x_height=24, ink=0.45, **settings):
        typesetter = Typesetter(MODERN, x_height=max(36, x_height), **settings)
        return scanned(typesetter, list(paragraphs), Wear(x_height, ink=ink))

    return scan


@pytest.fixture(params=["builtin", "tesseract"])
def engine(request):
    if request.param == "tesseract" and not shutil.which("tesseract"):
        pytest.skip("needs Tesseract")
    return request.param
