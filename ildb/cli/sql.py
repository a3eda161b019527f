"""Commands for writing SQL."""

import sys
from pathlib import Path

import click

from ildb.cli.common import PATH, Output, database, with_output


@click.command()
@click.argument("query", required=False)
@click.option("-f", "--file", type=PATH, help="Read the query from this file.")
@with_output
def sql(query: str | None, file: Path | None, output: Output) -> None:
    """Run SQL from QUERY, a file or standard input."""
    db = database()
    if file:
        query = file.read_text(encoding="utf-8-sig")
    elif query in (None, "-"):
        query = sys.stdin.read()
    if (result := db.sql(query or "")) is not None:
        output.write(result)
