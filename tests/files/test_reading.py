import os
import threading

import pytest

from inftysvm.errors import InputError, LimitError
from inftysvm.files import decode, read_bytes, read_rows, read_text

TABLE = 'id,label,left\n1,ℝ,10\n2,",",-3\n'
SAVED_AS = {
    "clean": TABLE.encode(),
    "bom": TABLE.encode("utf-8-sig"),
    "utf-16": TABLE.encode("utf-16"),
    "utf-16 without a mark": TABLE.encode("utf-16-be"),
    "utf-32": TABLE.encode("utf-32"),
    "crlf": TABLE.replace("\n", "\r\n").encode(),
    "cr": TABLE.replace("\n", "\r").encode(),
    "blank rows": TABLE.replace("\n", "\n\n,,\n").encode(),
    "semicolons": "sep=;\nid;label;left\n1;ℝ;10,0\n2;,;-3\n".encode(),
    "tabs": "id\tlabel\tleft\n1\tℝ\t10\n2\t,\t-3".encode(),
    "title": ('Labels of "chapter 1, left half\n\n' + TABLE).encode(),
    "other order, case and padding": '"Left", Label ,ID,\n10, ℝ ,1,\n-3, ",",2,\n'.encode(),
    "repeated header": 'id,label,left\n1,ℝ,10\n\ufeffid,label,left\n2,",",-3\n'.encode(),
}


@pytest.mark.parametrize("variant", SAVED_AS)
def test_tables_read_the_same_however_they_were_saved(tmp_path, variant):
    (path := tmp_path / "labels.csv").write_bytes(SAVED_AS[variant])
    rows = read_rows(path, ["label", "left"])
    assert [(row["id"], row["label"], row.integer("left")) for row in rows] == [("1", "ℝ", 10), ("2", ",", -3)]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "needs a header row"),
        (b"id,label\n1,a\n", "'left' is missing"),
        (b"Title\nlabel,left\na,ten\n", "line 3: left is 'ten', not a whole number"),
        (b"label,left\na,1.000\n", "not a whole number"),
        (b"label,left\na\n", "line 2: left is ''"),
        (b"label,left\n,,1\n", "line 2: 3 cells under a header of 2"),
        (b'label,left\n",1\nb,2\n', "broken quoting"),
        ("label,left\né,1\n".encode("cp1252"), "line 2 is not UTF-8"),
        (b"II*\0\0\0\0\0", "not a text file"),
    ],
)
def test_a_bad_table_is_refused_with_its_name_and_the_cause(tmp_path, data, message):
    (path := tmp_path / "labels.csv").write_bytes(data)
    with pytest.raises(InputError, match=f"labels.csv: .*{message}"):
        [row.integer("left") for row in read_rows(path, ["label", "left"])]


def test_a_declared_encoding_holds_unless_the_bytes_show_another():
    assert decode("é".encode("latin-1"), "a.xml", "ISO-8859-1") == "é"
    assert decode("é".encode("utf-16"), "a.xml", "ISO-8859-1") == "é"
    assert decode("é".encode(), "a.xml", "ISO-8859-1") == "é"
    with pytest.raises(InputError, match="unknown encoding 'base64'"):
        decode(b"abc\xff", "a.xml", "base64")


@pytest.mark.parametrize("name", ["absent.txt", "."])
def test_what_is_no_file_is_refused(tmp_path, name):
    with pytest.raises(InputError, match="can't be read"):
        read_text(tmp_path / name)


def test_a_file_past_the_limit_is_refused(tmp_path):
    (path := tmp_path / "big").write_bytes(bytes(11))
    assert len(read_bytes(path, limit=11)) == 11
    with pytest.raises(LimitError, match="big: larger than the limit"):
        read_bytes(path, limit=10)


def test_the_limit_holds_for_a_pipe_which_states_no_size(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=pipe.write_bytes, args=[bytes(11)], daemon=True).start()
    with pytest.raises(LimitError):
        read_bytes(pipe, limit=10)
