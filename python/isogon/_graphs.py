"""The graphs of other libraries, as arrays. None of those libraries is imported here."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

MOST_VERTICES = 2_000_000_000
USUAL_ENDS = [("source", "target"), ("from", "to"), ("src", "dst"), ("node1", "node2"), ("u", "v")]

Column = Sequence[Any] | NDArray[Any]
Lookup = Callable[[str], Column | None]


@dataclass
class Arrays:
    """`keys` are the vertices as the user knows them, or None if they are only numbered."""

    size: int
    ends: NDArray[Any]
    keys: Sequence[Hashable] | None = None
    is_directed: bool = False
    edge_values: Lookup = field(default=lambda name: None)
    vertex_values: Lookup = field(default=lambda name: None)


def arrays_of(graph: Any, source: str | None, target: str | None) -> Arrays:
    libraries = {kind.__module__.split(".")[0] for kind in type(graph).__mro__}
    if "networkx" in libraries:
        return _of_networkx(graph)
    if "igraph" in libraries:
        return _of_igraph(graph)
    if "scipy" in libraries and hasattr(graph, "tocoo"):
        return _of_sparse(graph)
    if hasattr(graph, "column_names") or hasattr(graph, "columns"):
        return _of_table(graph, source, target)
    if isinstance(graph, np.ndarray | list | tuple):
        return _of_pairs(np.asarray(graph))
    raise TypeError(
        f"a graph cannot be a {type(graph).__name__}: give a networkx or igraph graph, a SciPy sparse matrix, "
        "an integer array of edges, a table of edges, or a path"
    )


def _lookup_in(rows: Sequence[dict[str, Any]]) -> Lookup:
    return lambda name: [row.get(name) for row in rows] if any(name in row for row in rows) else None


def _of_networkx(graph: Any) -> Arrays:
    numbers = {node: number for number, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    ends = np.array([(numbers[u], numbers[v]) for u, v, _ in edges], dtype=np.uint32).reshape(-1, 2)
    of_edges, of_nodes = _lookup_in([data for _, _, data in edges]), _lookup_in(list(graph.nodes.values()))
    return Arrays(len(numbers), ends, list(numbers), graph.is_directed(), of_edges, of_nodes)


def _of_igraph(graph: Any) -> Arrays:
    return Arrays(
        graph.vcount(),
        np.array(graph.get_edgelist(), dtype=np.uint32).reshape(-1, 2),
        None,
        graph.is_directed(),
        lambda name: graph.es[name] if name in graph.es.attributes() else None,
        lambda name: graph.vs[name] if name in graph.vs.attributes() else None,
    )


def _of_sparse(matrix: Any) -> Arrays:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"an adjacency matrix must be square, but this one has the shape {matrix.shape}")
    entries = matrix.tocoo()
    kept = entries.data != 0
    ends = np.column_stack([entries.row[kept], entries.col[kept]])
    return Arrays(matrix.shape[0], ends, edge_values=lambda name: entries.data[kept] if name == "data" else None)


def _of_pairs(ends: NDArray[Any]) -> Arrays:
    if ends.size == 0:
        return Arrays(0, np.empty((0, 2), np.uint32))
    if ends.ndim != 2 or ends.shape[1] != 2:
        raise ValueError(f"an array of edges must have two columns, but this one has the shape {ends.shape}")
    if ends.dtype.kind not in "iu":
        raise TypeError(f"an array of edges must hold integers, not {ends.dtype}; names need a table or a graph")
    size = int(ends.max()) + 1
    # Otherwise one stray id, such as a hash, would fill the memory with isolated vertices.
    if ends.min() < 0 or size > min(MOST_VERTICES, 1_000_000 + 10 * ends.size):
        raise ValueError(
            f"an array of edges numbers its vertices from 0, but these run from {ends.min()} to {size - 1}; "
            "other ids need a table"
        )
    return Arrays(size, ends)


def _end_columns(names: list[Any], source: str | None, target: str | None) -> tuple[Any, Any]:
    if source is not None or target is not None:
        if source not in names or target not in names:
            raise ValueError(f"source and target must both be among the columns {names}")
        return source, target
    plain = {str(name).lower(): name for name in names}
    for first, second in USUAL_ENDS:
        if first in plain and second in plain:
            return plain[first], plain[second]
    if len(names) != 2:
        raise ValueError(f"name the ends of the edges with source= and target=; the columns are {names}")
    return names[0], names[1]


def is_missing(value: Any) -> bool:
    return value is None or type(value).__name__ == "NAType" or value != value


def _of_table(table: Any, source: str | None, target: str | None) -> Arrays:
    names = list(table.column_names if hasattr(table, "column_names") else table.columns)
    first, second = (np.asarray(table[name]) for name in _end_columns(names, source, target))
    keys: list[Hashable]
    if first.dtype.kind in "iu" and first.dtype.kind == second.dtype.kind:
        unique, ends = np.unique(np.column_stack([first, second]), return_inverse=True)
        keys = unique.tolist()
    else:
        numbers: dict[Hashable, int] = {}
        rows = zip(first.tolist(), second.tolist(), strict=True)
        ends = np.array([numbers.setdefault(key, len(numbers)) for row in rows for key in row], dtype=np.uint32)
        keys = list(numbers)
        if missing := [number for number, key in enumerate(keys) if is_missing(key)]:
            raise ValueError(f"row {np.flatnonzero(ends == missing[0])[0] // 2} of the table lacks an end")
    return Arrays(len(keys), ends.reshape(-1, 2), keys, False, lambda n: np.asarray(table[n]) if n in names else None)
