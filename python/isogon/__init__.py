"""Graph layout with wide angles, faithful edge lengths and few crossings.

>>> import isogon
>>> isogon.layout([(0, 1), (1, 2), (2, 0)]).shape
(3, 2)
"""

import atexit
import os
import tempfile
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._progress import Show, progress_shown
from ._requests import Request, checked_points

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["LayoutWarning", "Picture", "communities", "draw", "layout", "layout_many", "metrics", "solve_mma"]
__version__: str = _core.version

atexit.register(_core.wait_for_abandoned_work)

_WITH_ATTRIBUTES = (".graphml", ".gexf", ".gml", ".json", ".html")
_Values = str | ArrayLike | None
_Positions = str | ArrayLike | Mapping[Any, ArrayLike] | None


class _GraphKeywords(TypedDict, total=False):
    length: _Values
    invert_length: bool
    weight: _Values
    source: str | None
    target: str | None
    format: str | None
    nodes: object
    header: bool | Literal["auto", "yes", "no"]
    encoding: str | None
    lonlat: bool
    max_memory: int
    directed: bool
    bipartite: bool
    sheet: str | int | None
    keep: Literal["all", "connected", "largest"]
    around: str | int | None
    hops: int
    groups: str | bool | Iterable[Any] | Mapping[Any, Any] | None
    flow: Literal["auto", "none", "down", "up", "left", "right"]


class _LayoutKeywords(_GraphKeywords, total=False):
    preset: Literal["fast", "default", "quality", "paper"]
    model: Literal["auto", "springs", "communities"]
    seed: int
    size: _Values | Mapping[Any, float]
    label_by: str | None
    init: _Positions
    pin: _Positions
    plane: bool
    no_new_crossings: bool
    iterations: int | None
    radius: float | None
    grid: int
    length_tolerance: float
    min_length: float
    restarts: int
    time_limit: float | None
    threads: int
    backend: Literal["auto", "cpu", "cuda"]
    device: int


class _DrawKeywords(_LayoutKeywords, total=False):
    color_by: _Values | Mapping[Any, Any]
    communities: bool
    background: str | None
    picture_size: int | None
    escape_formulas: bool
    images: bool


class LayoutWarning(UserWarning):
    """What the command would warn of, such as lengths that could not be met."""


class Picture:
    """What `draw` returns without a path. A notebook shows it, and `svg` is its text."""

    def __init__(self, svg: str) -> None:
        self.svg = svg

    def _repr_svg_(self) -> str:
        return self.svg


def _warn(messages: Iterable[str], depth: int) -> None:
    for message in messages:
        warnings.warn(message, LayoutWarning, stacklevel=depth + 2)


def _request(graph: object, keywords: Mapping[str, Any], known: Iterable[str], depth: int = 2) -> Request:
    if unknown := keywords.keys() - known:
        raise TypeError(f"there is no keyword {unknown.pop()!r}; there are {', '.join(sorted(known))}")
    request = Request(graph, keywords)
    if isinstance(keywords.get("size"), str) or "color_by" in known:
        asked = [name for name in (keywords.get("label_by"), keywords.get("color_by")) if isinstance(name, str)]
        request.copy_attributes("label", "name", "color", "shape", *asked)
        if not all(request.has_attribute(name) for name in asked):
            request.copy_all_attributes()  # So that an error can list the right names.
    _warn([*request.guesses, *_core.guesses(request.core)], depth)
    return request


def _lay_out(requests: list[Request], progress: bool | Show) -> list[NDArray[np.float64]]:
    with progress_shown(progress) as show:
        drawings, messages = _core.lay_out([request.core for request in requests], show)
    _warn(messages, 2)
    return [np.frombuffer(drawing).reshape(-1, 2) for drawing in drawings]


def layout(graph: object, *, progress: bool | Show = False, **keywords: "Unpack[_LayoutKeywords]") -> Any:
    """Lays out a graph, as `isogon layout` does.

    A networkx graph gives a dict from node to position. An igraph graph, a sparse or dense adjacency matrix, or an
    m × 2 or 2 × m array of integers gives an n × 2 array. A list of named pairs, a pandas, Polars or Arrow table of
    edges, a data frame that is an adjacency matrix, or a path gives a dict by id.

    The keywords are the command's flags, with _ for -:

    - `length` and `weight` are an attribute's name, or a value for each edge. A matrix's entries are "data".
      An attribute called length or distance is used unless `length=False`, or no plane comes near it.
    - `size` is a radius, an attribute's name, a radius for each vertex, "degree", "labels", or a file's own: "input".
    - `init` and `pin` are an attribute's name, a dict by vertex, or an n × 2 array with NaN for the vertices left out.
    - `groups` is an attribute's name, a dict by vertex, or a value for each vertex. "a/b" lies inside "a".
    - `nodes` is a data frame of vertices, or for a path also a file. A pandas index that holds ids is followed.
    - `source`, `target` and `bipartite` are for a table. `format`, `sheet`, `header`, `encoding`, `lonlat`, `keep`,
      `around`, `hops` and `max_memory`, in bytes, are for a path.
    - `preset`, `model`, `flow`, `seed`, `plane` and the rest are as in `isogon layout --help`.

    `progress` is True for a bar on standard error, or a function of the stage and the share of it that is done.
    Bad input raises ValueError or TypeError. What could not be done as asked gives a LayoutWarning.
    """
    request = _request(graph, keywords, _LayoutKeywords.__optional_keys__)
    return request.result(_lay_out([request], progress)[0])


def layout_many(
    graphs: Iterable[object], *, progress: bool | Show = False, **keywords: "Unpack[_LayoutKeywords]"
) -> list[Any]:
    """What `layout` gives for each graph. They run side by side on all cores, or on a GPU with backend="cuda"."""
    if isinstance(graphs, str):
        raise TypeError("layout_many takes several graphs, not one path")
    requests = [_request(graph, keywords, _LayoutKeywords.__optional_keys__) for graph in graphs]
    return [
        request.result(positions) for request, positions in zip(requests, _lay_out(requests, progress), strict=True)
    ]


def metrics(graph: object, positions: _Positions, **keywords: "Unpack[_GraphKeywords]") -> dict[str, float]:
    """The figures of `isogon metrics`, such as `angle`, `crossings` and `length_error`, for any drawing of a graph."""
    request = _request(graph, keywords, _GraphKeywords.__optional_keys__)
    return _core.measure(request.core, request.points(positions, "positions"))


def communities(graph: object, **keywords: "Unpack[_GraphKeywords]") -> Any:
    """The community of each vertex, numbered from 0 for the largest, as `isogon layout --communities` gives them.

    Where `layout` gives a dict, so does this, with None for a vertex that is in no community. Where it gives an array,
    this gives one of integers, with -1 for such a vertex.
    """
    request = _request(graph, keywords, _GraphKeywords.__optional_keys__)
    numbers = np.frombuffer(_core.communities(request.core), np.int32)
    if request.keys is None:
        return numbers
    return {key: None if number < 0 else number for key, number in zip(request.keys, numbers.tolist(), strict=True)}


def draw(
    graph: object,
    positions: _Positions = None,
    path: str | os.PathLike[str] | None = None,
    **keywords: "Unpack[_DrawKeywords]",
) -> Picture | None:
    """Draws a graph to `path`, whose extension picks the format, or without one returns a picture for a notebook.

    Without `positions` the graph is laid out first. The keywords are those of `layout`, and `color_by`, `label_by`,
    `communities`, `background`, `picture_size`, `images` and `escape_formulas`.
    """
    request = _request(graph, keywords, _DrawKeywords.__optional_keys__)
    points = _lay_out([request], False)[0] if positions is None else request.points(positions, "positions")
    if path is not None:
        if Path(os.fsdecode(path)).suffix.lower() in _WITH_ATTRIBUTES:
            request.copy_all_attributes()
        _warn(_core.write(request.core, points, os.fsencode(path)), 1)
        return None
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "picture.svg")
        _warn((text.removeprefix(f"{file}: ") for text in _core.write(request.core, points, os.fsencode(file))), 1)
        return Picture(file.read_text(encoding="utf-8"))


def solve_mma(vertex: ArrayLike, neighbours: ArrayLike, radius: float, grid: int = 3) -> NDArray[np.float64]:
    """The point within `radius` of `vertex` at which the smallest angle between the edges to `neighbours` is largest.

    It is exact for two or three neighbours. For more it is the best point of a grid of step radius / grid.
    """
    if not 0 <= radius <= 1e100:
        raise ValueError("radius must be from 0 to 1e100")
    star = np.vstack([checked_points([vertex], "vertex"), checked_points(neighbours, "neighbours")])
    return np.frombuffer(_core.solve_mma(star, radius, grid))
