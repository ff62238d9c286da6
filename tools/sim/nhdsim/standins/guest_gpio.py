# SPDX-License-Identifier: GPL-2.0-only
"""RPi.GPIO for the guest, which is no Pi. It runs there, as RPi/GPIO.py.

It fails where rpi-lgpio does: the import writes in the current folder, setmode() opens the GPIO
chip, and setup() asks the kernel for the line.
"""

import fcntl
import os
import struct
from collections.abc import Sequence

LOW, HIGH = 0, 1
OUT, IN = 0, 1
BOARD, BCM = 10, 11
# From <linux/gpio.h>.
GET_LINE, GET_VALUES, SET_VALUES = 0xC250B407, 0xC010B40E, 0xC010B40F
LINE_REQUEST, FLAG_OUTPUT = struct.Struct("I252x32sQ264xI24xi"), 8

_lines: dict[int, int] = {}
_chip = _mode = None
open(".lgd-nfy0", "w").close()


def _listed(channels: int | Sequence[int]) -> Sequence[int]:
    return [channels] if isinstance(channels, int) else channels


def getmode() -> int | None:
    return _mode


def setmode(mode: int) -> None:
    global _chip, _mode
    _chip, _mode = _chip or os.open("/dev/gpiochip0", os.O_RDWR), mode


def setup(chanlist: int | Sequence[int], direction: int) -> None:
    """The simulated lines cannot be inputs, so those are left as they are."""
    if _chip is None:
        raise RuntimeError("Please set pin numbering mode")
    for pin in _listed(chanlist):
        cleanup(pin)
        request = LINE_REQUEST.pack(pin, b"lg", FLAG_OUTPUT if direction == OUT else 0, 1, 0)
        _lines[pin] = LINE_REQUEST.unpack(fcntl.ioctl(_chip, GET_LINE, request))[-1]


def output(channel: int | Sequence[int], value: int | Sequence[int]) -> None:
    for pin, level in zip(_listed(channel), _listed(value)):
        fcntl.ioctl(_lines[pin], SET_VALUES, struct.pack("QQ", bool(level), 1))


def input(channel: int) -> int:
    return fcntl.ioctl(_lines[channel], GET_VALUES, struct.pack("QQ", 0, 1))[0]


def cleanup(chanlist: int | Sequence[int] | None = None) -> None:
    for pin in list(_lines) if chanlist is None else _listed(chanlist):
        if pin in _lines:
            os.close(_lines.pop(pin))
