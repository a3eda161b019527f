"""DuckDB over the store: views, macros and functions, each created when a query names it."""
