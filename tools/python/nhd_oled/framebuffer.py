# SPDX-License-Identifier: GPL-2.0-only
"""/dev/fbN rather than DRM, because a DRM client's picture goes when the client does."""

from __future__ import annotations

import errno
import fcntl
import os
import struct
import subprocess
from pathlib import Path

from .frame import Frame
from .report import warn_once

# From <linux/fb.h>.
FBIOGET_VSCREENINFO = 0x4600
FBIOPAN_DISPLAY = 0x4606
FBIOGET_CON2FBMAP = 0x460F
FBIOBLANK = 0x4611
FB_BLANK_UNBLANK = 0
SCREEN_INFO_BYTES = 160
# This package is in PREFIX/share/nhd-oled/python.
COMMAND = Path(__file__).resolve().parent / "../../../../bin/nhd-oled"


class Framebuffer:
    def __init__(self, path: Path) -> None:
        self._file = open(path, "r+b", buffering=0)
        self._is_first_write = True
        self._info = fcntl.ioctl(self._file, FBIOGET_VSCREENINFO, bytes(SCREEN_INFO_BYTES))
        width, height, *_, self._bits = struct.unpack_from("7I", self._info)
        self.size: tuple[int, int] = width, height
        self._number = os.minor(os.fstat(self._file.fileno()).st_rdev)
        self._stride = int(Path(f"/sys/class/graphics/fb{self._number}/stride").read_text())
        try:
            if self._bits not in (16, 32):
                raise OSError(errno.EINVAL, f"{path} has {self._bits} bits a pixel, not 16 or 32")
            fcntl.ioctl(self._file, FBIOBLANK, FB_BLANK_UNBLANK)
            if not self.flush():
                raise OSError(errno.EBUSY, f"another program has taken {path} through DRM")
        except OSError:
            self.close()
            raise

    @property
    def closed(self) -> bool:
        return self._file.closed

    def new_frame(self) -> Frame:
        return Frame(self.size, self._bits, self._stride)

    def write(self, pixels: bytes | bytearray) -> None:
        """One write is one update, which keeps a moving picture whole."""
        if self._is_first_write:
            self._is_first_write = False
            self._quieten_console()
        os.pwrite(self._file.fileno(), pixels, 0)

    def holds(self, pixels: bytearray) -> bool:
        """Reading costs much less than an update that changes nothing."""
        return pixels == os.pread(self._file.fileno(), len(pixels), 0)

    def flush(self) -> bool:
        """Waits until the chip has what was written. False if a DRM client has the panel."""
        try:
            fcntl.ioctl(self._file, FBIOPAN_DISPLAY, self._info)
        except OSError as error:
            if error.errno != errno.EBUSY:
                raise
            return False
        return True

    def _quieten_console(self) -> None:
        """The command does what this user may about the console whenever it draws."""
        if not self._has_console():
            return
        try:
            subprocess.run([COMMAND, "clear", f"--panel=fb{self._number}"], check=True,
                           stdin=subprocess.DEVNULL)
        except (OSError, subprocess.CalledProcessError):
            warn_once(f"the console is on fb{self._number} and may draw over the picture; "
                      "'sudo nhd-oled console never' on the host keeps it off for good")

    def _has_console(self) -> bool:
        """Whether any virtual terminal draws here."""
        for terminal in Path("/sys/class/vc").glob("vcs[1-9]*"):
            question = struct.pack("Ii", int(terminal.name.removeprefix("vcs")), 0)
            _, number = struct.unpack("Ii", fcntl.ioctl(self._file, FBIOGET_CON2FBMAP, question))
            if number == self._number:
                return True
        return False

    def close(self) -> None:
        self._file.close()
