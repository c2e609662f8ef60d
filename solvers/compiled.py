"""The decorators for compiled loops."""

import inspect
import sys
import zlib
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar, cast

import numba
from numba.extending import is_jitted

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile on first use, keep the result on disk, and run without the GIL."""
    return _compiled(function)


def lean_kernel(function: Function) -> Function:
    """A kernel that makes no arrays. It counts no references, which makes calls between kernels cheap."""
    return _compiled(function, _nrt=False)


def _compiled(function: Function, **options: Any) -> Function:
    # numba's cache watches a kernel's own file alone, so the files that it calls into go into its name.
    if stamp := _imports_stamp(function.__module__):
        function.__qualname__ += f"_{stamp:08x}"
    options |= {"nogil": True, "error_model": "numpy"}
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # no folder is writable
        return cast(Function, numba.njit(**options)(function))


@cache
def _imports_stamp(module: str) -> int:
    called = {value.__module__ for value in vars(sys.modules[module]).values() if is_jitted(value)}
    sources = [
        inspect.getsource(sys.modules[name]) + str(_imports_stamp(name)) for name in sorted(called - {module})
    ]
    return zlib.crc32("".join(sources).encode())
