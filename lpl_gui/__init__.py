"""LPL plans timber haulage by road and rail. Programs use it through `lpl_gui.api`."""

__version__ = "1.0.0"
