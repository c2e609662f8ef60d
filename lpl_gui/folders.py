"""Where LPL keeps its own files. The environment variable LPL_HOME puts them all under one folder."""

import os
from pathlib import Path

import platformdirs


def cache_folder() -> Path:
    home = os.environ.get("LPL_HOME")
    return Path(home, "cache") if home else platformdirs.user_cache_path("LPL", appauthor=False)


def state_folder() -> Path:
    """Preferences, logs and the working copies of the demos."""
    home = os.environ.get("LPL_HOME")
    return Path(home, "state") if home else platformdirs.user_data_path("LPL", appauthor=False)
