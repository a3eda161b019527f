"""From what a user hands to `ingest` (paths, recipes, data frames) to the records of each."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from ildb.errors import InputError
from ildb.read.inputs import count_documents, documents, read_document
from ildb.read.table.options import TableOptions, load_recipe
from ildb.records import Document, Record

Recognises = Callable[[str], bool]

_TABLE_OPTIONS = (
    "columns", "units", "constants", "citation", "doi", "sheet", "encoding", "separator", "decimal",
)  # fmt: skip


def table_options_of(
    recipe: str | os.PathLike[str] | None, given: Mapping[str, Any]
) -> TableOptions:
    if unknown := sorted(given.keys() - set(_TABLE_OPTIONS)):
        raise InputError(f"unknown option {unknown[0]!r}; tables take {', '.join(_TABLE_OPTIONS)}")
    options = TableOptions(**{name: value for name, value in given.items() if value is not None})
    return options.over(load_recipe(Path(recipe))) if recipe else options


def read_inputs(
    inputs: Sequence[Any],
    options: TableOptions,
    recognises: Recognises,
    progress: Callable[[int, int | None], None] | None = None,
) -> Iterator[tuple[str, Iterable[Record]]]:
    """The name and the records of each input."""
    paths = [Path(item) for item in inputs if isinstance(item, str | os.PathLike)]
    counts = [count_documents(path) for path in paths] if progress else []
    total = None if None in counts else sum(filter(None, counts))
    done = 0

    def records_of(path: Path) -> Iterator[Record]:
        nonlocal done
        for item in documents(path):
            if isinstance(item, Document):
                yield from read_document(item, partial(_table_records, options, recognises))
            else:
                yield item
            done += 1
            if progress:
                progress(done, total)

    for item in inputs:
        if not isinstance(item, str | os.PathLike):
            from ildb.read.table.reader import read_frame

            yield "data frame", read_frame(item, "data frame", options, recognises)
        elif Path(item).suffix.lower() == ".toml":
            from ildb.read.table.reader import read_recipe

            yield os.fspath(item), read_recipe(Path(item), recognises)
        else:
            yield os.fspath(item), records_of(Path(item))


def _table_records(
    options: TableOptions, recognises: Recognises, table: Document
) -> Iterable[Record]:
    from ildb.read.table.reader import read_table  # Pint and openpyxl are slow to import

    return read_table(table, options, recognises)


def describe_inputs(
    inputs: Sequence[Any], options: TableOptions, recognises: Recognises
) -> Iterator[Any]:
    """How each column of the inputs would be read."""
    from ildb.read.table.reader import describe_table

    for path in inputs:
        for item in documents(Path(path)):
            if isinstance(item, Document):
                yield from describe_table(item, options, recognises)
