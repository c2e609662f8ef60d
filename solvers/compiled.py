"""The decorators for compiled loops."""

import inspect
import sys
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pickle import UnpicklingError
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import FunctionCache
from numba.core.runtime.nrt import rtsys
from numba.extending import is_jitted

Function = TypeVar("Function", bound=Callable[..., Any])

KERNELS: list[Any] = []  # those of the modules imported so far

# Widens an integer inside a kernel. numba's own `int` keeps a narrow type, and compiles callees again for it.
int64 = cast(Callable[[Any], int], np.int64)


def kernel(function: Function) -> Function:
    """Compile on first use, keep the result on disk, and run without the GIL."""
    return _compiled(function)


def lean_kernel(function: Function) -> Function:
    """A kernel that makes no arrays. It counts no references, which makes calls between kernels cheap."""
    return _compiled(function, _nrt=False)


def small_kernel(function: Function) -> Function:
    """A lean kernel that is built into its callers, so that no tuple of arrays is copied for a call."""
    return _compiled(function, _nrt=False, forceinline=True)


def _compiled(function: Function, **options: Any) -> Function:
    # numba's cache watches a kernel's own file alone, so the files that it calls into go into its name.
    if stamp := _imports_stamp(function.__module__):
        function.__qualname__ += f"_{stamp:08x}"
    options |= {"nogil": True, "error_model": "numpy"}
    dispatcher: Any = numba.njit(**options)(function)
    with suppress(RuntimeError):  # no folder is writable, not even the user's own
        dispatcher._cache = _DiskCache(function)
    KERNELS.append(dispatcher)
    return cast(Function, dispatcher)


class _DiskCache(FunctionCache):
    """numba's cache, but quicker to start, and a damaged file or a full disk costs only time."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        # numba would first import all that compiling needs, which takes longer than most commands.
        rtsys.initialize(target_context)
        try:
            return self._load_overload(sig, target_context)
        except Exception:  # unpickling a damaged file can raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError, EOFError, UnpicklingError):
            super().save_overload(sig, data)


@cache
def _imports_stamp(module: str) -> int:
    called = {value.__module__ for value in vars(sys.modules[module]).values() if is_jitted(value)}
    sources = [
        inspect.getsource(sys.modules[name]) + str(_imports_stamp(name)) for name in sorted(called - {module})
    ]
    return zlib.crc32("".join(sources).encode())
