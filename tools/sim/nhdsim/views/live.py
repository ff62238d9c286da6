# SPDX-License-Identifier: GPL-2.0-only
"""Watches a panel, and keeps the live page's state up to date."""

import base64
import ctypes
import re
import time
from collections import deque
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from .. import parts
from ..board import KLIBC, Panel
from ..standins.model import Counters, Snapshot, library
from . import character, picture
from .page import Page

REFRESH_SECONDS = 1 / 30
BLINK_SECONDS = 0.4
SAMPLE_SECONDS = 0.25
SAMPLES = 5
SHOWN_PROBLEMS = 20
SAMPLE = re.compile(r"frames (\d{1,20})")


def describe(part: parts.Part, number: str) -> dict[str, object]:
    """What the page needs to draw the module."""
    return {"name": number, "chip": part.chip.upper(), "width": part.width, "height": part.height,
            "hasCells": part.chip == "us2066"}


def _encoded(pixels: NDArray[np.generic]) -> str:
    return base64.b64encode(pixels.astype(np.uint8).tobytes()).decode()


class Live:
    """Frames are those that the driver counts. All else is read off the wires."""

    def __init__(self, page: Page, panel: Panel, colour: picture.Colour) -> None:
        self._page, self._panel, self._colour = page, panel, colour
        self._samples: deque[tuple[int, Snapshot]] = deque(maxlen=SAMPLES)
        self._drawn: object = None
        self._due = 0.0
        self.problems: list[str] = []

        self._handle = ctypes.c_void_p(panel.handle)
        self._tracer = ctypes.create_string_buffer(library().sent_tracer_size())
        library().sent_trace(self._handle, self._tracer)
        panel.board.start(
            "exec 2>/dev/null; while :; do\n"
            f"read n </sys/kernel/debug/nhd-oled/{panel.device}/frames\n"
            f"echo mark frames ${{n:-0}} >/dev/simboard; {KLIBC}/sleep {SAMPLE_SECONDS}; done")
        panel.board.watchers.append(self.refresh)
        page.show(bus=panel.wiring.bus, device=panel.device)

    def refresh(self, at_once: bool = False) -> None:
        if time.monotonic() < self._due and not at_once:
            return
        self._due = time.monotonic() + REFRESH_SECONDS
        self.problems += self._panel.board.take_problems()
        self._page.show(**self._glass(), **self._rates(), problems=self.problems[-SHOWN_PROBLEMS:])

    def _glass(self) -> dict[str, object]:
        has_cells = self._panel.part.chip == "us2066"
        blinked = has_cells and int(time.monotonic() / BLINK_SECONDS) % 2
        state = self._panel.counters(), blinked
        if state == self._drawn:
            return {}
        self._drawn = state
        seen = self._panel.snapshot()
        text = "\n".join(character.read(seen)) if has_cells else ""
        if blinked:
            seen = replace(seen, levels=seen.levels * (seen.levels != character.BLINKING))
        sent = np.zeros(seen.levels.shape[:2], bool)
        library().sent_mask(self._handle, ctypes.c_void_p(sent.ctypes.data))
        drive = min(float(seen.scale.max()), 1)
        shades = np.asarray(picture.render(seen, self._colour, 1))
        return {"lit": seen.lit, "brightness": drive, "text": text, "sent": _encoded(sent),
                "pixels": _encoded(shades * drive ** (1 / picture.DISPLAY_GAMMA))}

    def _bus_seconds(self, sent: Counters, hz: int) -> float:
        if self._panel.wiring.is_parallel:
            cycles = sent.bytes * 8 // len(self._panel.wiring.data)
            return cycles * int(library().sent_cycle_ns(self._handle)) / 1e9
        return sent.serial_microseconds(hz) / 1e6 if hz else 0

    def _rates(self) -> dict[str, object]:
        marks = [(SAMPLE.fullmatch(mark.label), mark) for mark in self._panel.marks]
        self._panel.marks = [mark for match, mark in marks if not match]
        self._samples.extend((int(match[1]), mark) for match, mark in marks if match)
        for other in (*self._panel.board.panels, *self._panel.board.roms):
            if other is not self._panel:
                other.marks.clear()
        if len(self._samples) < 2:
            return {}
        (frames_then, then), (frames_now, now) = self._samples[0], self._samples[-1]
        seconds, sent = max(now.time_ns - then.time_ns, 1) / 1e9, now.counters - then.counters
        return {"frames": max(frames_now - frames_then, 0) / seconds, "bytes": sent.bytes / seconds,
                "busTime": self._bus_seconds(sent, now.counters.fastest_hz) / seconds,
                "hz": now.counters.fastest_hz}
