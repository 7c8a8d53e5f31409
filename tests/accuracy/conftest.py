import pytest

from training.accuracy.measuring import lacking
from training.accuracy.memo import remembering_tesseract


@pytest.fixture(scope="session")
def cache(tmp_path_factory):
    return tmp_path_factory.mktemp("tesseract")


@pytest.fixture
def needs(cache):
    """A function that skips unless a set's sample can be measured. Tesseract reads each page once in all."""

    def check(name, engine="tesseract"):
        if missing := lacking(name, engine, samples=True):
            pytest.skip(f"needs {missing}")

    with remembering_tesseract(cache):
        yield check
