"""Which vertex each row of a pandas Series or data frame is of."""

from collections.abc import Hashable, Sequence
from typing import Any

from ._graphs import is_missing


def by_index(given: Any, keys: Sequence[Hashable] | None, size: int, what: str) -> Any:
    """A dict by vertex if `given` has an index that holds the vertices' ids, and otherwise `given` itself."""
    if not hasattr(given, "iloc"):
        return given
    labels = given.index.tolist()
    vertices = range(size) if keys is None else keys
    # The ids of a file are text, and its table may have been read with numbers for them.
    known = {str(key): key for key in vertices} | {key: key for key in vertices}
    owners = [known.get(label, known.get(str(label))) for label in labels]
    found = [owner for owner in owners if owner is not None]
    is_plain = labels == list(range(len(labels)))
    if (is_plain and len(found) < len(labels)) or (keys is None and not found):
        return given
    if len(set(found)) < len(found):
        raise ValueError(f"{what}: its index names a vertex twice")
    if len(found) < min(len(labels), size):
        stranger = labels[owners.index(None)]
        raise ValueError(f"{what}: its index has {stranger!r}, which is no vertex; .to_numpy() goes by the rows' order")
    rows = zip(owners, given.to_numpy().tolist(), strict=True)
    return {owner: None if is_missing(value) else value for owner, value in rows if owner is not None}


def indexed_by_ids(nodes: Any) -> Any:
    """A table of vertices, with its column of ids as its index if it has one."""
    names = [name for name in nodes.columns if str(name).lower() in ("id", "node", "vertex")]
    return nodes.set_index(names[0]) if names else nodes
