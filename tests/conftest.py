import matplotlib
import pytest

import coursekit as ck

matplotlib.use("Agg")


@pytest.fixture(scope="session")
def ledger():
    return ck.ledger()
