"""The abbreviation of one ion, with or without brackets, charge and count."""

import re
from functools import lru_cache

from ildb.identify.anion_codes import read_anion_code
from ildb.identify.cation_codes import read_cation_code
from ildb.identify.readings import Reading
from ildb.identify.text import code_key, unwrapped
from ildb.identify.vocabulary import ions

MAX_CODE_LENGTH = 40

_CHARGE = re.compile(r"\s?\^?(?:(?<=[\])}\s^])[2-4])?[+-]$")
_COUNTED = re.compile(r"(.+?)\s?([2-4])")


def bare(text: str) -> str:
    """An ion's text without the brackets and the charge around it."""
    for _ in range(2):
        text = unwrapped(_CHARGE.sub("", unwrapped(text.strip())).strip())
    return text


@lru_cache(maxsize=20_000)
def read_code(text: str, sign: int) -> list[Reading]:
    """The cations (sign 1) or anions (sign -1) that a plain abbreviation can stand for."""
    if len(text) > MAX_CODE_LENGTH:
        return []
    code = bare(text)
    if readings := _read(code, sign):
        return readings
    if counted := _COUNTED.fullmatch(code):
        readings = _read(bare(counted[1]), sign)
        # After a digit a count needs a bracket: PF62 is nothing.
        if not counted[1][-1].isdigit():
            return [reading._replace(times=int(counted[2])) for reading in readings]
    return []


def _read(code: str, sign: int) -> list[Reading]:
    if not code:
        return []
    key = code_key(code)
    return ions(sign).codes.get(key) or (read_cation_code if sign > 0 else read_anion_code)(key)
