# SPDX-License-Identifier: GPL-2.0-only
"""The emulated Pi's decoder lets nothing reach a module that the chip would not."""

import pytest

from nhdsim import parts, wiring
from nhdsim.boards import record
from nhdsim.boards.registers import Registers
from nhdsim.standins.model import Model

# From "BCM2835 ARM Peripherals", at the Pi 3's addresses.
GPFSEL0, GPFSEL1, GPSET0, GPCLR0 = 0x3F200000, 0x3F200004, 0x3F20001C, 0x3F200028
CS, FIFO, CLK = 0x3F204000, 0x3F204004, 0x3F204008
CE0, TA, CPOL = 1 << 8, 0x80, 0x08
ONE_BYTE = {
    "clock": (CLK, 100), "rest high": (GPSET0, CE0), "output": (GPFSEL0, 0o1 << 24),
    "alt0": (GPFSEL1, 0o44), "select": (GPCLR0, CE0), "active": (CS, TA), "byte": (FIFO, 0xE3),
    "deselect": (GPSET0, CE0)}


def send(writes):
    registers, model = Registers(), Model(wiring.usual(parts.MONO))
    for step, write in enumerate(writes.values()):
        registers.write(1000 * step, *write)
    refusals = [text for _, _, text in record.play(registers.take_events(), [model]) if text]
    return model.counters(), " ".join(refusals)


def test_a_byte_arrives_at_the_divided_clock():
    sent, refusals = send(ONE_BYTE)
    assert (sent.values, sent.messages, sent.fastest_hz, refusals) == (1, 1, 4_000_000, "")


@pytest.mark.parametrize("left_out", ["output", "alt0", "select", "active"])
def test_each_step_is_needed(left_out):
    sent, _ = send({name: write for name, write in ONE_BYTE.items() if name != left_out})
    assert not sent.values


def test_a_change_of_polarity_under_chip_select_is_refused():
    assert "polarity" in send({**ONE_BYTE, "active": (CS, TA | CPOL)})[1]
