# SPDX-License-Identifier: GPL-2.0-only
"""The C panel models in tools/sim/models, as Python objects."""

import ctypes
import functools
from collections.abc import Iterable
from ctypes import c_bool, c_char_p, c_int, c_size_t, c_uint64, c_void_p
from dataclasses import astuple, dataclass, fields

import numpy as np
from numpy.typing import NDArray

from .. import build
from ..wiring import Wiring
from . import standin_characters

Levels = NDArray[np.uint8]
INTERFACES = ("spi", "3wire", "i2c", "6800", "8080")
# What setting up a message is assumed to take.
MESSAGE_MICROSECONDS = 10


@dataclass(frozen=True)
class Counters:
    """As struct counters. Subtract two to get what happened in between."""

    bytes: int
    clocks: int
    messages: int
    polled_messages: int
    dma_messages: int
    values: int
    faults: int
    resets: int
    array_writes: int
    strobe_writes: int
    data_line_writes: int
    fastest_hz: int
    last_ns: int

    def __sub__(self, earlier: "Counters") -> "Counters":
        return Counters(*(now - then for now, then in zip(astuple(self), astuple(earlier))))

    def serial_microseconds(self, hz: int) -> float:
        return self.clocks * 1e6 / hz + self.messages * MESSAGE_MICROSECONDS


@dataclass(frozen=True)
class Snapshot:
    """A panel at one moment. `levels` is rows x columns x 3; `scale` turns a level into light."""

    label: str
    time_ns: int
    lit: bool
    levels: Levels
    scale: NDArray[np.float64]
    counters: Counters

    @property
    def light(self) -> NDArray[np.float64]:
        return np.asarray(self.scale[np.arange(3), self.levels])


@functools.cache
def library() -> ctypes.CDLL:
    models = ctypes.CDLL(str(build.models()))
    signatures: dict[str, list[type | None]] = {
        "new": [c_void_p, c_void_p, c_int, c_int, c_void_p, c_void_p, c_uint64],
        "free": [None, c_void_p],
        "play": [c_size_t, c_void_p, c_int, c_void_p, c_size_t, c_uint64],
        "send": [None, c_void_p, c_bool, c_char_p, c_size_t],
        "brown_out": [None, c_void_p],
        "lit": [c_bool, c_void_p],
        "glass": [None, c_void_p, c_void_p],
        "light": [None, c_void_p, c_void_p],
        "inspect": [c_int, c_void_p, c_int, c_void_p],
        "counters": [ctypes.POINTER(c_uint64), c_void_p],
        "take_violation": [c_char_p, c_void_p],
    }
    for name, (result, *arguments) in signatures.items():
        function = getattr(models, f"model_{name}")
        function.restype, function.argtypes = result, arguments
    return models


class Model:
    """One module, which had power from `now_ns` unless its supply is on a pin."""

    def __init__(self, wiring: Wiring, now_ns: int = 0) -> None:
        self.wiring, self.part = wiring, wiring.part
        self._library = library()
        if self.part.chip == "us2066":
            self._library.us2066_load_roms(standin_characters.image())
        pins = (wiring.dc, wiring.reset, wiring.supply, wiring.cs, wiring.write, wiring.enable)
        wires = (c_int * 18)(INTERFACES.index(wiring.bus.split("-")[0]), wiring.port, wiring.unit,
                             *(-1 if pin is None else pin for pin in pins),
                             len(wiring.data), *wiring.data[:8])
        chip = ctypes.c_char.in_dll(self._library, f"chip_{self.part.chip}")
        self.handle = self._library.model_new(ctypes.addressof(chip), self.part.width,
                                              self.part.height, (c_int * 7)(*self.part.glass),
                                              wires, now_ns)

    def __del__(self) -> None:
        self._library.model_free(getattr(self, "handle", None))

    def send(self, values: Iterable[int], is_data: bool = False) -> None:
        """Hands the chip bytes that did not come from the guest."""
        sent = bytes(values)
        self._library.model_send(self.handle, is_data, sent, len(sent))

    def brown_out(self) -> None:
        self._library.model_brown_out(self.handle)

    def counters(self) -> Counters:
        return Counters(*self._library.model_counters(self.handle)[:len(fields(Counters))])

    def snapshot(self, label: str = "", time_ns: int = 0) -> Snapshot:
        levels = np.empty((self.part.height, self.part.width, 3), np.uint8)
        scale = np.empty((3, 64))
        self._library.model_glass(self.handle, levels.ctypes.data)
        self._library.model_light(self.handle, scale.ctypes.data)
        return Snapshot(label, time_ns, self._library.model_lit(self.handle), levels, scale,
                        self.counters())

    def inspect(self, key: int) -> bytes | None:
        """On a graphic chip, the last parameters of opcode `key`, or None if it was not sent."""
        out = ctypes.create_string_buffer(1024)
        length = self._library.model_inspect(self.handle, key, out)
        return None if length < 0 else out.raw[:length]

    def take_violations(self) -> list[str]:
        texts = []
        while text := self._library.model_take_violation(self.handle):
            texts.append(text.decode())
        return texts
