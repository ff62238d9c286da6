# SPDX-License-Identifier: GPL-2.0-only
"""What one of luma's devices would have put on a panel's glass."""

from __future__ import annotations

import contextlib
import errno
import threading
from collections.abc import Iterator
from typing import Any

from luma.core import error
from PIL import Image

from ..device import DIMMING_STEPS, Device
from ..report import warn_once
from .painter import Painter

# luma's classes that can drive a chip, where there are more than the one with its name.
CLASSES = {
    "ssd1305": {"ssd1305", "ssd1306"},
    "ssd1309": {"ssd1309", "ssd1306"},
    "ssd1322": {"ssd1322", "ssd1322_nhd"},
}
MASTER_CURRENT = 0xC7
REFUSALS = {errno.EACCES: "this user may not change its settings: join the video group",
            errno.EROFS: "/sys is read-only here, as it is in a container"}


class Glass:
    """Has the methods of the luma device `screen` that reach the chip."""

    def __init__(self, screen: Any, device: Device) -> None:
        self._screen, self._device = screen, device
        self._panel, self._chip = device.panel, device.panel.chip
        self._framebuffer = device.framebuffer
        self._painter = Painter(screen, device)
        # Another thread may draw while the program ends, or a signal's handler while it draws.
        self._lock = threading.RLock()
        self._is_blacked_out = False
        self._first_brightness = self._contrast = device.brightness
        self._master_current = 1.0

    def revive(self) -> None:
        """luma's set-up would bring back a chip that had lost power."""
        try:
            with self._if_allowed():
                self._device.reset()
        except OSError as failure:
            raise error.DeviceNotFoundError(f"nhd-oled: {self._panel} does not answer: "
                                            f"{failure.strerror}; see 'nhd-oled doctor'") from None

    def warn_of_differences(self) -> None:
        kinds = type(self._screen).__mro__
        own = [kind.__name__ for kind in kinds if kind.__module__.startswith("luma.")]
        if not CLASSES.get(self._chip, {self._chip}).intersection(own):
            warn_once(f"luma's {own[0]} is not for the {self._chip.upper()} in {self._panel}; "
                      "drawing on it all the same")
        width, height = self._screen.size[::-1] if self._screen.rotate % 2 else self._screen.size
        glass_width, glass_height = self._painter.glass_size
        if (width, height) != (glass_width, glass_height):
            warn_once(f"the program draws {width}x{height}, but {self._panel} is "
                      f"{glass_width}x{glass_height}; the picture is not scaled")
        set_up = getattr(self._screen, "_init_sequence", None)
        if set_up and not str(set_up.__module__).startswith("luma."):
            warn_once("the program's own _init_sequence() is ignored, "
                      f"because the kernel sets {self._panel.name} up")

    def display(self, image: Image.Image) -> None:
        screen = self._screen
        assert image.mode == screen.mode, f"the image's mode is {image.mode}, not {screen.mode}"
        assert image.size == screen.size, f"the image's size is {image.size}, not {screen.size}"
        with self._lock:
            changed, pixels = self._painter.paint(image), self._painter.frame.pixels
            if self._framebuffer.closed or self._is_blacked_out:
                return
            if changed or not self._framebuffer.holds(pixels):
                self._framebuffer.write(pixels)

    def contrast(self, level: int) -> None:
        assert 0 <= level <= 255, f"the contrast runs from 0 to 255, not {level}"
        most = self._device.max_brightness
        # The other chips take luma's number as it is.
        self._contrast = level * most / 255 if self._chip == "ssd1351" else min(int(level), most)
        self._set_brightness()

    def takes_command(self, *values: int) -> bool:
        """Carries out the one raw command that programs dim with. False for any other."""
        if self._chip not in ("ssd1322", "ssd1351") or values[:-1] != (MASTER_CURRENT,):
            return False
        self._master_current = (values[-1] % 16 + 1) / 16
        self._set_brightness()
        return True

    def _set_brightness(self) -> None:
        level = self._contrast * self._master_current
        with self._lock, self._if_allowed():
            if not self._framebuffer.closed:
                # luma's 0 is the dimmest, where the driver's is off.
                self._device.brightness = max(level, 1 / DIMMING_STEPS)

    def hide(self) -> None:
        with self._lock, self._if_allowed():
            if self._framebuffer.closed:
                return
            try:
                self._device.hide()
            except OSError:
                self._is_blacked_out = True
                self._framebuffer.write(bytes(len(self._painter.frame.pixels)))
                raise

    def show(self) -> None:
        with self._lock, self._if_allowed():
            if self._framebuffer.closed:
                return
            if self._is_blacked_out:
                self._is_blacked_out = False
                self._framebuffer.write(self._painter.frame.pixels)
            self._device.show()

    def cleanup(self) -> None:
        """luma would leave the display off, and then the next program's picture would not show."""
        with self._lock:
            if not self._screen.persist and not self._framebuffer.closed:
                self._device.clear()
                with self._if_allowed():
                    self._device.show()
                    self._device.brightness = self._first_brightness
            self._device.close()

    @contextlib.contextmanager
    def _if_allowed(self) -> Iterator[None]:
        try:
            yield
        except OSError as refusal:
            if refusal.errno not in REFUSALS:
                raise
            warn_once(f"on {self._panel.name}, contrast() does nothing, hide() only draws black "
                      f"and the chip is not reset, because {REFUSALS[refusal.errno]}",
                      topic=f"refused {self._panel.name}")
