"""Start LPL, setting up its packages first if need be. Given arguments, this is the `lpl` command."""

import os.path
import sys

if __name__ == "__main__":
    # No pathlib and no annotations here: the oldest Python must get as far as the check of its version.
    sys.path.insert(1, os.path.join(os.path.dirname(os.path.realpath(__file__)), "scripts"))  # noqa: PTH118, PTH120
    import python_check  # noqa: F401

    # isort: split
    import environment

    environment.enter()

    from lpl_gui.cli import main

    main()
