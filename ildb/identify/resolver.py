"""From any spelling of a compound to its structure."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path

from ildb.errors import UnknownLiquidError
from ildb.identify.checks import check
from ildb.identify.structure import Ion, Structure, parse_ion, parse_structure, salt_of
from ildb.identify.tables import by_name, ilthermopy_table, read_compound_table
from ildb.identify.text import name_key, quoted
from ildb.records import Mention

_TFSI = "O=S(=O)([N-]S(=O)(=O)C(F)(F)F)C(F)(F)F"
_IONS = {
    **{f"c{n}mim": "C" * n + "[n+]1ccn(C)c1" for n in range(1, 19)},
    **{f"{c}mim": "C" * n + "[n+]1ccn(C)c1" for c, n in zip("mebho", (1, 2, 4, 6, 8), strict=True)},
    **dict.fromkeys(("p66614", "p666,14"), "CCCCCCCCCCCCCC[P+](CCCCCC)(CCCCCC)CCCCCC"),
    **dict.fromkeys(("ntf2", "tf2n", "tfsi"), _TFSI),
    **dict.fromkeys(("otf", "cf3so3"), "O=S(=O)([O-])C(F)(F)F"),
    "pf6": "F[P-](F)(F)(F)(F)F",
    "bf4": "F[B-](F)(F)F",
    "cl": "[Cl-]",
    "br": "[Br-]",
    "dca": "N#C[N-]C#N",
    "meso4": "COS(=O)(=O)[O-]",
    "etso4": "CCOS(=O)(=O)[O-]",
    "tmpp": "CC(CC(C)(C)C)CP(=O)([O-])CC(C)CC(C)(C)C",
}
_SOLVENTS = {"water": "O", "h2o": "O", "mek": "CCC(C)=O", "mipk": "CC(=O)C(C)C"}


@dataclass(frozen=True)
class Resolution:
    """What a mention turned out to be, and how that was found."""

    structure: Structure | None
    method: str
    note: str | None = None  # what was mended, a contradiction, or why it is unresolved


class Resolver:
    """Resolves mentions, with the user's tables of name and SMILES ahead of all else."""

    def __init__(self, tables: Sequence[Path] = ()) -> None:
        self._table = by_name([pair for path in tables for pair in read_compound_table(path)])

    def resolve_all(self, mentions: Sequence[Mention]) -> list[Resolution]:
        return [self._resolve(mention) for mention in mentions]

    def recognises(self, text: str) -> bool:
        return self._resolve(Mention(text)).structure is not None

    def _resolve(self, mention: Mention) -> Resolution:
        cause = "the name is not known"
        for method, text in self._candidates(mention):
            try:
                structure = parse_structure(text)
            except UnknownLiquidError:
                continue
            verdict = check(structure, mention)
            if verdict.fits:
                notes = filter(None, (*structure.notes, verdict.note))
                return Resolution(structure, method, "; ".join(notes) or None)
            cause = f"{structure.smiles} {verdict.note}"
        return Resolution(None, "unresolved", cause)

    def _candidates(self, mention: Mention) -> Iterator[tuple[str, str]]:
        keys = [name_key(name) for name in (mention.name, *mention.aliases)]
        yield from (("user table", text) for key in keys for text in self._table.get(key, ()))
        if mention.structure:
            yield "structure", mention.structure
        for key in keys:
            yield from (("ilthermopy", text) for text in ilthermopy_table().get(key, ()))
            if key in _SOLVENTS:
                yield "solvent", _SOLVENTS[key]
            pair = re.fullmatch(r"\[(.+)\]\[(.+)\]", key)
            if pair and pair[1] in _IONS and pair[2] in _IONS:
                yield "abbreviation", f"{_IONS[pair[1]]}.{_IONS[pair[2]]}"
        yield "structure", mention.name
        if mention.ions:
            try:
                yield "ion names", salt_of(*map(resolve_ion, mention.ions)).smiles
            except UnknownLiquidError:
                return


def resolve(text: str, known_names: Iterable[str] = ()) -> Structure:
    """The structure of any spelling; raises UnknownLiquidError with close suggestions."""
    (found,) = Resolver().resolve_all([Mention(text)])
    if found.structure is None:
        close = get_close_matches(text, list(known_names))
        hint = f" Did you mean {' or '.join(close)}?" if close else ""
        raise UnknownLiquidError(f"Unknown liquid {quoted(text)}: {found.note}.{hint}")
    return found.structure


def to_smiles(text: str) -> str | None:
    """The SMILES of any spelling, or None."""
    (found,) = Resolver().resolve_all([Mention(text)])
    return found.structure.smiles if found.structure else None


def resolve_ion(text: str) -> Ion:
    """One ion in any spelling; raises UnknownLiquidError."""
    return parse_ion(_IONS.get(name_key(text).strip("[]"), text))
