"""A graph and the keywords of a call, as a request to the engine."""

import os
import re
from collections.abc import Hashable, Mapping, Sequence, Set
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._frames import by_index, indexed_by_ids
from ._graphs import Arrays, Lookup, TableOptions, arrays_of, is_missing
from ._options import READING_KEYWORDS, set_option

LARGEST = 1e100
GIVEN_GROUPS = "groups"  # The attribute that holds those of a list or a dict.
SIZE_WORDS = ("degree", "labels", "input")
Floats = NDArray[np.float64]


def _text(value: object) -> str:
    return str(value).encode(errors="replace").decode()


def _texts(values: Any) -> list[str | None]:
    return [None if is_missing(value) else _text(value) for value in values]


def _floats(values: object, what: str) -> Floats:
    try:
        array = np.asarray(values)
        if array.dtype.kind == "c":
            raise TypeError("they are complex")
        if array.dtype == object and array.ndim == 1:
            array = np.array([np.nan if is_missing(value) else value for value in array])
        return np.ascontiguousarray(array, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as cause:
        raise ValueError(f"{what} must be numbers: {cause}") from None


def _named(given: object, lookup: Lookup, what: str) -> object:
    values = lookup(given) if isinstance(given, str) else given
    if values is None:
        raise ValueError(f"{what}={given!r}: the graph has no such attribute")
    return values


def _amounts(given: object, lookup: Lookup, count: int, what: str) -> Floats:
    """One for each edge or vertex: NaN where it is missing, and otherwise 0 or within a double's easy range.

    Only a weight may be negative.
    """
    values = _floats(_named(given, lookup, what), what)
    if values.shape != (count,):
        raise ValueError(f"{what} needs {count} values, but has the shape {values.shape}")
    sizes = np.abs(values) if what == "weight" else values
    bad = np.flatnonzero((sizes < 0) | (sizes > LARGEST) | ((sizes > 0) & (sizes < 1 / LARGEST)))
    if bad.size:
        raise ValueError(f"{what} is {values[bad[0]]} at index {bad[0]}, but must be 0 or from 1e-100 to 1e100")
    return values


def checked_points(given: object, what: str, may_be_missing: bool = False) -> Floats:
    points = _floats(given, what)
    if points.size == 0:
        return points.reshape(0, 2)
    if points.ndim != 2 or points.shape[1] != 2:
        raise ValueError(f"{what} must have two coordinates each, but has the shape {points.shape}")
    good = (np.abs(points) <= LARGEST).all(axis=1) | (may_be_missing & np.isnan(points).all(axis=1))
    if not good.all():
        raise ValueError(f"{what}: the position at index {np.argmin(good)} is missing, not finite, or past 1e100")
    return points


class Request:
    """Takes from `keywords` those that describe the graph, and hands the rest to the engine."""

    def __init__(self, graph: object, keywords: Mapping[str, Any]) -> None:
        self._left = {name: value for name, value in keywords.items() if value is not None}
        self._arrays: Arrays | None = None
        self.keys: Sequence[Hashable] | None
        self.core = _core.new_request()
        self.guesses: list[str] = []
        self._is_bipartite = bool(keywords.get("bipartite"))
        self._copied: set[str] = set()
        self._joined: dict[str, Any] = {}
        nodes = self._left.pop("nodes") if hasattr(self._left.get("nodes"), "iloc") else None
        if isinstance(graph, str | os.PathLike):
            self.keys = self._read(graph)
            self.size = len(self.keys)
        else:
            source, target, bipartite = (self._left.pop(name, None) for name in ("source", "target", "bipartite"))
            self._arrays = arrays_of(graph, TableOptions(source, target, bool(bipartite), self._choose_ends))
            self._arrays.is_directed |= bool(self._left.pop("directed", False))
            self._build(self._arrays)
            self.size = self._arrays.size
            self.keys = self._arrays.keys
        for name, column in () if nodes is None else indexed_by_ids(nodes).items():
            self._join(str(name), column, "nodes")
        if not isinstance(colours := self._left.get("color_by", ""), str):
            self._left["color_by"] = self._join(str(getattr(colours, "name", None) or "color_by"), colours, "color_by")
        for name in ("init", "pin"):
            if name in self._left:
                _core.place(self.core, self.points(self._left.pop(name), name, may_be_missing=True), name == "pin")
        self._set_size()
        self._set_groups()
        for keyword, value in self._left.items():
            set_option(self.core, keyword, value)

    def points(self, given: object, what: str, may_be_missing: bool = False) -> Floats:
        """From an array, an attribute's name, or a mapping by vertex."""
        given = by_index(_named(given, self._vertex_values, what), self.keys, self.size, what)
        if isinstance(given, Mapping):
            keys = range(self.size) if self.keys is None else self.keys
            if what == "pin" and (unknown := given.keys() - keys):
                raise ValueError(f"pin: there is no vertex {unknown.pop()!r}")
            given = [given.get(key) for key in keys]
        if isinstance(given, list):
            given = [(np.nan, np.nan) if point is None else point for point in given]
        return checked_points(given, what, may_be_missing)

    def result(self, positions: Floats) -> Floats | dict[Hashable, Floats]:
        return positions if self.keys is None else dict(zip(self.keys, positions, strict=True))

    def copy_attributes(self, *names: str | None) -> None:
        """Pictures need these as text. A file has brought its own."""
        for name in dict.fromkeys(filter(None, names)) if self._arrays else ():
            if name in self._copied:
                continue
            self._copied.add(name)
            for lookup, of_edges in [(self._vertex_values, False), (self._edge_values, True)]:
                if (values := lookup(name)) is not None:
                    _core.set_attribute(self.core, name, _texts(values), of_edges)

    def copy_all_attributes(self) -> None:
        names = self._arrays.attribute_names() if self._arrays else ()
        self.copy_attributes(*(name for name in names if isinstance(name, str)))

    def has_attribute(self, name: str) -> bool:
        return self._vertex_values(name) is not None or self._edge_values(name) is not None

    def _of_each_vertex(self, given: Any, what: str) -> Any:
        """From a Series or a dict by vertex. Anything else is taken to be in the vertices' order already."""
        given = by_index(given, self.keys, self.size, what)
        if not isinstance(given, Mapping):
            return given
        return [given.get(key) for key in (range(self.size) if self.keys is None else self.keys)]

    def _join(self, name: str, values: Any, what: str) -> str:
        """Makes them an attribute of the vertices, and returns its name."""
        self._joined[name] = list(self._of_each_vertex(values, what))
        self._copied.add(name)
        _core.set_attribute(self.core, name, _texts(self._joined[name]), False)
        return name

    def _choose_ends(self, rows: str) -> tuple[int, int]:
        def in_keywords(message: str) -> str:
            message = re.sub(r"^the table:\d+: ", "", message)
            return re.sub(r"--(source|target)", r"\1=", message).replace("--bipartite", "bipartite=True")

        set_option(self.core, "bipartite", self._is_bipartite)
        try:
            first, second, guesses = _core.end_columns(self.core, _text(rows))
        except ValueError as cause:
            raise ValueError(in_keywords(str(cause))) from None
        self.guesses = [in_keywords(guess) for guess in guesses]
        return first, second

    def _set_groups(self) -> None:
        groups = self._left.get("groups")
        if groups is False:
            self._left["groups"] = "none"
        elif isinstance(groups, str):
            self.copy_attributes(groups)
        elif groups is not None:
            groups = getattr(groups, "membership", groups)  # igraph's communities.
            if isinstance(groups, list | tuple) and groups and all(isinstance(one, Set) for one in groups):
                groups = {key: number for number, members in enumerate(groups) for key in members}
            self._left["groups"] = self._join(GIVEN_GROUPS, groups, "groups")

    def _vertex_values(self, name: str) -> Any:
        if name in self._joined:
            return self._joined[name]
        return self._arrays.vertex_values(name) if self._arrays else None

    def _edge_values(self, name: str) -> Any:
        return self._arrays.edge_values(name) if self._arrays else None

    def _read(self, path: str | os.PathLike[str]) -> list[str]:
        """Returns the ids."""
        os.stat(path)
        if self._left.get("length") is False:
            self._left["length"] = "none"
        if "invert_length" in self._left:
            self._left["invert_length"] = bool(self._left["invert_length"])
        for name in ("length", "weight", "source", "target", "sheet", "around"):
            if isinstance(self._left.get(name), int):
                self._left[name] = str(self._left[name])
        for name in (*READING_KEYWORDS, "init", "pin"):
            if name in self._left and (name in READING_KEYWORDS or isinstance(self._left[name], str | os.PathLike)):
                set_option(self.core, name, self._left.pop(name))
        return _core.read(self.core, os.fsencode(path))

    def _build(self, arrays: Arrays) -> None:
        if only_for_files := (self._left.keys() & READING_KEYWORDS) - {"length", "weight", "invert_length"}:
            raise TypeError(f"{min(only_for_files)} is only for a graph that is read from a file")
        length, weight = self._left.pop("length", None), self._left.pop("weight", None)
        if length is not None:
            set_option(self.core, "length", "given")  # So that they are kept even if no plane can hold them.
        elif weight is None:
            length = next((name for name in ("length", "distance") if arrays.edge_values(name) is not None), None)
        lengths, weights = (
            None if given is None or given is False else _amounts(given, arrays.edge_values, len(arrays.ends), what)
            for given, what in [(length, "length"), (weight, "weight")]
        )
        if self._left.pop("invert_length", False):
            if lengths is None or (lengths == 0).any():
                raise ValueError("invert_length needs a length, and none that is 0")
            lengths = 1 / lengths
        ids = None if arrays.keys is None else [_text(key) for key in arrays.keys]
        ends = np.ascontiguousarray(arrays.ends, dtype=np.uint32)
        _core.set_graph(self.core, arrays.size, ends, lengths, weights, arrays.is_directed, ids)

    def _set_size(self) -> None:
        size = self._left.get("size")
        if isinstance(size, Real):
            self._left["size"] = repr(float(size))
        elif size is not None and not (isinstance(size, str) and (size in SIZE_WORDS or self._arrays is None)):
            radii = self._of_each_vertex(self._left.pop("size"), "size")
            _core.set_radii(self.core, np.nan_to_num(_amounts(radii, self._vertex_values, self.size, "size")))
