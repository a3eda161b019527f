import json

import pytest

from ildb.read.archives import in_memory
from ildb.read.inputs import read_document


@pytest.fixture(scope="session")
def reply():
    """Builds an ILThermo reply with invented numbers."""

    def build(dhead=None, data=None, names=("1,3-dimethylimidazolium chloride",), **fields):
        return {
            "title": "Volumetric properties: Specific density",
            "ref": {"full": "Lab A; Lab B (2020) J. Test Data 1(2), 3-4.", "title": "A test"},
            "components": [{"name": name} for name in names],
            "phases": ["Liquid"],
            "constr": [],
            "solvent": None,
            "footer": "",
            "expmeth": "Pycnometric method",
            "dhead": dhead
            or [["Temperature, K", None], ["Specific density, kg/m<SUP>3</SUP>", "Liquid"]],
            "data": data or [[["400"], ["1130.0", "1.5"]]],
        } | fields

    return build


@pytest.fixture(scope="session")
def read():
    """The records of bytes, text or JSON; a table gives the word "table"."""

    def records(content, name="input.json"):
        if not isinstance(content, bytes):
            content = (content if isinstance(content, str) else json.dumps(content)).encode()
        return list(read_document(in_memory(name, content), lambda document: ["table"]))

    return records
