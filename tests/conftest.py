import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def public_data():
    """The folder of public data sets, which are not ours to ship."""
    folder = os.environ.get("ILDB_TEST_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("ILDB_TEST_DATA does not name the public data")
    return Path(folder)
