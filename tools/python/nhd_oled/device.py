# SPDX-License-Identifier: GPL-2.0-only
"""The plain device class."""

from __future__ import annotations

import math
import time
from pathlib import Path

from PIL import Image

from .framebuffer import Framebuffer
from .panel import Panel, find

POWER_ON, POWER_OFF = 0, 4
DIMMING_STEPS = 256


class Device:
    """A graphic panel, chosen by its name, part number or framebuffer if there are several.

    Opening it changes no picture or setting, and what was drawn stays after it is closed.
    """

    mode = "RGB"

    def __init__(self, panel: Panel | str | None = None) -> None:
        self.panel = panel if isinstance(panel, Panel) else find(panel)
        try:
            self.framebuffer = Framebuffer(self.panel.framebuffer)
        except PermissionError as error:
            raise PermissionError(error.errno, f"cannot open {self.panel.framebuffer}: "
                                  "join the video group") from None
        except FileNotFoundError as error:
            raise FileNotFoundError(error.errno, f"there is no {self.panel.framebuffer}: "
                                    "a container has to be given that device") from None
        self.size = self.width, self.height = self.framebuffer.size
        self._backlight = self.panel.directory / "backlight" / self.panel.name
        self._dimming = self.panel.directory / "dimming"
        self.max_brightness = int((self._backlight / "max_brightness").read_text())
        self._frame_seconds = 1 / int(self.panel.read("fps"))
        self._next_turn = 0.0

    def __enter__(self) -> Device:
        return self

    def __exit__(self, *details: object) -> None:
        self.close()

    def display(self, image: Image.Image) -> None:
        """Shows an image of the panel's size, in any mode. Calls are held to the panel's rate."""
        if image.size != self.size:
            raise ValueError(f"the image is {image.width}x{image.height}, "
                             f"but {self.panel} is {self.width}x{self.height}")
        frame = self.framebuffer.new_frame()
        frame.paste_colours(image if image.mode == "RGB" else image.convert("RGB"), 0, 0)
        now = time.monotonic()
        turn = max(now, self._next_turn)
        self._next_turn = turn + self._frame_seconds
        time.sleep(turn - now)
        self.framebuffer.write(frame.pixels)

    def clear(self) -> None:
        self.display(Image.new("RGB", self.size))

    @property
    def brightness(self) -> float:
        """From 0, which is off, to `max_brightness`. It is an int unless a fraction was set.

        The SSD1322 and SSD1351 take fractions, for night-time. Other chips round them up.
        """
        level = int((self._backlight / "brightness").read_text())
        dimming = int(self._dimming.read_text()) if self._dimming.exists() else 0
        return level * (1 - dimming / DIMMING_STEPS) if dimming else level

    @brightness.setter
    def brightness(self, level: float) -> None:
        if not 0 <= level <= self.max_brightness:
            raise ValueError(f"the brightness of {self.panel} runs from 0 to "
                             f"{self.max_brightness}, not {level}")
        whole = math.ceil(level)
        self._set(self._backlight / "brightness", whole)
        if whole and self._dimming.exists():
            dimming = round(DIMMING_STEPS * (1 - level / whole))
            self._set(self._dimming, min(dimming, DIMMING_STEPS - 1))

    def hide(self) -> None:
        """Switches the display off. It can still be drawn on."""
        # Not FBIOBLANK, which on Linux 6.12 also darkens other displays' backlights.
        self._set(self._backlight / "bl_power", POWER_OFF)

    def show(self) -> None:
        """Switches the display on, with the newest picture."""
        power = self._backlight / "bl_power"
        if int(power.read_text()) != POWER_ON:
            self.framebuffer.flush()
        self._set(power, POWER_ON)

    def reset(self) -> None:
        """Resets the chip, sets it up and repaints it, as is needed after it has lost power."""
        (self.panel.directory / "reinit").write_text("1")

    def close(self) -> None:
        """Returns once the chip has the last picture."""
        if not self.framebuffer.closed:
            try:
                self.framebuffer.flush()
            finally:
                self.framebuffer.close()

    def _set(self, setting: Path, value: int) -> None:
        if self.framebuffer.closed:
            raise ValueError(f"{self.panel} has been closed")
        # A user who may only draw can still ask for what is so already.
        if int(setting.read_text()) != value:
            setting.write_text(f"{value:d}")
