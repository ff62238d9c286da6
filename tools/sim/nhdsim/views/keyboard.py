# SPDX-License-Identifier: GPL-2.0-only
"""Joins this process's standard input, and its terminal if it has one, to a guest command."""

import os
import re
import shutil
import signal
import termios
import threading
import tty
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ..board import Board
from ..boards.channel import Channel

ESCAPE = b"\x1d"
KNOWN_TERMINALS = re.compile("dumb|linux|vt100|(screen|tmux|xterm)(-256color)?")
FIFO = "/run/keyboard"


def is_terminal() -> bool:
    """One that a background job may not read does not count."""
    try:
        return os.isatty(1) and os.tcgetpgrp(0) == os.getpgrp()
    except OSError:
        return False


def _forward(channel: Channel, from_terminal: bool) -> None:
    with suppress(OSError):
        while typed := os.read(0, 4096):
            if from_terminal and ESCAPE in typed:
                os.kill(os.getpid(), signal.SIGINT)
                return
            channel.send(typed)
    with suppress(OSError):
        channel.send("\nexit\n")


@contextmanager
def joined(board: Board, command: str) -> Iterator[str]:
    """Gives the script that runs the command so. Without a terminal, the command is a shell."""
    board.run(f"mkfifo {FIFO}")
    channel = board.start(f"cat >{FIFO}")
    forwarder = threading.Thread(target=_forward, args=(channel, is_terminal()), daemon=True)
    if not is_terminal():
        forwarder.start()
        yield f"{command} <{FIFO}"
        return

    size = shutil.get_terminal_size()
    resizer = board.start("while read -r size; do stty -F /run/terminal $size; done")
    signal.signal(signal.SIGWINCH, lambda *_: resizer.send(
        "columns {} rows {}\n".format(*os.get_terminal_size())))
    kind = os.environ["TERM"] if KNOWN_TERMINALS.fullmatch(os.environ.get("TERM", "")) else "xterm"
    modes = termios.tcgetattr(0)
    try:
        tty.setraw(0, termios.TCSANOW)
        forwarder.start()
        yield f"TERM={kind} terminal {size.lines} {size.columns} env {command} <{FIFO}"
    finally:
        signal.signal(signal.SIGWINCH, signal.SIG_DFL)
        termios.tcsetattr(0, termios.TCSADRAIN, modes)
