"""The optional libraries that know each kind of file."""

import importlib
from types import ModuleType


def library(name: str) -> ModuleType:
    """The library, or an error that says how to get it."""
    try:
        return importlib.import_module(name)
    except ImportError:
        raise ImportError(
            f"Reading this kind of file needs {name}: pip install {name}"
        ) from None
