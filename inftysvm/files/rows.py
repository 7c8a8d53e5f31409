"""Tables in CSV or TSV."""

import csv
import io
import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from inftysvm.errors import InputError
from inftysvm.files.reading import read_text

_DELIMITERS = ",\t;|"
_MAX_TITLE_LINES = 50
_WHOLE_NUMBER = re.compile(r"([-+]?[0-9]{1,18})(?:[.,]0{1,2})?")


@dataclass(frozen=True, slots=True)
class Row:
    """One row's trimmed cells, by the lower-case names of their columns."""

    cells: dict[str, str]
    file: str
    line: int

    def __getitem__(self, column: str) -> str:
        return self.cells[column]

    def integer(self, column: str) -> int:
        """A cell as a whole number, which a spreadsheet may have saved as "12.0" or "12,00"."""
        if match := _WHOLE_NUMBER.fullmatch(self.cells[column].replace("−", "-")):
            return int(match[1])
        raise self.error(f"{column} is {self.cells[column][:40]!r}, not a whole number")

    def error(self, cause: str) -> InputError:
        """An error to raise about this row."""
        return InputError(f"{self.file}: line {self.line}: {cause}")


def read_rows(path: str | os.PathLike[str], columns: Sequence[str]) -> list[Row]:
    """The rows of a CSV or TSV file, as `parse_rows` gives them."""
    return list(parse_rows(read_text(path), str(path), columns))


def parse_rows(text: str, name: str, columns: Sequence[str], *, quoted: bool = True) -> Iterator[Row]:
    """The rows under the first line that names all of `columns`, in any order and case, with any usual delimiter.

    Titles above that line, blank rows and repeats of the header are skipped. Cells that a row lacks are empty.
    With `quoted` off, a quotation mark is an ordinary character.
    """
    lines = io.StringIO(text)
    header_line, delimiter, header = _find_header(lines, name, columns)
    reader = csv.reader(
        lines,
        delimiter=delimiter,
        quoting=csv.QUOTE_MINIMAL if quoted else csv.QUOTE_NONE,
        skipinitialspace=True,
        strict=True,
    )
    try:
        for record in reader:
            cells = [cell.strip() for cell in record]
            if not any(cells) or (cells[0].lower().endswith(header[0]) and _names(cells) == header):
                continue
            padded = cells + [""] * (len(header) - len(cells))
            row = Row(dict(zip(header, padded, strict=False)), name, header_line + reader.line_num)
            if any(cells[len(header) :]):
                raise row.error(f"{len(cells)} cells under a header of {len(header)}")
            yield row
    except csv.Error as error:
        raise InputError(f"{name}: line {header_line + reader.line_num}: broken quoting ({error})") from error


def _find_header(lines: Iterator[str], name: str, columns: Sequence[str]) -> tuple[int, str, list[str]]:
    """Consume `lines` up to the header, and give its line number, delimiter and names."""
    missing = list(columns)
    for number, line in enumerate(islice(lines, _MAX_TITLE_LINES), 1):
        for delimiter in _DELIMITERS:
            header = _names(line.split(delimiter))
            missing = min(missing, [column for column in columns if column not in header], key=len)
            if not missing:
                return number, delimiter, header
    raise InputError(f"{name}: needs a header row with the columns {', '.join(columns)}; {missing[0]!r} is missing")


def _names(cells: Sequence[str]) -> list[str]:
    return [cell.strip().strip('\ufeff" ').lower() for cell in cells]
