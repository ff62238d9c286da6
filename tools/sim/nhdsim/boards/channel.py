# SPDX-License-Identifier: GPL-2.0-only
"""A script's standard streams. tools/sim/guest/init.c is the other end."""

import re
import select
import socket
import struct
import time
from collections.abc import Callable

from .. import SimulatorError

IDLE_SECONDS = 0.02
EXIT = re.compile(rb"\0exit (\d+)\n")
LONGEST_EXIT = len(b"\0exit 255\n")


class Channel:
    """Runs one script at a time. `idle` is called often while it waits."""

    def __init__(self, number: int, connection: socket.socket, orders: socket.socket,
                 idle: Callable[[], None], busy_changed: Callable[[], None]) -> None:
        self._number, self._orders = number, orders
        self._connection, self._idle, self._busy_changed = connection, idle, busy_changed
        self._received = bytearray()
        self._script = ""
        self.busy = False

    def start(self, script: str) -> None:
        self._order(script.encode(), is_command=False)

    def tell_board(self, command: bytes, timeout: float = 120) -> int:
        """Writes to /dev/simboard, and returns the errno or 0."""
        self._order(command, is_command=True)
        return self.finish(timeout)[0]

    def _order(self, text: bytes, is_command: bool) -> None:
        self.busy, self._script = True, text.decode(errors="replace")
        self._busy_changed()
        self._orders.sendall(struct.pack("<3I", self._number, is_command, len(text)) + text)

    def send(self, content: str | bytes) -> None:
        """Writes to the script's standard input."""
        self._connection.sendall(content.encode() if isinstance(content, str) else content)

    def _receive_until(self, done: Callable[[], object], timeout: float) -> None:
        deadline = time.monotonic() + timeout
        while not done():
            if select.select([self._connection], [], [], IDLE_SECONDS)[0]:
                chunk = self._connection.recv(1 << 16)
                if not chunk:
                    raise SimulatorError(f"the guest stopped during: {self._script[:300]}")
                self._received += chunk
            elif time.monotonic() > deadline:
                raise SimulatorError(f"no end after {timeout:g} s of: {self._script[:300]}\n"
                                     + self._received[-2000:].decode(errors="replace"))
            self._idle()

    def read_line(self, timeout: float = 120) -> str:
        self._receive_until(lambda: b"\n" in self._received, timeout)
        line, _, self._received = self._received.partition(b"\n")
        return line.decode(errors="replace")

    def finish(self, timeout: float = 120,
               show: Callable[[bytes], object] | None = None) -> tuple[int, str]:
        """The exit status and the output, less any that `show` was given as it came."""
        def ended() -> bool:
            end = EXIT.search(self._received)
            # A late NUL may be the start of the status.
            shown = end.start() if end else self._received.rfind(0, -LONGEST_EXIT)
            if shown < 0:
                shown = len(self._received)
            if show and shown:
                show(bytes(self._received[:shown]))
                del self._received[:shown]
            return bool(end)

        self._receive_until(ended, timeout)
        # What the script left running may print after the status.
        output, status, _ = EXIT.split(bytes(self._received), maxsplit=1)
        self._received.clear()
        self.busy = False
        self._busy_changed()
        return int(status), output.decode(errors="replace")
