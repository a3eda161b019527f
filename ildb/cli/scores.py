"""Commands about the estimators."""

from typing import Any

import click

from ildb.api.scoring import SCORE_GROUPS
from ildb.cli.common import Output, database, note, with_output

# What a screen has no room for; the other formats keep these.
_DETAILS = "mpd, n_in_range, n_unseen, scored_on, data"
_ABSURD_PCT = 5000  # no model here misses a sound value by a factor of fifty


@click.command()
@click.option("--by", type=click.Choice(list(SCORE_GROUPS)), help="Split each score by this.")
@click.option("--property", help="Only the estimators of this property.")
@click.option("--estimator", help="Only this estimator.")
@click.option("--in-range", is_flag=True, help="Only values inside each model's stated range.")
@click.option("--curated", is_flag=True, help="Leave out suspect and rejected values.")
@with_output
def scores(output: Output, **options: Any) -> None:
    """Score every estimator against the data."""
    table = database().scores(**options)
    if not output.is_for_people:
        output.write(table)
        return
    table = table.materialize()  # or each look at it would score everything again
    if not len(table):
        note("Nothing to score: the database has no value that these estimators can be tested on.")
        return
    output.write(table.select(f"* EXCLUDE ({_DETAILS})"), digits=3)
    note(
        f"\nDeviations in %, on {'curated' if options['curated'] else 'all'} data; aard is also "
        "called mpd. Trained estimators are scored only on liquids that they have not seen."
    )
    if not options["curated"] and len(table.filter(f"max_deviation > {_ABSURD_PCT}")):
        note("The largest come from wrong measurements: run `ildb curate`, then add --curated.")


@click.command()
@with_output
def estimators(output: Output) -> None:
    """List the estimators, with their ranges and citations."""
    output.write(database().estimators())
