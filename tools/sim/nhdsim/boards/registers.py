# SPDX-License-Identifier: GPL-2.0-only
"""Turns writes to a BCM2835's registers into events on the wires (see tools/sim/board/record.h).

The layout is from Broadcom's "BCM2835 ARM Peripherals". As on the chip, a pin follows its latch
only while it is an output, and a bus reaches its pins only while they are switched to it.
"""

import struct
from collections.abc import Callable
from dataclasses import dataclass, field

from .record import EVENT, MARK, REFUSAL

GPIO_BASE, SPI_BASE, MARK_BASE = 0x3F200000, 0x3F204000, 0x3F600000
I2C_BASES = (0x3F205000, 0x3F804000)
CORE_HZ = 400_000_000

PINS, OUTPUT, ALT0 = 54, 1, 4
GPSET0, GPSET1, GPCLR0, GPCLR1 = 0x1C, 0x20, 0x28, 0x2C
SPI_PINS, SPI_SELECTS, I2C_PINS = (10, 11), (8, 7), ((0, 1), (2, 3))
SPI_CS, SPI_FIFO, SPI_CLK = 0x0, 0x4, 0x8
SPI_CPHA, SPI_CPOL, SPI_TA = 1 << 2, 1 << 3, 1 << 7
I2C_C, I2C_DLEN, I2C_A, I2C_FIFO, I2C_DIV = 0x0, 0x8, 0xC, 0x10, 0x14
I2C_ST = 1 << 7
MARK_CHARACTER, MARK_TIME_HIGH, MARK_TIME_LOW = 0x0, 0x4, 0x8

GPIO, SPI, I2C = 3, 4, 5
FIRST, LAST = 1, 2
GPIO_EVENT = struct.Struct("<QI4BQQ")
SERIAL_EVENT = struct.Struct("<QI4BIBB10x")


@dataclass
class Controller:
    registers: dict[int, int] = field(default_factory=dict)
    unsent: bytearray = field(default_factory=bytearray)


class Registers:
    """With `guest_marks`, a mark has the guest's own time in place of the time of its write."""

    def __init__(self, guest_marks: bool = False) -> None:
        self._guest_marks = guest_marks
        self._events = bytearray()
        self._now_ns = self._spi_ns = 0
        self._functions = [0] * PINS
        self._latches = self._outputs = 0
        # The chip selects that are low, each with the flag for its next event.
        self._selected: dict[int, int] = {}
        self._spi, self._mark = Controller(), Controller()
        self._i2c = [Controller() for _ in I2C_BASES]
        self._refused: set[str] = set()
        self._blocks: dict[int, Callable[[int, int], None]] = {
            GPIO_BASE: self._write_gpio, SPI_BASE: self._write_spi, MARK_BASE: self._write_mark,
            I2C_BASES[0]: lambda offset, value: self._write_i2c(0, offset, value),
            I2C_BASES[1]: lambda offset, value: self._write_i2c(1, offset, value)}

    def write(self, time_ns: int, address: int, value: int) -> None:
        if block := self._blocks.get(address & ~0xFFF):
            self._now_ns = time_ns
            block(address & 0xFFF, value)

    def take_events(self) -> bytearray:
        self._send_spi()
        events, self._events = self._events, bytearray()
        return events

    def _emit(self, kind: int, payload: bytes | bytearray, time_ns: int, port: int = 0,
              unit: int = 0, flags: int = 0, hz: int = 0, mode: int = 0) -> None:
        self._events += SERIAL_EVENT.pack(time_ns, len(payload), kind, port, unit, flags, hz, mode,
                                          8) + payload + bytes(-len(payload) % EVENT.size)

    def _refuse(self, reason: str) -> None:
        if reason not in self._refused:
            self._refused.add(reason)
            self._emit(REFUSAL, reason.encode(), self._now_ns)

    def _reaches(self, pins: tuple[int, int], bus: str) -> bool:
        switched = all(self._functions[pin] == ALT0 for pin in pins)
        if not switched:
            self._refuse(f"{bus} sent while GPIO {pins[0]} and {pins[1]} were not switched to it")
        return switched

    def _write_gpio(self, offset: int, value: int) -> None:
        self._send_spi()
        if offset in (GPSET0, GPSET1, GPCLR0, GPCLR1):
            lines = value << (32 if offset in (GPSET1, GPCLR1) else 0)
            self._latches = self._latches | lines if offset < GPCLR0 else self._latches & ~lines
        elif offset * 10 // 4 < PINS:
            for place, pin in enumerate(range(offset * 10 // 4, PINS)[:10]):
                self._functions[pin] = value >> 3 * place & 7
            before = self._outputs
            self._outputs = sum(1 << pin for pin in range(PINS) if self._functions[pin] == OUTPUT)
            lines = self._outputs & ~before
        else:
            return
        if lines := lines & self._outputs:
            self._events += GPIO_EVENT.pack(self._now_ns, 0, GPIO, 0, 0, 0, lines,
                                            self._latches & lines)
        for unit, pin in enumerate(SPI_SELECTS):
            if (self._outputs & ~self._latches) >> pin & 1:
                self._selected.setdefault(unit, FIRST)
            elif self._selected.pop(unit, FIRST) != FIRST:
                self._emit_spi(unit, LAST)

    def _emit_spi(self, unit: int, flags: int) -> None:
        control = self._spi.registers.get(SPI_CS, 0)
        divisor = self._spi.registers.get(SPI_CLK, 0) & 0xFFFE or 1 << 16
        self._emit(SPI, self._spi.unsent, self._now_ns if flags & LAST else self._spi_ns, 0, unit,
                   flags, CORE_HZ // divisor,
                   bool(control & SPI_CPOL) << 1 | bool(control & SPI_CPHA))

    def _send_spi(self) -> None:
        if self._spi.unsent and self._reaches(SPI_PINS, "spi0"):
            for unit, flags in self._selected.items():
                self._emit_spi(unit, flags)
                self._selected[unit] = 0
        self._spi.unsent.clear()

    def _write_spi(self, offset: int, value: int) -> None:
        control = self._spi.registers.get(SPI_CS, 0)
        if offset == SPI_FIFO:
            if control & SPI_TA:
                self._spi.unsent.append(value & 0xFF)
                self._spi_ns = self._now_ns
            return
        self._send_spi()
        if offset == SPI_CS and (value ^ control) & SPI_CPOL and self._selected:
            self._refuse("the SPI clock changed polarity under a chip select, which makes an edge")
        self._spi.registers[offset] = value

    def _write_i2c(self, port: int, offset: int, value: int) -> None:
        registers, unsent = self._i2c[port].registers, self._i2c[port].unsent
        if offset != I2C_FIFO:
            registers[offset] = value
            if offset == I2C_C and value & I2C_ST:
                unsent.clear()
            return
        unsent.append(value & 0xFF)
        if len(unsent) == registers.get(I2C_DLEN) and self._reaches(I2C_PINS[port], f"i2c{port}"):
            self._send_spi()
            self._emit(I2C, unsent, self._now_ns, port, registers[I2C_A], FIRST | LAST,
                       CORE_HZ // (registers[I2C_DIV] & 0xFFFE or 1 << 15))

    def _write_mark(self, offset: int, value: int) -> None:
        self._mark.registers[offset] = value
        if offset == MARK_CHARACTER:
            self._mark.unsent.append(value)
        elif offset == MARK_TIME_LOW:
            self._send_spi()
            guest_ns = self._mark.registers[MARK_TIME_HIGH] << 32 | value
            self._emit(MARK, self._mark.unsent, guest_ns if self._guest_marks else self._now_ns)
            self._mark.unsent.clear()
