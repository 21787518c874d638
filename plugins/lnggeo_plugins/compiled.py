"""The one way that the built-in models compile their hot loops."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from lnggeo.api import announce

Function = TypeVar("Function", bound=Callable[..., Any])

try:
    from lnggeo_plugins import numba_internals
except (ImportError, AttributeError):
    # numba's own cache is no fallback: it would keep the old code of a subroutine from another file.
    HAS_INTERNALS = False
    announce(
        f"Compiling the models' code. It cannot be kept with numba {numba.__version__}, so every run "
        "compiles it. Reinstall lnggeo to get a version of numba that it supports."
    )
else:
    HAS_INTERNALS = True


def compiled(function: Function) -> Function:
    """Compile on first use, and keep the result on disk where that is possible."""
    options = numba_internals.ENTRY_OPTIONS if HAS_INTERNALS else {}
    dispatcher = numba.njit(nogil=True, error_model="numpy", cache=False, **options)(function)
    if HAS_INTERNALS:
        numba_internals.attach_cache(dispatcher)
    return cast(Function, dispatcher)


def subroutine(function: Function) -> Function:
    """Compile into each compiled caller, and stay plain Python for others. It may not create arrays.

    With no entry from Python it compiles sooner, and with no counting of references a call costs no more
    than its arithmetic.
    """
    return _register(function)


def inlined(function: Function) -> Function:
    """A `subroutine` of an innermost loop, whose arguments would take longer to pass than to use."""
    return _register(function, forceinline=True, fastmath={"contract", "arcp", "nsz"})


def _register(function: Function, **options: Any) -> Function:
    options |= numba_internals.SUBROUTINE_OPTIONS if HAS_INTERNALS else {}
    return cast(Function, register_jitable(error_model="numpy", **options)(function))
