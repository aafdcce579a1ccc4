"""Keywords as options of the engine, whose table gives their names, types and ranges."""

import operator
import os
from typing import Any

from . import _core

_TABLE = {
    ("format" if name == "from" else name.replace("-", "_")): (name, kind, reads)
    for name, kind, reads in _core.options()
}
KEYWORDS = _TABLE.keys()
READING_KEYWORDS = [keyword for keyword, (_, _, reads) in _TABLE.items() if reads]


def _as_text(value: Any, kind: str) -> str | None:
    """None if the value is not of that kind."""
    if kind == "str":
        return os.fsdecode(value) if isinstance(value, str | os.PathLike) else None
    if kind == "bool":
        return str(value).lower() if isinstance(value, bool) else None
    if kind == "int":
        return str(operator.index(value)) if hasattr(value, "__index__") else None
    return repr(float(value)) if hasattr(value, "__float__") else None


def set_option(request: "_core.Handle", keyword: str, value: object) -> None:
    name, kind, _ = _TABLE[keyword]
    if keyword == "header" and isinstance(value, bool):
        value = "yes" if value else "no"
    text = _as_text(value, kind)
    if text is None or not _core.set_option(request, name, os.fsencode(text)):
        raise TypeError(f"{keyword} cannot be {value!r}")
