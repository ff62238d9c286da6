# SPDX-License-Identifier: GPL-2.0-only
"""What one of luma's devices would have put on a panel's glass."""

from __future__ import annotations

import contextlib
import errno
from collections.abc import Iterator
from typing import Any

from PIL import Image

from ..device import DIMMING_STEPS, Device
from ..report import warn_once

# luma's classes that can drive a chip, where there are more than the one with its name.
CLASSES = {
    "ssd1305": {"ssd1305", "ssd1306"},
    "ssd1309": {"ssd1309", "ssd1306"},
    "ssd1322": {"ssd1322", "ssd1322_nhd"},
}
# luma's weights, scaled to give a level from 0 to 15. The last term undoes Pillow's rounding.
GREY_WEIGHTS = (306 / 16384, 601 / 16384, 117 / 16384, -0.5)
SHADE_OF_LEVEL = [min(level, 15) * 17 for level in range(256)]
SSD1351_ROWS = 128
MASTER_CURRENT = 0xC7
REFUSALS = {errno.EACCES: "this user may not write to its backlight: join the video group",
            errno.EROFS: "/sys is read-only here, as it is in a container"}


def in_luma_greys(image: Image.Image) -> Image.Image:
    """The driver weighs colours differently, but keeps greys as they are."""
    return image.convert("L", GREY_WEIGHTS).point(SHADE_OF_LEVEL)


class Glass:
    """Has the methods of the luma device `screen` that reach the chip."""

    def __init__(self, screen: Any, device: Device) -> None:
        self._screen, self._device = screen, device
        self._panel, self._chip = device.panel, device.panel.chip
        self._mounting = int(self._panel.read("rotation"))
        self._size = device.size[::-1] if self._mounting % 180 else device.size
        self._first_brightness = self._contrast = device.brightness
        self._master_current = 1.0

    def warn_of_differences(self) -> None:
        kinds = type(self._screen).__mro__
        own = [kind.__name__ for kind in kinds if kind.__module__.startswith("luma.")]
        if not CLASSES.get(self._chip, {self._chip}).intersection(own):
            warn_once(f"luma's {own[0]} is not for the {self._chip.upper()} in {self._panel}; "
                      "drawing on it all the same")
        width, height = self._screen.size[::-1] if self._screen.rotate % 2 else self._screen.size
        if (width, height) != self._size:
            warn_once(f"the program draws {width}x{height}, but {self._panel} is "
                      f"{self._size[0]}x{self._size[1]}; the picture is not scaled")
        set_up = getattr(self._screen, "_init_sequence", None)
        if set_up and not str(set_up.__module__).startswith("luma."):
            warn_once("the program's own _init_sequence() is ignored, "
                      f"because the kernel sets {self._panel.name} up")

    def display(self, image: Image.Image) -> None:
        screen = self._screen
        assert image.mode == screen.mode, f"the image's mode is {image.mode}, not {screen.mode}"
        assert image.size == screen.size, f"the image's size is {image.size}, not {screen.size}"
        image = self._shade(screen.preprocess(image))
        whole = Image.new(image.mode, self._size)
        whole.paste(image, self._corner(image))
        # luma knows nothing of the overlay's rotation, so undo what the driver is about to do.
        self._device.display(whole.rotate(self._mounting, expand=True))

    def _shade(self, image: Image.Image) -> Image.Image:
        if image.mode == "1":
            return image
        if self._chip != "ssd1351":
            return in_luma_greys(image)
        # This glass needs luma's bgr=True, and shows red for blue without it.
        if getattr(self._screen, "_color_order", True):
            return image
        return Image.merge("RGB", image.split()[::-1])

    def _corner(self, image: Image.Image) -> tuple[int, int]:
        width, height = self._size
        if self._chip == "ssd1322":
            return (width - image.width) // 2, 0
        if self._chip != "ssd1351" or not hasattr(self._screen, "_apply_offsets"):
            return 0, 0
        left, top, _, _ = self._screen._apply_offsets((0, 0, 0, 0))
        # Under luma's set-up, a short glass shows the chip's last rows. A picture of the glass's
        # own height with no v_offset is plainly meant to fill it.
        if top or image.height != height:
            top -= SSD1351_ROWS - height
        return left, top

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
        # luma's 0 is the dimmest, where the driver's is off.
        with self._if_allowed():
            self._device.brightness = max(self._contrast * self._master_current, 1 / DIMMING_STEPS)

    def hide(self) -> None:
        with self._if_allowed():
            self._device.hide()

    def show(self) -> None:
        with self._if_allowed():
            self._device.show()

    def cleanup(self) -> None:
        """luma would leave the display off, and then the next program's picture would not show."""
        if not self._screen.persist:
            self._device.clear()
            with self._if_allowed():
                self._device.show()
                self._device.brightness = self._first_brightness
        self._device.close()

    @contextlib.contextmanager
    def _if_allowed(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            if error.errno not in REFUSALS:
                raise
            warn_once(f"contrast(), hide() and show() do nothing on {self._panel.name}, "
                      f"because {REFUSALS[error.errno]}")
