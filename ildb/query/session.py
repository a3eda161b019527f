"""An in-memory DuckDB over one state of the store."""

import hashlib
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import duckdb

from ildb.errors import QueryError, StoreError
from ildb.query.cache import Cache
from ildb.query.definitions import Definition, names_in
from ildb.store import tables
from ildb.store.folder import Store
from ildb.version import __version__

Params = Mapping[str, object] | Sequence[object] | None

# Queries that look at the catalog, or name a table in a string, need all of it.
_INTROSPECTION = re.compile(
    r"^\s*(show\s+(all|tables)|pragma\s+show)|information_schema|sqlite_master"
    r"|\b(duckdb_(tables|views|columns|functions)|query_table|query\s*\(|(pragma_)?table_info)",
    re.IGNORECASE | re.MULTILINE,
)
_LASTING = re.compile(r"\bcreate\b[\w\s]*?\b(view|macro|function)\b", re.IGNORECASE)
_MISSING = re.compile(r'with name "?(\w+)"? does not exist')


class Session:
    """Creates each definition when a query first names it, so a query pays for what it uses."""

    def __init__(self, store: Store, definitions: Callable[[], Iterable[Definition]]) -> None:
        self.store = store
        self.cache = Cache(store.folder)
        self.connection = tables.connect()
        self._list_definitions = definitions
        self.definitions = {definition.name: definition for definition in definitions()}
        self._keys: dict[str, str | None] = {}  # the content of each definition, by name
        self._created: dict[str, Definition] = {}
        # The statistics, for `relation.aggregate(...)`, and what the user's own views name.
        self._users_needs = {"mpd", "ard", "rmsd", "max_deviation", "r2", "mae", "share_within"}

    def sql(self, query: str, params: Params = None) -> duckdb.DuckDBPyRelation:
        """The last statement's result, which is None for one that gives no rows."""
        with self.translating_errors():
            self.require(*names_in(query))
            return self.connection.sql(query, params=params)

    def users_sql(self, query: str, params: Params = None) -> duckdb.DuckDBPyRelation:
        """As `sql`, for a query that may also reach our names without spelling them out."""
        if _LASTING.search(query):
            self._users_needs.update(names_in(query))
        with self.translating_errors():
            self.require(*(self.definitions if _INTROSPECTION.search(query) else self._users_needs))
        return self.sql(query, params)

    def rows(self, query: str, params: Params = None) -> list[dict[str, Any]]:
        relation = self.sql(query, params)
        with self.translating_errors():
            return [dict(zip(relation.columns, row, strict=True)) for row in relation.fetchall()]

    def arrow(self, query: str, params: Params = None) -> Any:
        with self.translating_errors():
            return self.sql(query, params).to_arrow_table()

    def relation_of(self, rows: Any) -> duckdb.DuckDBPyRelation:
        """An Arrow table that was computed in Python, in the form that every query's result has."""
        return self.connection.from_arrow(rows)

    def require(self, *names: str) -> None:
        """Create these definitions, and what they need. Other names are passed over."""
        for definition in self.in_order(names):
            if definition.name not in self._created:
                self._create(definition)

    def move_to(self, store: Store) -> None:
        self.store.close()
        self.store, self.cache = store, Cache(store.folder)

    def refresh(self) -> None:
        """Follow a change of the store's state or of the definitions."""
        self.definitions = {definition.name: definition for definition in self._list_definitions()}
        created, self._created, self._keys = self._created, {}, {}
        for name, definition in created.items():
            if definition.kind == "function":
                self.connection.remove_function(name)
            elif definition.kind == "derived":
                # A relation made earlier must fail rather than mix old rows with new.
                self.connection.execute(f"DROP TABLE IF EXISTS {name}")
        self.require(*(name for name, found in created.items() if found.kind == "stored"))

    def in_order(self, names: Iterable[str], *, through_cache: bool = False) -> list[Definition]:
        """These definitions, each after those it needs; a derived table's only if asked."""
        ordered: list[Definition] = []
        visited: set[str] = set()

        def visit(name: str) -> None:
            if name in self.definitions and name not in visited:
                visited.add(name)
                definition = self.definitions[name]
                if name not in self._created or through_cache:
                    if definition.kind != "derived" or through_cache:
                        for need in _needs(definition):
                            visit(need)
                    ordered.append(definition)

        for name in names:
            visit(name)
        return ordered

    @contextmanager
    def translating_errors(self) -> Iterator[None]:
        """Turn DuckDB's errors into ours. A relation can still fail when its rows are fetched."""
        try:
            yield
        except duckdb.Error as error:
            if any(path in str(error).replace("\\", "/") for path in self.store.manifest.paths()):
                raise StoreError(f"{error}\nRun `ildb check` to find the damage.") from error
            raise QueryError(self._with_suggestions(str(error))) from error

    def _with_suggestions(self, message: str) -> str:
        """DuckDB can suggest only what has been created so far."""
        from difflib import get_close_matches

        missing = _MISSING.search(message)
        public = [name for name, found in self.definitions.items() if found.description]
        close = get_close_matches(missing[1].lower(), public, cutoff=0.7) if missing else []
        if not close:
            return message
        first, _, rest = re.sub(r"\nDid you mean .*", "", message).partition("\n")
        return f"{first}\nDid you mean {' or '.join(close)}?\n{rest}".rstrip()

    def _create(self, definition: Definition) -> None:
        name = definition.name
        if definition.kind == "stored":
            table = name.removeprefix("stored_")
            tables.expose(
                self.connection, self.store.folder, table, self.store.manifest.parts(table)
            )
        elif definition.kind == "view":
            self.connection.execute(f"CREATE OR REPLACE VIEW {name} AS {definition.sql}")
        elif definition.kind == "macro":
            self.connection.execute(definition.sql)
        elif definition.kind == "derived":
            self._derive(definition)
        elif definition.build:
            definition.build(self)
        self._created[name] = definition

    def _derive(self, definition: Definition) -> None:
        name, key = definition.name, self.key(definition.name)
        if key and self.cache.load(self.connection, name, key):
            return
        self.require(*(need for need in _needs(definition) if need != name))
        if definition.build:
            self.connection.register("_derived", definition.build(self))
            self.connection.execute(f"CREATE OR REPLACE TABLE {name} AS FROM _derived")
            self.connection.unregister("_derived")
        else:
            self.connection.execute(f"CREATE OR REPLACE TABLE {name} AS {definition.sql}")
        if key:
            self.cache.save(self.connection, name, key)

    def key(self, name: str) -> str | None:
        """A digest of the data and the code behind a name; None if some of it may not be cached."""
        if name not in self._keys:
            behind = self.in_order([name], through_cache=True)
            stored = [d.name.removeprefix("stored_") for d in behind if d.kind == "stored"]
            texts = [__version__, self.store.manifest.state(stored)]
            texts += [f"{d.sql} {d.version}" for d in behind]
            digest = hashlib.sha256("\n".join(texts).encode()).hexdigest()[:16]
            self._keys[name] = None if any(d.version is None for d in behind) else digest
        return self._keys[name]


def _needs(definition: Definition) -> list[str]:
    return [*definition.needs, *names_in(definition.sql)]
