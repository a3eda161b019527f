"""The errors that ildb raises on purpose. Each message is complete enough to show as it is."""


class IldbError(Exception):
    """Something that the user can put right."""


class InputError(IldbError):
    """A file, option or value cannot be used."""


class UnknownLiquidError(InputError):
    """A name or structure does not identify a compound."""


class StoreError(IldbError):
    """A database cannot be opened, locked or written."""


class QueryError(IldbError):
    """DuckDB refused a query; the message is DuckDB's."""


class IldbWarning(UserWarning):
    """A result stands, but with a caveat that the user should see."""
