import errno
import os
from concurrent.futures import ThreadPoolExecutor
from unittest.mock import Mock

import pytest

from inftysvm.errors import OutputError
from inftysvm.files import write_atomically


def test_replacing_keeps_links_and_permissions(tmp_path):
    (real := tmp_path / "real").write_bytes(b"old")
    real.chmod(0o600)
    (link := tmp_path / "link").symlink_to(real)
    write_atomically(link, b"new")
    assert link.is_symlink()
    assert (real.read_bytes(), real.stat().st_mode & 0o777) == (b"new", 0o600)


def test_the_longest_name_can_be_written(tmp_path):
    write_atomically(path := tmp_path / ("x" * 255), b"new")
    assert list(tmp_path.iterdir()) == [path]


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with ThreadPoolExecutor() as pool:
        received = pool.submit(pipe.read_bytes)
        write_atomically(pipe, b"new")
    assert received.result() == b"new"
    assert pipe.is_fifo()


@pytest.mark.parametrize(("name", "cause"), [("absent/out.txt", "its folder does not exist"), (".", "it is a folder")])
def test_a_bad_path_is_named(tmp_path, name, cause):
    with pytest.raises(OutputError, match=cause):
        write_atomically(tmp_path / name, b"new")


@pytest.mark.parametrize(
    ("failure", "expected", "message"),
    [(OSError(errno.ENOSPC, ""), OutputError, "the disk is full"), (KeyboardInterrupt(), KeyboardInterrupt, None)],
)
def test_a_failure_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch, failure, expected, message):
    (path := tmp_path / "out.txt").write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", Mock(side_effect=failure))
    with pytest.raises(expected, match=message):
        write_atomically(path, b"new")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]


def test_chunks_appear_only_once_all_have_come(tmp_path):
    def chunks():
        yield b"one "
        assert not path.exists()
        yield b"two"

    write_atomically(path := tmp_path / "out.txt", chunks())
    assert path.read_bytes() == b"one two"
