import pytest

import ildb

MEASURED = """liquid,source,T/K,density/(kg/m3)
[C4mim][PF6],Lab A,293.15,1371.2
[C4mim][PF6],Lab A,303.15,1362.8
[C4mim][PF6],Lab A,313.15,1354.4
our sample 7,Lab A,293.15,1105.0
our sample 7,Lab A,303.15,1099.0
"""


@pytest.fixture(scope="module")
def measured(tmp_path_factory):
    """A curated database with the densities of one known and one unresolved liquid."""
    folder = tmp_path_factory.mktemp("measured")
    (folder / "lab.csv").write_text(MEASURED)
    with ildb.open(folder / "db") as database:
        database.init(empty=True)
        database.ingest(folder / "lab.csv")
        database.curate()
        yield database
