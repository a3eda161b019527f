"""The ions of a screen, from a user's list."""

from collections.abc import Iterable
from pathlib import Path

from ildb.errors import InputError, UnknownLiquidError
from ildb.identify.resolver import resolve_ion
from ildb.identify.structure import Ion
from ildb.learn.ions import covers_ion

_HEADINGS = frozenset({"cation", "cations", "anion", "anions", "ion", "name", "smiles"})


def read_ion_list(path: Path) -> list[str]:
    """One ion a line, perhaps under a heading, and perhaps quoted as a spreadsheet saves it."""
    content = path.read_bytes()
    try:
        text = content.decode(
            "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        )
    except UnicodeDecodeError:
        raise InputError(f"{path}: not UTF-8 text with one ion on each line") from None
    lines = [line.strip().strip('"') for line in text.splitlines()]
    return [line for line in lines if line and line[0] != "#" and line.lower() not in _HEADINGS]


def screenable_ions(side: str, texts: Iterable[str]) -> tuple[list[Ion], list[str]]:
    """The distinct cations or anions that the models cover, and why each other text is not one."""
    ions, complaints = {}, []
    for text in dict.fromkeys(texts):
        try:
            ion = resolve_ion(text)
        except UnknownLiquidError as error:
            complaints.append(str(error))
            continue
        if (ion.charge > 0) != (side == "cation"):
            complaints.append(f"{text!r} is no {side}")
        elif not covers_ion(ion):
            complaints.append(
                f"{text!r} is a metal, inorganic or labelled ion that no model covers"
            )
        else:
            ions[ion.key] = ion
    return list(ions.values()), complaints
