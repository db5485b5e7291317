"""How the engine is compiled. There is no fast-math, so every processor rounds alike."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba

_SOURCES = sorted(Path(__file__).parent.glob("*.py"))
SOURCE_HASH = hashlib.sha256(b"".join(path.read_bytes() for path in _SOURCES)).hexdigest()[:16]


def inner(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a step of the hot loop: it cannot allocate, so it counts no references."""
    options: dict[str, Any] = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return numba.njit(error_model="numpy", forceinline=True, **options)(function)


def entry(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a function that Python calls: it releases the GIL and is kept on disk."""
    # numba names its files after the function and watches only that function's own file.
    # With the hash in the name, an edit anywhere in the engine compiles afresh.
    function.__qualname__ += f"_{SOURCE_HASH}"
    try:
        return numba.njit(nogil=True, error_model="numpy", cache=True)(function)
    except RuntimeError:  # no folder that numba can write to
        return numba.njit(nogil=True, error_model="numpy")(function)
