"""Reading text files as people really save them, and writing files whole or not at all."""

from inftysvm.files.reading import MAX_FILE_BYTES, decode, read_bytes, read_text
from inftysvm.files.rows import Row, parse_rows, read_rows
from inftysvm.files.scratch import scratch_folder
from inftysvm.files.writing import write_atomically

__all__ = [
    "MAX_FILE_BYTES",
    "Row",
    "decode",
    "parse_rows",
    "read_bytes",
    "read_rows",
    "read_text",
    "scratch_folder",
    "write_atomically",
]
