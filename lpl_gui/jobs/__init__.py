"""Project in, result out. The window, the command line and the API all call these."""
