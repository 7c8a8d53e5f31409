import shutil

import pytest


@pytest.fixture(scope="session")
def tex():
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex")
    from training.formulas import tex

    return tex
