import cv2
import numpy as np
import pytest
from PIL import Image

# Folder name, the letter drawn, and its slant. The two l's and the 1 are alike enough to be confused.
CLASSES = [
    ("l", "l", 0),
    ("𝑙", "l", 0.12),
    ("1", "1", 0),
    ("α", "a", 0.1),
    ("β", "B", 0.1),
    ("o", "o", 0),
    ("0", "0", 0),
]


def write_glyphs(folder, count, seed):
    rng = np.random.default_rng(seed)
    for name, letter, slant in CLASSES:
        (folder / name).mkdir(parents=True)
        for number in range(count):
            canvas = np.full((80, 100), 255, np.uint8)
            cv2.putText(canvas, letter, (30, 60), cv2.FONT_HERSHEY_SIMPLEX, 1.5, 0, 2)
            warp = np.array([[rng.uniform(0.7, 1.3), -slant - rng.normal(0, 0.06), 8], [0, 1, 0]])
            Image.fromarray(cv2.warpAffine(canvas, warp, (100, 80), borderValue=255)).save(
                folder / name / f"{number}.png"
            )
    return folder


@pytest.fixture(scope="session")
def train_folder(tmp_path_factory):
    return write_glyphs(tmp_path_factory.mktemp("train"), 15, seed=0)


@pytest.fixture(scope="session")
def test_folder(tmp_path_factory):
    return write_glyphs(tmp_path_factory.mktemp("test"), 10, seed=1)
