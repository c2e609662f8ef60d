"""Run the tests, setting up their packages if need be. Arguments go to pytest, in the project's folder."""

import os
import sys

if __name__ == "__main__":
    import python_check  # noqa: F401

    # isort: split
    import environment

    environment.enter("test")
    os.chdir(environment.ROOT)
    sys.path.insert(0, str(environment.ROOT))

    import pytest_runner

    sys.exit(pytest_runner.run(sys.argv[1:]))
