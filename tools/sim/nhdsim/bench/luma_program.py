# SPDX-License-Identifier: GPL-2.0-only
"""Runs in the guest, with or without `nhd-oled luma`, and prints what each scene costs as JSON."""

import ctypes
import json
import os
import statistics
import struct
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from luma.core.interface.serial import spi
from luma.oled import device
from PIL import Image, ImageDraw, ImageFont

SCENES = ("still", "clock", "one line moves", "all moves")
COUNTED_FRAMES, PAUSE_SECONDS = 10, 0.05
# A program that offers frames this fast, or as fast as it can, for this long.
OFFERED_RATE, RACE_SECONDS = 240, 0.3
LINE_ROWS = 11
ARM64_PERF_EVENT_OPEN = 241


def draw(screen: Any, font: Any, scene: str, number: int) -> Image.Image:
    image = Image.new(screen.mode, screen.size)
    pen = ImageDraw.Draw(image)
    for top in range(0, screen.height, LINE_ROWS):
        moves = scene == "all moves" or (scene == "one line moves" and top == LINE_ROWS)
        pen.text((-number if moves else 0, top),
                 "12:05 Penzance, calling at Reading, Taunton and Exeter", "white", font)
    if scene == "clock":
        pen.rectangle((0, 0, 30, LINE_ROWS - 1), "black")
        pen.text((0, 0), f"{number:04d}", "white", font)
    return image


def instruction_counter() -> Callable[[], int]:
    """Counts every instruction on the one CPU, in any task or interrupt."""
    event = struct.pack("IIQ112x", 0, 128, 1)
    counter = ctypes.CDLL(None).syscall(ARM64_PERF_EVENT_OPEN, event, -1, 0, -1, 0)
    return lambda: int.from_bytes(os.read(counter, 8), "little")


def tell_board(command: str) -> None:
    Path("/dev/simboard").write_text(command)


def count(show: Callable[[Image.Image], object], images: list[Image.Image],
          counter: Callable[[], int]) -> float:
    """The median, since the kernel's own chores fall in some frames."""
    counts = []
    for image in images:
        start = counter()
        show(image)
        time.sleep(PAUSE_SECONDS)
        counts.append(counter() - start)
    return statistics.median(counts)


def race(screen: Any, images: list[Image.Image], frames_file: Path) -> float:
    """Frames a second that reach the chip. The driver counts them, and luma sends every one."""
    def sent() -> int:
        return int(frames_file.read_text()) if frames_file.exists() else offered

    offered = 0
    before, start = sent(), time.monotonic()
    while time.monotonic() < start + RACE_SECONDS:
        screen.display(images[offered % len(images)])
        offered += 1
        time.sleep(max(0, start + offered / OFFERED_RATE - time.monotonic()))
    return (sent() - before) / (time.monotonic() - start)


def main() -> None:
    counter, font, results = instruction_counter(), ImageFont.load_default(), []
    for wiring, kind, options in json.loads(sys.argv[1]):
        screen = getattr(device, kind)(spi(**wiring), **options)
        port, name = f"spi{wiring['port']}", f"spi{wiring['port']}.{wiring['device']}"
        costs = {}
        for scene in SCENES:
            first, *images = (draw(screen, font, scene, n) for n in range(1 + COUNTED_FRAMES))
            count(screen.display, [first, first], counter)
            instructions = count(screen.display, images, counter) - count(id, images, counter)
            tell_board(f"mark {name} {screen.mode} {scene}")
            tell_board(f"set {port} timed 1")
            rate = 0 if scene == "still" else race(
                screen, [first, *images], Path("/sys/kernel/debug/nhd-oled", name, "frames"))
            time.sleep(4 * PAUSE_SECONDS)
            tell_board(f"set {port} timed 0")
            costs[scene] = instructions, rate
        screen.cleanup()
        results.append(costs)
    print(json.dumps(results))


if __name__ == "__main__":
    main()
