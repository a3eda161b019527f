"""What a piece of text may mean, before any check."""

from collections.abc import Iterable
from typing import NamedTuple


class Reading(NamedTuple):
    """One meaning of a text: an ion, or a whole compound.

    Several readings that are no guesses make the text ambiguous.
    """

    smiles: str
    method: str = "abbreviation"
    guess: bool = False  # stands only if a formula, a mass or a second spelling bears it out
    note: str | None = None
    times: int | None = None  # the count of an ion, where the text states it


def firm(readings: Iterable[Reading]) -> list[Reading]:
    return [reading for reading in readings if not reading.guess]


def as_guesses(readings: Iterable[Reading], note: str | None = None) -> list[Reading]:
    return [reading._replace(guess=True, note=note or reading.note) for reading in readings]


def joined(*notes: str | None) -> str | None:
    return "; ".join(dict.fromkeys(filter(None, notes))) or None
