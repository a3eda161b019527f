"""What a header says: "10⁻³ρ/(kg·m⁻³)", "u(η)", "Tm (°C)", "x1", "Density at 25 °C, g/mL"."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from ildb.errors import InputError
from ildb.read.table import vocabulary
from ildb.read.table.vocabulary import AMOUNTS, COMPOUND, MEANINGS, ROLES, STORED_UNITS, key_of
from ildb.units import POWER_OF_TEN, conversion, fits, is_unit, plain, unbracketed

LONGEST_HEADER = 160
_NO_UNIT = "it has no unit"
_WITH_UNITS = frozenset(STORED_UNITS) | {"value"}
# Other short symbols mean too many things to be trusted without a unit that fits.
_SURE_SYMBOLS = frozenset(
    [
        "t",
        "il",
        "tm",
        "mp",
        "nd",
        "ri",
        "tg",
        "x",
        "mw",
        "cp",
        "ρ",
        "η",
        "φ",
        "χ",
        "密度",
        "粘度",
        "黏度",
        "温度",
    ]
)
_GREEK = dict(zip(("rho", "eta", "sigma", "gamma", "kappa", "mu"), "ρησγκμ", strict=True))
_STATE = re.compile(
    r"(?:(?<![^\W_])at[ _]?|@ ?|(?<![^\W_])[tp] ?= ?"
    r"|(?<![\d.^a-z·*-])(?<!\d,)|(?<=[a-z]{2})(?=\d\d))"
    r"(-?\d+(?:[.,]\d+)?)[ _]?"
    r"(?:(K|(?:°|deg) ?[CF]|C)|([kM]Pa|bar|atm)(?![ ·.*]?s\b)|(nm))(?![^\W_]|\^|-\d)",
    re.I,
)
_LEADING_SCALE = re.compile(rf"(?:{POWER_OF_TEN}|(100|1000)(?!\d)) ?[x×*·]?? ?(?=[^\W\d]|\()", re.I)
_TRAILING_SCALE = re.compile(rf" ?[x×*·] ?(?:{POWER_OF_TEN}|(100|1000)(?!\d))", re.I)
_LOGARITHM = re.compile(r"(ln|log_?10|lg|log)(?:[ _]|(?=[(\[ηρσκ]))(.+)", re.I)
_SPREAD = (
    r"(?:(?:standard|expanded|combined|relative|rel\.?|abs\.?|absolute)[ _])*"
    r"(?:uncertaint(?:y|ies)|uncert|unc|error|err|std[. _]*(?:dev|err)?|st\.?dev|s\.?d|"
    r"standard[ _]deviation|±|\+/-)\.?"
)
_UNCERTAINTY = (
    re.compile(r"(?:u[_ ]?[cr]?|s|σ) ?\((?P<of>[^()]+)\)(?P<unit>.*)", re.I),
    re.compile(rf"{_SPREAD}(?:[ _](?:of|in))?(?:[ _]|(?=[(/\[,%])|$|(?<=±))(?P<rest>.*)", re.I),
    re.compile(rf"(?P<of>.+?)[ _,]+{_SPREAD}(?P<unit>(?:[ _(/\[,].*)?)", re.I),
    re.compile(r"ur?_(?P<rest>.+)", re.I),
)
_PERCENT = re.compile(
    r"(?P<before>.*?)[ _(\[/,]*(?<![^\W_])"
    r"(?:(?P<a>wt|weight|mass|mole?|vol)[-. _]*(?:%|pct|percent)"
    r"|% ?\(?(?P<b>w/w|wt|mol|v/v))[)\]]?[ _]*(?P<after>.*)",
    re.I,
)
_PERCENT_BASES = {"mol": "mole_fraction", "vol": "volume_fraction", "v/v": "volume_fraction"}


@dataclass(frozen=True)
class Heading:
    """The meaning of a column: a property, or one of the roles of the vocabulary."""

    meaning: str = "unknown"
    unit: str | None = None
    choices: tuple[str, ...] = ()  # what it may mean; the unit decides
    slot: int | None = None  # the number of the component that it is about
    of: str | None = None  # the compound, or for an uncertainty the quantity, that it is about
    power: int = 0  # the cell is the quantity times ten to this
    log_base: float | None = None
    coverage_factor: float | None = None
    facts: tuple[tuple["Heading", str], ...] = ()  # "at 25 °C"
    is_tentative: bool = False  # a bare letter, which is often something else
    problem: str | None = None  # why it cannot be used; for an ignored column, why it is

    @property
    def is_property(self) -> bool:
        return self.meaning not in ROLES

    @property
    def is_known(self) -> bool:
        return self.meaning not in ("unknown", "ignore") and not self.is_tentative

    @property
    def lacks_unit(self) -> bool:
        return self.problem == _NO_UNIT

    @property
    def cell_unit(self) -> str:
        unit = self.unit or "1"
        return f"10^{-self.power} {unit}" if self.power else unit

    def with_unit(self, unit: str | None) -> "Heading":
        """The heading with a unit, and with the meaning that this unit selects."""
        choices = self.choices or (self.meaning,)
        settled = replace(self, unit=unit, choices=choices, problem=None)
        targets = {choice: STORED_UNITS.get(choice) for choice in choices}
        if self.meaning in ("unknown", "ignore"):
            return replace(self, unit=unit)
        for choice, target in targets.items():
            if target is None or fits(unit or "1", target):
                is_tentative = self.is_tentative and not unit
                return replace(settled, meaning=choice, is_tentative=is_tentative)
        if not unit:
            return replace(settled, problem=_NO_UNIT)
        try:
            conversion(unit, STORED_UNITS[choices[0]])
        except InputError as error:
            settled = replace(settled, problem=str(error))
        return settled


Fact = tuple[Heading, str]  # what a column would hold in every row


@lru_cache(maxsize=8192)
def parse_heading(header: str) -> Heading:
    if len(header) > LONGEST_HEADER:
        return Heading()
    if re.search(r"<sup>\*</sup>", header, re.I):
        cause = "NIST marks with * a difference from, or a ratio to, a reference value"
        return Heading("ignore", problem=cause)
    text = _without_markup(header)
    if vocabulary.NOT_MEASURED.search(text):
        return Heading("ignore", problem="calculated, not measured")
    heading = _quantity(text)
    if not heading.is_known or heading.problem or heading.of:
        rest, facts = without_states(text)
        if facts and (stated := _quantity(rest)).meaning != "unknown":
            heading = replace(stated, facts=facts)
    if heading.meaning == "unknown" or (heading.is_property and (heading.of or heading.problem)):
        if vocabulary.QUOTED.search(text):
            return Heading("ignore", problem="quoted from the literature")
        if vocabulary.DERIVED.search(text):
            return Heading("ignore", problem="derived, not measured")
    return heading


def without_states(text: str) -> tuple[str, tuple[Fact, ...]]:
    """A text without its "at 25 °C" and "p = 0.1 MPa", and those as facts."""
    facts = []
    for match in _STATE.finditer(text):
        meaning = "temperature" if match[2] else "pressure" if match[3] else "wavelength"
        facts.append((Heading(meaning).with_unit(match[2] or match[3] or match[4]), match[1]))
    if len({heading.meaning for heading, _ in facts}) < len(facts):
        return text, ()
    rest = re.sub(r"\b(at|and) +(?=\0)", "", _STATE.sub("\0", text), flags=re.I)
    return _tidy(rest.replace("\0", " ")), tuple(facts)


def trailing_unit(header: str) -> str | None:
    """The unit at the end of a header whose other words are unknown."""
    text = without_states(_without_markup(header))[0]
    units = (unit for _, unit in reversed(list(_cuts(text, "([/,"))) if unit and is_unit(unit))
    return next(units, None)


def _without_markup(header: str) -> str:
    text = plain(header).lstrip("#").replace("_{", "{")
    text = re.sub(r"\\(rho|eta|sigma|gamma|kappa|mu)(?![a-z])", lambda m: _GREEK[m[1]], text)
    text = re.sub(r"\\(mathrm|text|rm)|\$", "", text).replace("\\cdot", "·").replace("\\,", " ")
    text = re.sub(r"\^\{?[a-d](,[a-d])*\}?(?![a-z])|[*†‡]+$|:$", "", text)
    return _tidy(text.replace("{", "").replace("}", "") if "$" in header else text)


def _tidy(text: str) -> str:
    text = re.sub(r"[,; ]+(?=[)\]])|(?<=[(\[])[,; ]+", "", text)
    return " ".join(re.sub(r"\(\)|\[\]", " ", text).split()).strip(" ,;_^")


def _quantity(text: str) -> Heading:
    text = re.sub(r"^((?i:temp|temperature))([CK])$", r"\1 \2", text)
    text = re.sub(r"(?<=[a-z]{4}) ?- ?(?=[a-zA-Z°])", " ", text)
    exact = _named(text)
    if exact.is_known and not (exact.of or exact.problem or "(" in text):
        return exact
    if uncertainty := _uncertainty(text):
        return uncertainty
    if (bare := _tidy(vocabulary.MEASURED.sub(" ", text))) != text:
        if not bare or (is_unit(unbracketed(bare.lstrip("/ "))) and len(bare) > 2):
            return Heading("value", unit=unbracketed(bare.lstrip("/ ")) or None)
        text = bare
    if sodium := re.fullmatch(r"n[ _^]?(?:d[ _^]?(\d\d)|(\d\d)[ _/]?d)", text, re.I):
        fact = Heading("temperature", "°C"), sodium[1] or sodium[2]
        return Heading("refractive_index", facts=(fact,))
    if logarithm := _LOGARITHM.fullmatch(text):
        return _logarithm(logarithm[1].lower(), unbracketed(logarithm[2]))
    return _percentage(text) or _scaled(text)


def _logarithm(name: str, argument: str) -> Heading:
    inner = _scaled(argument)
    if not inner.is_property or inner.of:
        return Heading()
    if name == "log":
        problem = "the base of its logarithm is not stated"
        return replace(inner, choices=inner.choices[:1], log_base=math.nan, problem=problem)
    return replace(inner, log_base=math.e if name == "ln" else 10.0)


def _scaled(text: str) -> Heading:
    """By the rules of quantity calculus, a factor beside the symbol multiplies the quantity."""
    match = _LEADING_SCALE.match(text) or _TRAILING_SCALE.search(text)
    before = text[: match.start()] if match else ""
    if match is None or re.search(r"/|[(\[][^)\]]*$|,$", before):  # there it is part of the unit
        return _named(text)
    power = len(match[5]) - 1 if match[5] else int(next(filter(None, match.groups())))
    rest = f"{before} {text[match.end() :]}".strip()
    heading = _named(re.sub(r"^[x×*·] ?(?=[^\W\d]{1}(?![A-Z]))(?![_(])", "", rest))
    heading = heading if heading.is_known else _named(rest)
    return replace(heading, power=power) if heading.meaning in STORED_UNITS else Heading()


def _cuts(text: str, marks: str) -> Iterator[tuple[str, str]]:
    """Each way to part a text into a name and a unit, the longest name first."""
    yield text, ""
    for index in range(len(text) - 1, 0, -1):
        is_inside = len(re.findall(r"[(\[]", text[:index])) > len(
            re.findall(r"[)\]]", text[:index])
        )
        if text[index] in marks and not is_inside:
            unit = re.sub(r"^[ /,_:;]*((?i:in)[ _])?", "", text[index:])
            yield text[:index].strip(" ,/_"), unbracketed(unit)


def _named(text: str) -> Heading:
    """A name and a unit. A unit that fits wins over a longer name."""
    doubtful = []
    for name, unit in _cuts(text, "([/, _°"):
        heading = _name(name)
        if heading.meaning == "unknown" or (unit and heading.meaning not in _WITH_UNITS):
            continue
        heading = heading.with_unit(unit or None)
        if not heading.problem and not heading.of:
            return heading
        is_set_off = bool(re.match(r" ?[(\[/,]", text[len(name) :]))
        if not unit or is_unit(unit) or (is_set_off and not heading.is_tentative):
            doubtful.append(heading)
    doubtful.sort(key=lambda heading: (bool(heading.problem), bool(heading.of), not heading.unit))
    if not doubtful or (doubtful[0].is_tentative and doubtful[0].unit and doubtful[0].problem):
        is_pressure = doubtful and "pressure" in doubtful[0].choices
        return replace(doubtful[0], is_tentative=False) if is_pressure else Heading()
    return doubtful[0]


def _name(name: str) -> Heading:
    key = key_of(name)
    if re.search("[%=<>]", name) or (len(key) <= 3 and "/" in name):
        return Heading()
    if choices := MEANINGS.get(key):
        slot = vocabulary.SOLVENT_SLOT if choices == ("solvent",) else None
        choices = ("liquid",) if slot else choices
        is_tentative = len(key) <= 2 and key not in _SURE_SYMBOLS
        return Heading(choices[0], choices=choices, slot=slot, is_tentative=is_tentative)
    if numbered := re.fullmatch(r"(.+?)([123])|(component|compound)([abc])", key):
        base = _name(numbered[1] or numbered[3])
        choices = tuple(c for c in base.choices if c in COMPOUND or c in AMOUNTS)
        if choices and not base.of:
            slot = int(numbered[2] or "abc".index(numbered[4]) + 1)
            return Heading(choices[0], choices=choices, slot=slot)
    return _two_words(name) or _about(name) or Heading()


def _two_words(name: str) -> Heading | None:
    """A name with its symbol ("Density, ρ"), or with whose it is ("IL name", "solvent SMILES")."""
    for first, second in _cuts(name, " ,_(-"):
        if not second or (key_of(first) not in MEANINGS and not re.search("[123]$", first)):
            continue
        left, right = _name(first), _name(second)
        if left.of or right.of or (len(key_of(first)) <= 2 and left.meaning != "liquid"):
            continue
        if shared := tuple(choice for choice in left.choices if choice in right.choices):
            return Heading(shared[0], choices=shared, slot=left.slot or right.slot)
        if left.meaning == "liquid" and (right.is_property or right.meaning in COMPOUND):
            return replace(right, slot=left.slot or right.slot)
    return None


def _about(name: str) -> Heading | None:
    """A quantity of a named compound: "x(water)", "Density of [C4mim][BF4]", "xIL"."""
    pairs = [(first, second) for first, second in _cuts(name, " _(,") if second]
    pairs += [(second, first) for first, second in reversed(pairs) if len(second) > 2]
    if joined := re.fullmatch(r"([xw])(il|h2o|water|w)", name, re.I):
        pairs.append((joined[1], joined[2] if len(joined[2]) > 1 else "water"))
    for quantity, compound in pairs:
        choices = tuple(
            choice
            for choice in MEANINGS.get(key_of(quantity), ())
            if choice in AMOUNTS
            or (choice in vocabulary.UNITS and not _name(quantity).is_tentative)
        )
        compound = re.sub(r"^(of|for)[ _]", "", compound, flags=re.I)
        if choices and compound and not (is_unit(compound) and key_of(compound) != "h2o"):
            is_tentative = len(quantity) == 1 and quantity.lower() in "bcm"
            return Heading(choices[0], choices=choices, of=compound, is_tentative=is_tentative)
    return None


def _percentage(text: str) -> Heading | None:
    """ "wt% water", "IL (mol %)", "w1/wt%"."""
    match = _PERCENT.fullmatch(text)
    if not match:
        return None
    basis = _PERCENT_BASES.get((match["a"] or match["b"]).lower()[:3], "mass_fraction")
    subject = unbracketed(re.sub(r"^of ", "", match["before"] or match["after"], flags=re.I))
    named = _name(subject)
    if named.meaning == "purity" or (key_of(subject).endswith("content") and named.is_known):
        return replace(named, unit="%") if named.meaning == "purity" or "mass" in basis else None
    if subject in ("1", "2", "3") or set(named.choices) & set(AMOUNTS) or named.slot:
        return Heading(
            basis,
            "%",
            slot=named.slot or (int(subject) if subject.isdigit() else None),
            of=named.of,
        )
    return Heading(basis, "%", of=re.sub(r"[ _]content$", "", subject, flags=re.I) or None)


def _uncertainty(text: str) -> Heading | None:
    stated = re.search(r"[(,; ]*\bk ?= ?([1-3](?:\.\d+)?)\)?", text, re.I)
    bare = _tidy(text.replace(stated[0], " ")) if stated else text
    match = next(filter(None, (form.fullmatch(bare) for form in _UNCERTAINTY)), None)
    if not match:
        return None
    parts = match.groupdict()
    about = parts.get("of") or parts.get("rest") or ""
    unit = unbracketed((parts.get("unit") or "").lstrip(" /,_")) or None
    is_symbolic = match.re in (_UNCERTAINTY[0], _UNCERTAINTY[3])
    if (
        is_symbolic
        and not unit
        and (fits(about, "m/s") or fits(about, "N/m") or fits(about, "S/m"))
    ):
        return None  # "u (m/s)" and "σ (mN/m)" are properties
    if not is_symbolic and parts.get("rest") and is_unit(unbracketed(about.lstrip("/,_ "))):
        unit, about = unbracketed(about.lstrip("/,_ ")), ""
    subject = _scaled(unbracketed(about))
    if about and (subject.meaning == "unknown" or subject.of):
        return None
    is_relative = re.search(r"^u_?r(?![a-z])|\brel", bare, re.I)
    is_standard = re.match(r"u_?[cr]? ?\(", bare) or re.search(r"standard.unc", bare, re.I)
    return Heading(
        "uncertainty",
        unit or subject.unit or ("1" if is_relative else None),
        choices=subject.choices if about else (),
        coverage_factor=float(stated[1]) if stated else 1.0 if is_standard else None,
    )
