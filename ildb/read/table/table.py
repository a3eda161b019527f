"""One table of a sheet: binding its columns to what its titles and sections state."""

import re
from collections.abc import Iterator
from itertools import chain, islice

from ildb.errors import InputError
from ildb.properties import STATE_PROPERTIES
from ildb.read.table import statements, vocabulary
from ildb.read.table.cells import is_missing, unit_in
from ildb.read.table.columns import Column, read_columns
from ildb.read.table.continuation import Continuation
from ildb.read.table.headings import Fact, Heading, parse_heading
from ildb.read.table.layout import Block, as_sentence, filled, has_number
from ildb.read.table.meanings import parse_constant
from ildb.read.table.review import is_value, panels, review
from ildb.read.table.series import Reader, Series
from ildb.read.table.sheet import Row
from ildb.read.table.statements import fact_key, label_facts
from ildb.read.table.values import CellError, link_uncertainties
from ildb.read.table.vocabulary import AMOUNTS, NAMING, STATES
from ildb.records import Reject

_SAMPLE_ROWS = 500
_MOST_NOTES = 12
_Facts = dict[tuple[str, int | str | None], Fact]


class Table:
    def __init__(self, block: Block, reader: Reader, earlier: "Table | None") -> None:
        self._reader = reader
        self.header = [cells for _, cells in block.header]
        self.row = block.header[0][0]
        head = list(islice(block.body, _SAMPLE_ROWS))
        self._rows = chain(head, block.body)
        data = [row for row in head if _is_data(row[1])]
        self.has_data = bool(data)
        self.titles = [as_sentence(cells) for _, cells in block.titles]
        last = data[-1][0] if data and len(head) < _SAMPLE_ROWS else float("inf")
        self._footnotes = [as_sentence(cells) for number, cells in head if number > last]
        axis = next(filter(None, map(statements.axis_in, reversed(self.titles))), None)
        sample = [cells for _, cells in data]
        self.columns = read_columns(self.header, sample, reader.options, reader.recognises, axis)
        review(self.columns, reader.recognises)
        self._constants = [parse_constant(*item) for item in reader.options.constants.items()]
        self._name_values()
        self._panels = panels(self.columns)
        self._spreads = [link_uncertainties(panel) for panel in self._panels]
        self._continuations = [Continuation(panel) for panel in self._panels]
        self._sections: list[_Facts] = [{} for _ in self.columns]
        self._stated = self._title_facts(earlier)
        self._doubt: str | None = None  # why the rows of the current section cannot be read
        self._series: list[Series] | None = None
        self._refusals: set[Reject] = set()
        self.taken: dict[str, None] = {}  # what was taken from titles and notes, for the summary

    @property
    def has_values(self) -> bool:
        return any(map(is_value, self.columns))

    def skip(self) -> None:
        for _ in self._rows:
            pass

    def rejects(self) -> Iterator[Reject]:
        """Read the rows into the collector."""
        sheet, skipped = self._reader.sheet, self._reader.skipped
        width, header_width = len(self.columns), max(map(len, self.header))
        is_ragged = sheet.name is None  # in a workbook, a cell cannot slip into another column
        first_value = next(column.index for column in self.columns if is_value(column))
        previous = None
        for number, cells in self._rows:
            if previous is not None and number > previous + 1:
                skipped["empty row"] += max(0, number - previous - 1)
            previous = number
            row = cells if len(cells) == width else (cells + [""] * width)[:width]
            first = cells[0] or filled(cells)[0]
            if not row[first_value][-1:].isdigit() or row.count("") >= width - 1 or first[0] == "#":
                if self._is_note(cells, row):
                    continue
            if len(first) < 20 and vocabulary.SUMMARY.fullmatch(first):
                skipped["summary row"] += 1
                continue
            if self._series is None:
                self._series = []
                yield from self._bind()
            errors: list[InputError] = []
            if len(cells) != header_width and (
                not sheet.is_aligned or (is_ragged and any(cells[header_width:]))
            ):
                errors.append(
                    InputError(f"it has {len(cells)} cells, and the header {header_width}")
                )
            elif self._doubt:
                errors.append(InputError(self._doubt))
            else:
                for continuation in self._continuations:
                    if continuation.fill(row):
                        skipped["continued"] += 1
                for series in self._series:
                    errors.extend(series.read(number, row))
                self._reader.collector.count_row()
            if errors and self._series:
                yield from dict.fromkeys(self._reject((number, cells), error) for error in errors)

    def _reject(self, row: Row, error: InputError) -> Reject:
        sheet = self._reader.sheet
        column = error.column if isinstance(error, CellError) else None
        place = sheet.place(row[0])
        if column and column.index < len(self.columns):
            place = f"{place}, {'row' if sheet.original_rows else 'column'} {column.header!r}"
        return Reject(sheet.file, place, str(error), " | ".join(row[1]))

    def _name_values(self) -> None:
        """Give columns headed only by a liquid or a condition the property that a title names."""
        meanings = [h.meaning for h in (*(c.heading for c in self.columns), *dict(self._constants))]
        if "property" in meanings:
            return
        titles = (*self.titles, *self._footnotes, self._reader.sheet.name or "")
        unnamed = [c for c in self.columns if c.meaning == "value" and not c.heading.problem]
        quantity = statements.title_quantity(titles) if unnamed else None
        for column in unnamed:
            if quantity:
                column.heading = quantity.with_unit(column.heading.unit or quantity.unit)
            elif any(other.heading.is_property for other in self.columns):
                column.heading = Heading()
            else:
                option = column.option(f"PROPERTY {column.heading.unit or 'UNIT'}")
                column.doubt(
                    f"nothing says which property it holds; name it with {option}, "
                    "or for all such columns as with --set 'property=density kg/m3'"
                )

    def _title_facts(self, earlier: "Table | None") -> _Facts:
        facts: _Facts = {}
        if earlier and earlier.header == self.header:
            if not any(re.match(r"tab(le|\.)", title, re.I) for title in self.titles):
                facts = {key: fact for key, fact in earlier._stated.items() if key[0] in STATES}
        name = self._reader.sheet.name or ""
        has_liquid = any(
            heading.meaning in NAMING
            for heading in (*(column.heading for column in self.columns), *dict(self._constants))
        )
        is_mixture = any(column.meaning in AMOUNTS for column in self.columns)
        for texts in ([name], self._footnotes, self.titles):
            found: dict[object, set[Fact]] = {}
            for text in texts[-_MOST_NOTES:]:
                wants_liquid = (is_mixture or not has_liquid) and texts is not self._footnotes
                for fact in self._facts_in(text, wants_liquid):
                    found.setdefault(fact_key(fact[0]), set()).add(fact)
                    facts[fact_key(fact[0])] = fact
            if texts is self._footnotes:  # two notes that differ are each about some rows only
                facts = {key: fact for key, fact in facts.items() if len(found.get(key, ())) < 2}
        return facts

    def _facts_in(self, text: str, wants_liquid: bool) -> list[Fact]:
        recognises = self._reader.recognises
        if wants_liquid:
            liquids = label_facts(text, recognises) or statements.title_liquids(text, recognises)
        else:
            labelled = label_facts(text, lambda _: False)
            liquids = [fact for fact in labelled if fact[0].meaning not in NAMING]
        return [*statements.title_states(text), *statements.title_uncertainties(text), *liquids]

    def _is_note(self, cells: list[str], row: list[str]) -> bool:
        """Whether a row holds no data; if it opens a section, the rows below take on its facts."""
        texts = {index: cell for index, cell in enumerate(cells) if cell}
        recognises = self._reader.recognises
        sentence = as_sentence(cells)
        naming = [c for c in self.columns if c.meaning in NAMING]
        is_named = {column.index for column in naming} >= set(texts)
        if is_named and (len(texts) > 1 or statements.names_a_liquid(sentence, recognises)):
            for continuation in self._continuations:
                continuation.restart(row)
            return True
        is_statement = len(texts) > 1 and parse_heading(filled(cells)[0].rstrip(":= ")).is_known
        is_statement = is_statement and all(c.meaning != "property" for c in self.columns)
        facts = (
            {} if has_number(cells) else {i: label_facts(t, recognises) for i, t in texts.items()}
        )
        is_quantity = any(
            is_value(c) and unit_in(row[c.index]) and c.heading.unit for c in self.columns
        )
        if len(texts) > 1 and facts and all(facts.values()) and not (naming and is_quantity):
            self._open_section(facts)
        elif sentence.startswith("#") or is_statement or not _is_data(cells, self.columns):
            self._read_note(sentence, bool(naming))
        else:
            return False
        self._reader.skipped["title or note row"] += 1
        return True

    def _read_note(self, text: str, has_naming: bool) -> None:
        facts = self._facts_in(text, wants_liquid=not has_naming)
        if facts:
            self._open_section({0: facts})
        elif not text.startswith("#") and not all(map(is_missing, text.split())):
            # It may head a section of another liquid, or another state, in words that are unknown.
            for continuation in self._continuations:
                continuation.restart([])
            is_sectioned = any(self._sections) or (not has_naming and self._series is not None)
            if is_sectioned and not any(
                heading.meaning in NAMING for heading, _ in self._constants
            ):
                self._doubt = f"it is under {text[:80]!r}, which names no known liquid or condition"
        if vocabulary.NOT_MEASURED.match(text):
            self._doubt = f"it is under {text[:80]!r}, and so not measured"
        elif vocabulary.MEASURED.match(text):
            self._doubt = None

    def _open_section(self, facts: dict[int, list[Fact]]) -> None:
        """A fact holds from its cell to the right; the first of its kind holds to the left too."""
        seen = set()
        for start, found in facts.items():
            if any(heading.meaning == "liquid" for heading, _ in found) and not seen:
                self._stated = {k: fact for k, fact in self._stated.items() if k[0] != "liquid"}
                for section in self._sections:
                    for key in [key for key in section if key[0] == "liquid"]:
                        del section[key]
            for fact in found:
                key = fact_key(fact[0])
                for section in self._sections[start if key in seen else 0 :]:
                    section[key] = fact
                seen.add(key)
        self._series, self._doubt = None, None

    def _bind(self) -> Iterator[Reject]:
        """Make the series of the current section, and say once why a column has none."""
        for panel, spreads in zip(self._panels, self._spreads, strict=True):
            groups: dict[tuple[Fact, ...], list[Column]] = {}
            for column in filter(is_value, panel):
                groups.setdefault(self._facts_of(column, panel), []).append(column)
            for facts, columns in groups.items():
                for reject in self._add_series(panel, spreads, facts, columns):
                    if reject not in self._refusals:
                        self._refusals.add(reject)
                        yield reject

    def _facts_of(self, column: Column, panel: list[Column]) -> tuple[Fact, ...]:
        """The constants of a value column. The nearer statement wins."""
        given = {fact_key(other.heading) for other in panel if other.meaning != "uncertainty"}
        outer = self._stated | {fact_key(fact[0]): fact for fact in self._constants}
        facts = {key: fact for key, fact in outer.items() if key not in given}
        for key, (heading, text) in facts.items():
            if self._stated.get(key) == (heading, text):
                self.taken[f"{heading.meaning} = {text} {heading.unit or ''}".strip()] = None
        facts |= {fact_key(fact[0]): fact for fact in column.facts}
        section = self._sections[column.index]
        return tuple((facts | {k: fact for k, fact in section.items() if k not in given}).values())

    def _add_series(
        self,
        panel: list[Column],
        spreads: dict[int, Column],
        facts: tuple[Fact, ...],
        columns: list[Column],
    ) -> Iterator[Reject]:
        sheet = self._reader.sheet
        context = []
        for index, (heading, text) in enumerate(facts, len(self.columns)):
            name = heading.meaning.replace("_", " ")
            mark = "," if "," in text else "."
            context.append(Column(index, name, heading, [text], mark=mark, handle=name))
        stated = {fact_key(heading) for heading, _ in facts}
        context += [
            column
            for column in panel
            if not is_value(column) and column.meaning not in ("ignore", "unknown", "uncertainty")
            if fact_key(column.heading) not in stated
        ]
        meanings = {column.meaning for column in context}
        blocking = [c for c in context if c.heading.problem and c.meaning in (*STATES, *AMOUNTS)]
        has_unit_column = "unit" in meanings and sum(map(is_value, panel)) == 1
        faulty = [
            c for c in columns if c.heading.problem and not (has_unit_column and not c.heading.unit)
        ]
        for column in blocking + faulty:
            place = ", ".join(filter(None, (sheet.place(), f"column {column.header!r}")))
            yield Reject(sheet.file, place, explained(column))
        usable = [column for column in columns if column not in faulty]
        if "temperature" not in meanings:
            for column in [c for c in usable if c.meaning in STATE_PROPERTIES]:
                if not any(re.search(r"\d ?(K|°C)\b", cell) for cell in column.cells):
                    usable.remove(column)
                    yield Reject(
                        sheet.file,
                        ", ".join(filter(None, (sheet.place(), f"column {column.header!r}"))),
                        "no temperature is given; give it, as with --set 'temperature=25 degC', "
                        "or name its column with --column 'HEADER=temperature K'",
                    )
        if blocking or not usable or self._series is None:
            return
        notes = (
            self._reader.options.note,
            *self.titles[-_MOST_NOTES:],
            *self._footnotes[:_MOST_NOTES],
        )
        values = [(column, spreads.get(column.index)) for column in usable]
        try:
            constants = [text for _, text in facts]
            note = "\n".join(filter(None, notes)) or None
            self._series.append(Series(self._reader, values, context, constants, note))
        except InputError as error:
            yield Reject(sheet.file, sheet.place(), str(error))


def explained(column: Column) -> str:
    """The problem of a column, with the option that settles it."""
    problem = column.heading.problem or ""
    if " --" in problem:
        return problem
    if "stands for" in problem:
        return f"{problem}; say so, as with {column.option('density kg/m3 at 298.15 K')}"
    option = column.option("UNIT", "--unit")
    return f"{problem}; give the unit of its cells with {option}, or use {column.option('ignore')}"


def _is_data(cells: list[str], columns: list[Column] | None = None) -> bool:
    """Whether a row is one of data, be its values numbers or words."""
    texts = filled(cells)
    if has_number(texts):
        return len(texts) > 1 or is_number_alone(texts[0])
    if columns is None:
        return len(texts) > 1 and any(map(unit_in, texts[1:]))
    values = [c.index for c in columns if is_value(c) and c.index < len(cells) and cells[c.index]]
    is_note = texts[0].endswith(":") or len(texts[0]) == 1 or re.match(r"(?i)notes?\b", texts[0])
    return len(texts) > 1 and bool(values) and not is_note


def is_number_alone(text: str) -> bool:
    return "(" not in text and "[" not in text
