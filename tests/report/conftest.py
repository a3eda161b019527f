import pytest

import ildb

MARKUP = "=1+1 <script>document.title='run'</script> $x_{ \"O'Hara\""
OFFSETS = {"Lab A": 0.0, "Lab B": 0.4, "Lab C": -0.4, "Lab D": 0.2, "Biased lab": 40.0, MARKUP: 0.1}


@pytest.fixture(scope="session")
def markup():
    """The citation of one lab, and the name of one compound."""
    return MARKUP


@pytest.fixture(scope="session")
def labs(_private_folders, tmp_path_factory):
    """Invented densities of [C4mim][BF4]: 1200 kg/m3 at 300 K, plus each lab's offset."""
    import pandas as pd

    t_k = [290.0, 300.0, 310.0, 320.0, 330.0]
    with ildb.open(tmp_path_factory.mktemp("labs") / "db") as db:
        db.init(empty=True)

        def ingest(liquid, citation, offset):
            values = [1200 + offset - 0.7 * (t - 300) for t in t_k]
            table = pd.DataFrame({"liquid": liquid, "T/K": t_k, "density/(kg/m3)": values})
            db.ingest(table, citation=citation)

        for citation, offset in OFFSETS.items():
            ingest("[C4mim][BF4]", citation, offset)
        for liquid, offset in (("[C2mim][BF4]", 80), ("[C6mim][BF4]", -55), ("[C4py][BF4]", 12)):
            ingest(liquid, "Lab A", offset)
        ingest(MARKUP, MARKUP, 0)
        db.curate()
        yield db
