"""Worksheet function calls, passed on to one long-lived worker."""

from __future__ import annotations

import os
import threading
import time
from typing import Any

from . import settings, values
from .process import Process, ProcessError

START_SECONDS = 120
CALL_SECONDS = float(os.environ.get("PYACTUARIAL_CALC_TIMEOUT", 60))
#: A Python that cannot start is not tried again for each of a workbook's cells.
RETRY_SECONDS = 5
FAILED = {"rows": [[{"error": "#VALUE!"}]], "height": 1}


def epoch(document: Any) -> list[int]:
    day = document.getPropertyValue("NullDate")
    return [day.Year, day.Month, day.Day]


class Calculator:
    """`failure` says why a worker was last lost."""

    def __init__(self) -> None:
        self.failure = ""
        self.last_result = values.result(FAILED)
        self._worker: Process | None = None
        self._next_start = 0.0
        self._lock = threading.Lock()

    def call(self, name: str, document: Any, cells: tuple) -> tuple:
        request = ["call", name, epoch(document), [values.argument(cell) for cell in cells]]
        with self._lock:
            try:
                worker = self._ready_worker()
                answer = worker.ask(request, CALL_SECONDS) if worker else FAILED
            except ProcessError as error:
                self.failure = f"While calculating {name}, pyactuarial's Python {error}."
                answer = FAILED
            self.last_result = values.result(answer)
            return self.last_result

    def _ready_worker(self) -> Process | None:
        if self._worker and not self._worker.is_alive():
            self._worker.close()
            self._worker = None
        if not self._worker and time.monotonic() >= self._next_start:
            try:
                worker = settings.start_worker()
                worker.ask(["ready"], START_SECONDS)
            except ProcessError:
                self._next_start = time.monotonic() + RETRY_SECONDS
                raise
            self._worker = worker
        return self._worker


CALCULATOR = Calculator()
