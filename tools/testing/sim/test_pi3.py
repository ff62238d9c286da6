# SPDX-License-Identifier: GPL-2.0-only
"""The shipped modules and overlays over Linux's own drivers for a Raspberry Pi's controllers."""

import numpy as np
import pytest

from nhdsim import SimulatorError, build, parts, wiring
from nhdsim.board import Board
from nhdsim.views import character
from reference import assert_shows, encode, levels, random_picture

PAIRS = [(part, bus) for part in (*parts.GRAPHIC, *parts.RELATIVES, parts.CHARACTER)
         for bus in part.buses]
ROWS = ["Over the real", "controllers: 0123456", "", "last row"]


def draw(board, panel):
    """A whole picture and then a part of one, checked against what was asked for."""
    part = panel.part
    if part.chip == "us2066":
        text = "\f" + "".join(f"\033[Lx0y{y};{row}" for y, row in enumerate(ROWS))
        board.run(f"cat {board.share(text.encode())} >/dev/{panel.node('misc/charoled*')}")
        expected = [character.lookalike(row) for row in ROWS]
        seen = panel.wait_for(lambda seen: character.read(seen) == expected)
        assert character.read(seen) == expected
        return seen
    rng = np.random.default_rng(1)
    picture = np.empty((part.height, part.width, 3), np.uint8)
    for x, y, width, height in (0, 0, part.width, part.height), (21, 9, 37, 13):
        patch = picture[y:y + height, x:x + width] = random_picture(rng, width, height)
        board.draw([f"fb {panel.fb}", f"fb-put {x} {y} {width} {height}"], encode(patch))
        seen = panel.wait_for(lambda seen: (seen.levels == levels(part, picture)).all(), 120)
        assert_shows(seen, levels(part, picture))
    return seen


def compare(kinds, *overlays):
    with Board(*overlays, kernel="6.12", virtual_time=True) as board:
        expected = {panel.device: draw(board, panel) for panel in board.panels}
    for kind in kinds:
        with Board(*overlays, board=kind) as board:
            assert len(board.panels) == len(overlays)
            for panel in board.panels:
                seen, wanted = draw(board, panel), expected[panel.device]
                assert np.array_equal(seen.light, wanted.light), panel.device
                # The real divisors can only round the clock down.
                assert seen.counters.fastest_hz <= wanted.counters.fastest_hz
                assert seen.counters.fastest_hz >= wanted.counters.fastest_hz / 4
            assert "bcm2835" in board.run("cat /sys/kernel/debug/gpio")
            assert "Read-only" in board.attempt("touch /opt/sim/written")[1]


def test_spi_3wire_i2c_and_6800_draw_as_on_the_stand_in_board():
    compare(["pi3"], parts.WIDE.overlay("spi", "no_font"),
            parts.COLOUR.overlay("3wire", "spi0-1", "reset_pin=17"),
            parts.MONO.overlay("i2c", "reset_pin=4"),
            parts.CHARACTER.overlay("6800-4bit", "dc_pin=18", "reset_pin=26"))


def test_8080_and_start_byte_spi_do_so_on_mainlines_tree():
    compare(["pi3-mainline"], parts.MONO.overlay("8080"),
            parts.CHARACTER.overlay("spi", "reset_pin=17"))


@pytest.mark.every_pi3
@pytest.mark.parametrize("part, bus", PAIRS, ids=str)
def test_every_module_on_every_bus(part, bus):
    """The trees differ in their SPI and I2C, and not in their GPIO."""
    is_parallel = wiring.usual(part, bus).is_parallel
    compare(["pi3"] if is_parallel else ["pi3", "pi3-mainline"], part.overlay(bus))


@pytest.mark.every_pi3
def test_the_newest_kernel_boots_there():
    try:
        build.kernel("7.3")
    except build.Unavailable:
        pytest.skip("Debian's archive no longer has Linux 7.3")
    with Board(parts.WIDE.overlay("spi"), parts.MONO.overlay("i2c", "reset_pin=4"), board="pi3",
               kernel="7.3") as board:
        assert all(draw(board, panel).lit for panel in board.panels)


@pytest.mark.every_pi3
def test_a_bus_without_its_pins_reaches_nothing():
    with Board(parts.WIDE.overlay("spi", "no_font"), board="pi3",
               tree="&{/soc/gpio@7e200000/spi0-pins} { brcm,function = <0>; };") as board:
        board.run("nhd-oled text Hello; sleep 0.5")
        assert not board.panels[0].look().lit
        with pytest.raises(SimulatorError, match="GPIO 10 and 11 were not switched"):
            board.check()


@pytest.mark.every_pi3
def test_an_i2c_module_at_another_address_does_not_answer():
    with Board(parts.MONO.overlay("i2c"), board="pi3",
               wired=[wiring.usual(parts.MONO, "i2c", unit=0x3D)]) as board:
        assert not board.panels[0].look().counters.bytes
        assert board.take_complaints("1-003c")


@pytest.mark.every_pi3
def test_marks_count_instructions_and_the_guest_shuts_down():
    with Board(parts.WIDE.overlay("spi"), board="pi3", virtual_time=True) as board:
        loop = "i=0; while [ $i -lt 2000 ]; do i=$((i+1)); done; echo mark m >/dev/simboard\n"
        board.run(3 * loop + "nhd-oled text Hello; sleep 0.5")
        first, second = np.diff([mark.time_ns for mark in board.panels[0].take_marks()])
        assert first == pytest.approx(second, rel=0.03) and first > 1e6
        assert board.panels[0].look().lit
        board.shut_down()
        assert not board.panels[0].look().lit


def test_what_the_emulator_lacks_is_named():
    with pytest.raises(SimulatorError, match="not spi1"):
        Board(parts.WIDE.overlay("spi", "spi1-0"), board="pi3")
    with pytest.raises(SimulatorError, match="kernels 6.12 and 7.3"):
        Board(parts.WIDE.overlay("spi"), board="pi3", kernel="debug")
