"""The optional packages, which are imported when they are first needed."""

import importlib
from typing import Any


def import_extra(name: str) -> Any:  # noqa: ANN401
    """The module of the extra that has the same name."""
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(f"this needs {name}, an extra of Parapet: pip install {name}", name=name) from error
