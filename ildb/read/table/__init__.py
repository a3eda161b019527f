"""Tables as people save them: delimited text, workbooks, Parquet files and data frames."""
