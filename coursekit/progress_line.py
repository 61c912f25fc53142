"""A progress line for long fits and bootstraps."""

import sys
import time
import uuid
from collections.abc import Iterator, Sequence
from typing import TypeVar

Item = TypeVar("Item")

QUIET_SECONDS = 2.0


def progress(items: Sequence[Item], label: str) -> Iterator[Item]:
    """Yield the items, and count them on screen once the loop has proved slow.

    The count shows in a notebook or a terminal, and is gone when the loop ends,
    so that a notebook's stored output does not depend on the machine's speed.

    Parameters
    ----------
    items
        What to loop over, such as ``range(1000)``.
    label
        What the loop is doing.
    """
    line = _NotebookLine() if _in_notebook() else _TerminalLine()
    next_update = time.monotonic() + QUIET_SECONDS
    try:
        for done, item in enumerate(items):
            if time.monotonic() >= next_update:
                line.show(f"{label}: {done} of {len(items)}")
                next_update = time.monotonic() + 0.25
            yield item
    finally:
        line.show("")


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


class _NotebookLine:
    """An output that starts with no content, is updated in place, and ends with none."""

    def __init__(self) -> None:
        self.name: str | None = None

    def show(self, text: str) -> None:
        publish = sys.modules["IPython"].get_ipython().display_pub.publish
        if text and not self.name:
            self.name = uuid.uuid4().hex
            publish({}, transient={"display_id": self.name})
        if self.name:
            content = {"text/plain": text} if text else {}
            publish(content, transient={"display_id": self.name}, update=True)


class _TerminalLine:
    def __init__(self) -> None:
        self.width = 0

    def show(self, text: str) -> None:
        if sys.stderr and sys.stderr.isatty() and (text or self.width):
            print(text.ljust(self.width), end="\r", file=sys.stderr, flush=True)
            self.width = len(text)
