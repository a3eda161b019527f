"""The folder of immutable Parquet files and the manifest that names them."""
