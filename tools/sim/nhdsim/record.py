# SPDX-License-Identifier: GPL-2.0-only
"""The guest's RAM, and the record of the wires at its end (see ../board/record.h)."""

import ctypes
import mmap
import os
import struct
from collections.abc import Iterator, Sequence

from . import SimulatorError
from .model import Model, library

RAM_SIZE = 1 << 30
RECORD_SIZE = 128 << 20
ROM_OFFSET, ROM_SIZE, RING_OFFSET = 1 << 20, 2 << 20, 4 << 20
RING_SIZE = RECORD_SIZE - RING_OFFSET
RING = struct.Struct("<3Q")
EVENT = struct.Struct("<QIB19x")
MARK, REFUSAL = 1, 2
FOREVER = 2**64 - 1


class Record:
    def __init__(self) -> None:
        self.ram = os.memfd_create("guest-ram")
        os.ftruncate(self.ram, RAM_SIZE)
        self._memory = mmap.mmap(self.ram, RECORD_SIZE, offset=RAM_SIZE - RECORD_SIZE)
        self._ring = ctypes.addressof(ctypes.c_char.from_buffer(self._memory)) + RING_OFFSET
        self._read = 0

    def close(self) -> None:
        self._memory.close()
        os.close(self.ram)

    def load_rom(self, image: bytes) -> None:
        """What every font ROM on the board holds. The rest reads as erased."""
        if len(image) > ROM_SIZE:
            raise SimulatorError(f"a font ROM image can be {ROM_SIZE} bytes at most")
        self._memory[ROM_OFFSET:ROM_OFFSET + ROM_SIZE] = image.ljust(ROM_SIZE, b"\xff")

    def play(self, models: Sequence[Model], step_ns: int = 0) -> Iterator[tuple[int, int, str]]:
        """Feeds the models what is new. Stops to yield (type, time, text) at each mark and
        refusal and, given `step_ns`, after each span of that length in which a wire moved."""
        written, _, lost = RING.unpack_from(self._memory)
        if lost:
            raise SimulatorError(f"the record overflowed, and lost {lost} events")
        handles = (ctypes.c_void_p * len(models))(*(model.handle for model in models))
        while self._read < written:
            at = self._read % RING_SIZE
            time_ns, length, kind = EVENT.unpack_from(self._memory, RING_OFFSET + at)
            text = ""
            if kind in (MARK, REFUSAL):
                payload = RING_OFFSET + at + EVENT.size
                text = self._memory[payload:payload + length].decode(errors="replace")
                self._read += EVENT.size + length + -length % EVENT.size
            else:
                self._read += library().model_play(
                    handles, len(models), self._ring + at,
                    min(written - self._read, RING_SIZE - at),
                    time_ns + step_ns if step_ns else FOREVER)
            struct.pack_into("<Q", self._memory, 8, self._read)
            yield kind, time_ns, text
