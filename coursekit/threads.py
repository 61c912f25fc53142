"""Keeps the linear algebra of a fit on one thread.

A fit makes many small matrix products. BLAS shares each among its threads and waits for
them all, so when other programs hold the cores it spends its time waiting.
"""

import threading
from contextlib import ContextDecorator
from typing import Any

from threadpoolctl import ThreadpoolController


class _OneThread(ContextDecorator):
    """The limit is the whole process's, so it lasts until the last fit has ended."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._running = 0
        self._libraries: Any = None
        self._limit: Any = None

    def __enter__(self) -> None:
        with self._lock:
            if self._libraries is None:  # finding them takes longer than a small fit
                self._libraries = ThreadpoolController()
            if not self._running:
                self._limit = self._libraries.limit(limits=1, user_api="blas")
            self._running += 1

    def __exit__(self, *error: object) -> None:
        with self._lock:
            self._running -= 1
            if not self._running:
                self._limit.restore_original_limits()


one_thread = _OneThread()
