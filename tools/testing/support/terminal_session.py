# SPDX-License-Identifier: GPL-2.0-only
"""Types at scripts/simulate, and reads what it prints."""

import fcntl
import os
import pty
import re
import select
import struct
import subprocess
import termios

from nhdsim import TOP

PATIENCE = 300


class Session:
    """The simulator on a terminal of its own."""

    def __init__(self, directory, *arguments):
        self.terminal, theirs = pty.openpty()
        self.resize(24, 80)
        self.output = ""
        self.process = subprocess.Popen(
            ["setsid", "--ctty", TOP / "scripts/simulate", *arguments], cwd=directory,
            stdin=theirs, stdout=theirs, stderr=theirs)
        self.theirs = theirs

    def resize(self, rows, columns):
        fcntl.ioctl(self.terminal, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 0, 0))

    def type(self, text):
        os.write(self.terminal, text.encode())

    def expect(self, pattern):
        while not (match := re.search(pattern, self.output)):
            assert select.select([self.terminal], [], [], PATIENCE)[0], self.output
            self.output += os.read(self.terminal, 4096).decode(errors="replace")
        self.output = self.output[match.end():]
        return match[0]

    def run(self, line):
        self.type(f"{line}; echo done$?\r")
        self.expect(r"done0")

    def close(self):
        self.process.kill()
        self.process.wait()
        os.close(self.terminal)
        os.close(self.theirs)
