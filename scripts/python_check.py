"""Importing this stops an unsupported Python with the remedy. It must parse on any Python, 2.7 included."""

import sys

SUPPORTED = ((3, 11), (3, 12), (3, 13))

if sys.version_info[:2] not in SUPPORTED:
    if sys.platform == "win32":
        install, python = "winget install Python.Python.3.13", "py -3.13"
    elif sys.platform == "darwin":
        install, python = "brew install python@3.13", "python3.13"
    else:
        install, python = "pyenv install 3.13", "PYENV_VERSION=3.13 pyenv exec python"
    lines = [
        "LPL needs Python 3.11, 3.12 or 3.13, and this is Python " + sys.version.split()[0] + ".",
        "Get Python 3.13 from https://www.python.org/downloads/ or with:",
        "    " + install,
        "Then start LPL with it:",
        "    " + python + ' "' + sys.argv[0] + '"',
    ]
    sys.exit("\n".join(lines))
