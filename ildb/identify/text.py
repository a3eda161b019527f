"""Typography that carries no chemistry."""

import html
import re
import unicodedata
from functools import lru_cache

MAX_LENGTH = 2000  # characters in a name or a structure; the longest real ones have about 400

_TAGS = re.compile(r"</?(?:su[bp]|i|b|em)>", re.IGNORECASE)
_TEX_SCRIPT = re.compile(r"\$?[_^]\{([^{}]{1,20})\}\$?")
_LOOKALIKES = str.maketrans(
    dict.fromkeys("‐‑‒–—−", "-")
    | dict.fromkeys("′’‘`", "'")
    | dict.fromkeys("\u00ad\u200b\ufeff", "")
)
_GREEK = {"α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ε": "epsilon", "ω": "omega"}
_GREEK_LETTER = re.compile(rf"[{''.join(_GREEK)}]|\.({'|'.join(_GREEK.values())})\.")
_CODE_NOISE = str.maketrans("[]{}", "()()", " -_^$")
# Spellings of one thing in the names of ions, applied in order to the name in lower case.
_SAME_IN_NAMES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        (r"sulph", "sulf"),
        (r"(?<![\d,])1h-(?=imidazol)", ""),
        (r"imidazol-[13]-ium", "imidazolium"),
        (r"(pyridin|pyrrolidin|piperidin)-1-ium", r"\1ium"),
        (r"(tri|tetra)[(\[]decyl", r"\1kisdecyl"),  # not tridecyl or tetradecyl
        (r"\(([+-])\)", lambda match: "plus" if match[1] == "+" else "minus"),
        (r"[\s\-,()\[\]{}]", ""),
        (r"(meth|eth|but)ane?sulfonyl", r"\1ylsulfonyl"),
        (r"sulfonyl(amide|azanide|imidate)$", "sulfonylimide"),
    ]
]


def plain(text: str) -> str:
    """The text without markup, subscripts, typographic dashes and stray spaces."""
    text = text[: MAX_LENGTH + 1]
    if text.isascii() and not re.search("[<&`{]", text):
        return " ".join(text.split())
    unmarked = _TEX_SCRIPT.sub(r"\1", _TAGS.sub("", html.unescape(text)))
    return " ".join(unicodedata.normalize("NFKC", unmarked).translate(_LOOKALIKES).split())


def spelled_out(text: str) -> str:
    """Greek letters, and NIST's ".beta.", as words."""
    return _GREEK_LETTER.sub(lambda match: match[1] or _GREEK[match[0]], text)


def name_key(text: str) -> str:
    """What two spellings of a compound's name share. "Phenyl acetate" needs its space."""
    return spelled_out(plain(text).casefold()).replace("] [", "][")


@lru_cache(maxsize=20_000)
def ion_name_key(name: str) -> str:
    """What two spellings of an ion's plain name share."""
    key = spelled_out(name.casefold())
    for pattern, replacement in _SAME_IN_NAMES:
        key = pattern.sub(replacement, key)  # type: ignore[call-overload]
    return key


def code_key(code: str) -> str:
    """What two spellings of a plain abbreviation share."""
    return code.casefold().translate(_CODE_NOISE)


def closing_index(text: str, start: int) -> int | None:
    """Where the bracket that opens at `start` closes; brackets of all kinds count alike."""
    depth = 0
    for index in range(start, len(text)):
        depth += (text[index] in "([{") - (text[index] in ")]}")
        if depth <= 0:
            return index if index > start else None
    return None


def unwrapped(text: str) -> str:
    """The text without brackets that enclose all of it."""
    for _ in range(3):
        if closing_index(text, 0) == len(text) - 1:
            text = text[1:-1].strip()
    return text


def quoted(text: str) -> str:
    """The text for a message, cut short if it is long."""
    return repr(text if len(text) <= 200 else text[:200] + "...")
