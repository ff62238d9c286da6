# SPDX-License-Identifier: GPL-2.0-only
"""/dev/fbN rather than DRM, because a DRM client's picture goes when the client does."""

from __future__ import annotations

import errno
import fcntl
import os
import struct
from pathlib import Path

from PIL import Image, ImageChops

# From <linux/fb.h>.
FBIOGET_VSCREENINFO = 0x4600
FBIOPAN_DISPLAY = 0x4606
FBIOGET_CON2FBMAP = 0x460F
FBIOBLANK = 0x4611
FB_BLANK_UNBLANK = 0
SCREEN_INFO_BYTES = 160


def _as_rgb565(image: Image.Image, stride: int) -> bytes:
    red, green, blue = image.split()
    low = ImageChops.add(green.point(lambda v: v << 3 & 0xE0), blue.point(lambda v: v >> 3))
    high = ImageChops.add(red.point(lambda v: v & 0xF8), green.point(lambda v: v >> 5))
    return bytes(Image.merge("LA", (low, high)).tobytes("raw", "LA", stride))


class Framebuffer:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._file = open(path, "r+b", buffering=0)
        self._info = fcntl.ioctl(self._file, FBIOGET_VSCREENINFO, bytes(SCREEN_INFO_BYTES))
        width, height, *_, self._bits = struct.unpack_from("7I", self._info)
        self.size: tuple[int, int] = width, height
        self._stride = int(Path("/sys/class/graphics", path.name, "stride").read_text())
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

    def write(self, image: Image.Image) -> None:
        """One write is one update, which keeps a moving picture whole."""
        frame = (_as_rgb565(image, self._stride) if self._bits == 16
                 else image.tobytes("raw", "BGRX", self._stride))
        os.pwrite(self._file.fileno(), frame, 0)

    def flush(self) -> bool:
        """Waits until the chip has what was written. False if a DRM client has the panel."""
        try:
            fcntl.ioctl(self._file, FBIOPAN_DISPLAY, self._info)
        except OSError as error:
            if error.errno != errno.EBUSY:
                raise
            return False
        return True

    def has_console(self) -> bool:
        """Whether any virtual terminal draws here."""
        for terminal in Path("/sys/class/vc").glob("vcs[1-9]*"):
            question = struct.pack("Ii", int(terminal.name.removeprefix("vcs")), 0)
            _, number = struct.unpack("Ii", fcntl.ioctl(self._file, FBIOGET_CON2FBMAP, question))
            if self.path.name == f"fb{number}":
                return True
        return False

    def close(self) -> None:
        self._file.close()
