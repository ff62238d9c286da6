# SPDX-License-Identifier: GPL-2.0-only
"""Plays the record of the wires (see tools/sim/board/record.h) to the models."""

import ctypes
import mmap
import struct
from collections.abc import Iterator, Sequence

from .. import SimulatorError
from ..standins.model import Model, library

RECORD_SIZE = 128 << 20
ROM_OFFSET, ROM_SIZE, RING_OFFSET = 1 << 20, 2 << 20, 4 << 20
RING_SIZE = RECORD_SIZE - RING_OFFSET
RING = struct.Struct("<3Q")
EVENT = struct.Struct("<QIB19x")
MARK, REFUSAL = 1, 2
FOREVER = 2**64 - 1

# The type, time and text of an event.
Stop = tuple[int, int, str]


def play(events: bytearray, models: Sequence[Model], step_ns: int = 0) -> Iterator[Stop]:
    """Stops at each mark and refusal and, given `step_ns`, after each span of that length in
    which a wire moved."""
    handles = (ctypes.c_void_p * len(models))(*(model.handle for model in models))
    at = 0
    while at < len(events):
        time_ns, length, kind = EVENT.unpack_from(events, at)
        text = ""
        if kind in (MARK, REFUSAL):
            text = events[at + EVENT.size:at + EVENT.size + length].decode(errors="replace")
            at += EVENT.size + length + -length % EVENT.size
        else:
            at += library().model_play(
                handles, len(models), ctypes.addressof(ctypes.c_char.from_buffer(events, at)),
                len(events) - at, time_ns + step_ns if step_ns else FOREVER)
        yield kind, time_ns, text


class Ring:
    """The record that the stand-in controllers keep at the end of the guest's RAM."""

    def __init__(self, ram: int) -> None:
        self._memory = mmap.mmap(ram, RECORD_SIZE)
        self._read = 0

    def close(self) -> None:
        self._memory.close()

    def load_rom(self, image: bytes) -> None:
        """What every font ROM on the board holds. The rest reads as erased."""
        if len(image) > ROM_SIZE:
            raise SimulatorError(f"a font ROM image can be {ROM_SIZE} bytes at most")
        self._memory[ROM_OFFSET:ROM_OFFSET + ROM_SIZE] = image.ljust(ROM_SIZE, b"\xff")

    def take_events(self) -> bytearray:
        written, _, lost = RING.unpack_from(self._memory)
        if lost:
            raise SimulatorError(f"the record overflowed, and lost {lost} events")
        events = bytearray()
        while self._read < written:
            at = self._read % RING_SIZE
            length = min(written - self._read, RING_SIZE - at)
            events += self._memory[RING_OFFSET + at:RING_OFFSET + at + length]
            self._read += length
        # Not struct.pack_into(), which writes zeros first: the guest would find the ring full.
        self._memory[8:16] = self._read.to_bytes(8, "little")
        return events
