# SPDX-License-Identifier: GPL-2.0-only
"""Shows that a long step is still going on."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

# A terminal's line is written over. A log gets a new one each time, so less often.
SECONDS_ON_A_TERMINAL, SECONDS_IN_A_LOG = 1.0, 10.0
ERASE_LINE = "\r\x1b[K"


@contextmanager
def shown_as(step: str, how_far: Callable[[], str] = str) -> Iterator[None]:
    is_terminal, start, finished = sys.stdout.isatty(), time.monotonic(), threading.Event()

    def report() -> None:
        while not finished.wait(SECONDS_ON_A_TERMINAL if is_terminal else SECONDS_IN_A_LOG):
            # The files that it counts come and go.
            with suppress(OSError):
                line = f"  {time.monotonic() - start:.0f} s  {how_far()}".rstrip()
                print(ERASE_LINE + line if is_terminal else line + "\n", end="", flush=True)

    print(step, flush=True)
    reporter = threading.Thread(target=report, daemon=True)
    reporter.start()
    try:
        yield
    finally:
        finished.set()
        reporter.join()
        if is_terminal:
            print(ERASE_LINE, end="", flush=True)
