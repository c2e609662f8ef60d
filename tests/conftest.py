import os
from pathlib import Path

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ["LPL_LANGUAGE"] = "en"

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """The folder of cases and real data that may lie beside the project."""
    if not (SHARED / "cases").is_dir():
        pytest.skip("the shared cases and real data are not beside the project")
    return SHARED


@pytest.fixture(scope="session", autouse=True)
def own_home(tmp_path_factory):
    """Keep the tests out of the user's own cache and preferences."""
    os.environ["LPL_HOME"] = str(tmp_path_factory.mktemp("home"))
