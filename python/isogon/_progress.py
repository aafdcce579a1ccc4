import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Show = Callable[[str, float], object]


@contextmanager
def progress_shown(progress: bool | Show) -> Iterator[Show | None]:
    """The user's own function, or a bar on standard error that clears itself."""
    if not isinstance(progress, bool) and not callable(progress):
        raise TypeError(f"progress must be True, False or a function, not {type(progress).__name__}")
    if progress is not True:
        yield progress or None
        return
    width, line = 30, 60

    def show(stage: str, fraction: float) -> None:
        print(
            f"\r[{'#' * int(fraction * width):-<{width}}] {fraction:4.0%} {stage}".ljust(line), end="", file=sys.stderr
        )
        sys.stderr.flush()

    try:
        yield show
    finally:
        print("\r".ljust(line) + "\r", end="", file=sys.stderr)
