"""A page that can't be read, or is mostly in doubt, is named."""

import json
from pathlib import Path

import cv2
import numpy as np
from PIL import Image

import inftysvm
from inftysvm.formats import read_json


def test_a_doubtful_page_is_named_on_stderr_in_the_summary_and_in_the_json(cli, gray):
    rng, scribbles = np.random.default_rng(0), np.full((200, 900), 255, np.uint8)
    for top in (30, 90, 150):
        for left in range(30, 860, 34):
            cv2.polylines(scribbles, [rng.integers(0, 28, (9, 2)) + np.array([left, top])], False, 0, 2)
    Image.fromarray(scribbles).save("scribbles.png")
    Image.fromarray(gray).save("good.png")
    result = cli("good.png", "scribbles.png", "-o", "out", "--format", "json")
    warning, summary = result.stderr.splitlines()
    assert result.exit_code == 0
    assert warning.startswith("inftysvm: warning: scribbles.png: ")
    assert summary == "2 pages refined, 0 failed, 1 with a warning (scribbles.png)"
    assert read_json("out/scribbles.json")[0].warnings == (warning.split(": ", 3)[3],)
    assert json.loads(Path("out/good.json").read_text())["pages"][0]["warnings"] == []


def test_ink_without_text_is_warned_of_and_blank_paper_is_not():
    noise = np.where(np.random.default_rng(0).random((900, 700)) < 0.12, 0, 255).astype(np.uint8)
    assert "no text could be read" in inftysvm.refine(noise, engine="builtin").warnings[0]
    assert not inftysvm.refine(np.full((900, 700), 250, np.uint8), engine="builtin").warnings
