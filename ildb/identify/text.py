"""Typography that carries no chemistry."""

import html
import re
import unicodedata

MAX_LENGTH = 2000  # characters in a name or a structure; the longest real ones have about 400

_TAGS = re.compile(r"</?(?:su[bp]|i|b|em)>", re.IGNORECASE)
_LOOKALIKES = str.maketrans(
    dict.fromkeys("‐‑‒–—−", "-")
    | dict.fromkeys("′’‘`", "'")
    | dict.fromkeys("\u00ad\u200b\ufeff", "")
)


def plain(text: str) -> str:
    """The text without markup, subscripts, typographic dashes and stray spaces."""
    unmarked = _TAGS.sub("", html.unescape(text[: MAX_LENGTH + 1]))
    return " ".join(unicodedata.normalize("NFKC", unmarked).translate(_LOOKALIKES).split())


def name_key(text: str) -> str:
    """What two spellings of one name share: case and spacing are dropped."""
    return plain(text).casefold().replace(" ", "")


def quoted(text: str) -> str:
    """The text for a message, cut short if it is long."""
    return repr(text if len(text) <= 200 else text[:200] + "...")
