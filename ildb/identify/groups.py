"""Substituents in abbreviations, which have been through `code_key`.

A group is SMILES that starts at its point of attachment; hydrogen is the empty string.
"""

import re
from collections.abc import Callable, Iterator

MAX_CHAIN = 30
_MAX_GROUP_LENGTH = 14

BENZYL, PHENYL, ALLYL = "Cc9ccccc9", "c9ccccc9", "CC=C"
_SYMBOLS = {
    "me": "C",
    "ch3": "C",
    "et": "CC",
    "ch3ch2": "CC",
    "pr": "CCC",
    "npr": "CCC",
    "ipr": "C(C)C",
    "bu": "CCCC",
    "nbu": "CCCC",
    "ibu": "CC(C)C",
    "tbu": "C(C)(C)C",
    "pe": "C" * 5,
    "pen": "C" * 5,
    "pent": "C" * 5,
    "hex": "C" * 6,
    "hx": "C" * 6,
    "hep": "C" * 7,
    "oc": "C" * 8,
    "oct": "C" * 8,
    "dec": "C" * 10,
    "dd": "C" * 12,
    "dod": "C" * 12,
    "ph": PHENYL,
    "c6h5": PHENYL,
    "bz": BENZYL,
    "bn": BENZYL,
    "cf3": "C(F)(F)F",
}
_ENDS = {"": "", "oh": "O", "cn": "C#N", "nh2": "N", "so3h": "S(=O)(=O)O", "cooh": "C(=O)O"}
_END = "|".join(filter(None, _ENDS))
_STARTS = {"ho": "oh", "oh": "oh", "nc": "cn", "nh2": "nh2", "hso3": "so3h", "so3h": "so3h"}
_N = r"([1-9]\d?)"


def alkyl(carbons: str | int) -> str | None:
    return "C" * int(carbons) if int(carbons) <= MAX_CHAIN else None


def symbol_group(text: str) -> str | None:
    """A group in chemical symbols: Et, C4, C4H9, CH3(CH2)3, C4F9, Ph."""
    if text in _SYMBOLS:
        return _SYMBOLS[text]
    if match := re.fullmatch(rf"n?c{_N}(?:([hf]){_N})?", text):
        carbons = int(match[1])
        if carbons > MAX_CHAIN or (match[2] and int(match[3]) != 2 * carbons + 1):
            return None
        return "C(F)(F)" * carbons + "F" if match[2] == "f" else "C" * carbons
    if match := re.fullmatch(rf"c([hf])3\(c(?:\1)2\){_N}", text):
        carbons = int(match[2]) + 1
        return symbol_group(f"c{carbons}{match[1]}{2 * carbons + 1}")
    return None


def numbered_group(text: str) -> str | None:
    """A group by its carbons alone, as in N1114 or Pyr1(2O1): 4, 2OH, 2O1, H."""
    if text in ("0", "h"):
        return ""
    if text in ("a", "bz", "bn"):
        return ALLYL if text == "a" else BENZYL
    if match := re.fullmatch(r"([1-9]|1\d|20)|([1-9])(oh|cn)", text):
        return "C" * int(match[1] or match[2]) + _ENDS[match[3] or ""]
    # 2O1 is methoxyethyl to everyone, but 1O2 is read from either end.
    if re.fullmatch(r"1[os]1|2([os][1-4]){1,3}", text):
        return re.sub(r"\d", lambda carbons: "C" * int(carbons[0]), text.upper())
    return None


def chain_group(text: str) -> str | None:
    """A side chain of a ring: C4, C2OH, HOC2, C3CN, C4SO3H, C1OC2."""
    if match := re.fullmatch(rf"({'|'.join(_STARTS)})c{_N}", text):
        text = f"c{match[2]}{_STARTS[match[1]]}"
    if (match := re.fullmatch(rf"c{_N}(?:({_END})|\(({_END})\))?", text)) and alkyl(match[1]):
        return "C" * int(match[1]) + _ENDS[match[2] or match[3] or ""]
    # Ethers are written from either end, so only methoxyethyl and symmetric ones are safe.
    return {"c1oc2": "CCOC", "c2oc1": "CCOC", "c2oc2": "CCOCC", "c1oc1": "COC"}.get(text)


def sequences(
    text: str, meanings: Callable[[str], list[tuple[str, ...]]], limit: int
) -> Iterator[tuple[str, ...]]:
    """Every way to read the text as at most `limit` groups, with commas or brackets between."""
    text = text.removeprefix(",")
    if not text:
        yield ()
    elif limit > 0:
        for end in range(1, min(len(text), _MAX_GROUP_LENGTH) + 1):
            token = text[:end]
            if token[0] == "(" and token[-1] == ")":
                token = token[1:-1]
            for groups in meanings(token):
                if len(groups) <= limit:
                    rests = sequences(text[end:], meanings, limit - len(groups))
                    yield from (groups + rest for rest in rests)


def branches(*groups: str) -> str:
    return "".join(f"({group})" for group in groups if group)
