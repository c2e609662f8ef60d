"""`python -m lpl_gui` is the `lpl` command."""

from lpl_gui.cli import main

if __name__ == "__main__":
    main()
