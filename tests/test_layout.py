from collections import Counter
from pathlib import Path

MOST_FILES = 16


def test_no_folder_of_the_package_is_crowded():
    root = Path(__file__).parent.parent
    files = [path for path in (root / "inftysvm").rglob("*") if path.is_file() and "__pycache__" not in path.parts]
    counts = Counter(str(path.parent.relative_to(root)) for path in files)
    assert counts
    assert {folder: count for folder, count in counts.items() if count > MOST_FILES} == {}
