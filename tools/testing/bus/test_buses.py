# SPDX-License-Identifier: GPL-2.0-only
"""Every graphic module on every bus that it has, and on controllers with limits."""

import numpy as np
import pytest

import charoled
from nhdsim import parts
from nhdsim.board import Board
from nhdsim.wiring import EXPANDER, node_source, usual
from reference import Sketch, traffic


def edit_and_scroll(panel, steps=8, seed=1):
    """The same seeded frames on any bus, each judged against a full redraw."""
    rng = np.random.default_rng(seed)
    sketch = Sketch(panel)
    sketch.expect("black")
    sketch.scribble(rng, (40, 0, 24, sketch.height))
    for step in range(steps):
        if step % 2:
            sketch.put(sketch.whole, np.roll(sketch.picture, rng.integers(-14, 15), axis=0))
        sketch.scribble(rng, (*rng.integers(0, 20, 2), *rng.integers(1, 12, 2)))
        sketch.do("dirty 0")
        sketch.expect()
    return sketch.run()


@pytest.mark.parametrize("part, bus", [(part, bus) for part in parts.GRAPHIC for bus in part.buses],
                         ids=str)
def test_every_module_on_every_bus(board, part, bus):
    panel = board.attach(usual(part, bus))
    assert board.run(f"cat {panel.sysfs}/part {panel.sysfs}/bus").split() == [part.name, bus]
    total = edit_and_scroll(panel)[-1].counters
    assert total.resets >= 1
    if bus in ("spi", "3wire"):
        assert total.fastest_hz == parts.TOP_CLOCK_HZ[part.chip]


@pytest.mark.parametrize("bus, limit", [("i2c", 32), ("i2c", 64), ("i2c", 255), ("spi", 32),
                                        ("3wire", 32), ("3wire", 255)])
def test_short_transfer_limits(board, bus, limit):
    wires = usual(parts.WIDE if bus == "3wire" else parts.MONO, bus)
    board.control(f"set {wires.controller} max_transfer {limit}")
    total = edit_and_scroll(board.attach(wires), steps=2)[-1].counters
    assert total.bytes <= limit * total.messages


def test_second_i2c_address(board):
    edit_and_scroll(board.attach(usual(parts.MONO, "i2c", unit=0x3D, reset=None)), steps=2)


def test_i2c_without_acknowledge_works_where_a_nak_can_be_ignored(board):
    board.control("set i2c1 silent 1", "set i2c1 mangling 1")
    edit_and_scroll(board.attach(usual(parts.MONO, "i2c")), steps=2)


@pytest.mark.parametrize("part", [parts.MONO, parts.CHARACTER], ids=str)
@pytest.mark.parametrize("no_mangling", [0, 1], ids=["claims-to-ignore-it", "does-not"])
def test_i2c_without_acknowledge_on_a_pi_says_to_join_the_pins(board, part, no_mangling):
    board.control("set i2c1 silent 1", f"set i2c1 no_mangling {no_mangling}")
    panel = board.attach(usual(part, "i2c"))
    assert board.take_refusal("join pins 8 and 9")
    assert board.attempt(f"test -e {panel.sysfs}/driver")[0]


@pytest.mark.parametrize("nine_bit", [0, 1])
@pytest.mark.parametrize("part", [parts.WIDE, parts.COLOUR], ids=str)
def test_3wire_at_every_length(board, part, nine_bit):
    board.control(f"set spi0 nine_bit {nine_bit}")
    sketch = Sketch(board.attach(usual(part, "3wire")))
    sketch.expect()
    cell = 4 if part == parts.WIDE else 1
    # Cells are two bytes, and a new row adds three, so the lengths take every value modulo 8.
    payloads = []
    for cells in range(1, 9):
        for x, commands in ((0, 7), (64, 4)):
            sketch.put((x, 3 * cells, cell * cells, 1), 255)
            sketch.do("dirty 0")
            sketch.expect()
            payloads.append(commands + 2 * cells)
    assert {payload % 8 for payload in payloads} == set(range(8))
    for payload, sent in zip(payloads, traffic(sketch.run())):
        assert sent.messages == 1
        if nine_bit:
            assert (sent.values, sent.clocks) == (payload, 9 * payload)
        else:
            assert payload * 9 / 8 <= sent.bytes <= payload * 9 / 8 + 9


def test_aux_spi_controller_which_lacks_mode_3(board):
    edit_and_scroll(board.attach(usual(parts.GREY, port=1)), steps=2)


def write_hello(panel):
    charoled.write(panel, "Hello")
    assert charoled.read(panel.look())[0].startswith("Hello")


def test_character_display_on_the_aux_controller(board):
    write_hello(board.attach(usual(parts.CHARACTER, port=1)))


def test_a_clock_too_slow_for_the_character_display_is_raised(board):
    panel = board.attach(usual(parts.CHARACTER), "spi-max-frequency = <20000>;")
    assert board.take_complaints("20000 Hz, too slow for the US2066; using 125000 Hz")
    write_hello(panel)


@pytest.mark.parametrize("part, bus, unit, properties", [
    (parts.WIDE, "spi", 0, "spi-cpol; spi-cpha;"), (parts.COLOUR, "3wire", 0, ""),
    (parts.WIDE, "3wire", 1, ""), (parts.CHARACTER, "spi", 0, ""), (parts.CHARACTER, "spi", 1, ""),
], ids=str)
def test_the_pi_5s_spi_controller(board, part, bus, unit, properties):
    """Chip select 0 is a GPIO, and 1 is the controller's own."""
    panel = board.wire(usual(part, bus, port=3, unit=unit))
    board.apply_overlay("""/dts-v1/; /plugin/; &{/} { spi3: spi-3 {
        compatible = "nhd-sim,spi", "snps,dw-apb-ssi"; port = <3>; cs-gpios = <&gpio 8 1>, <0>;
        #address-cells = <1>; #size-cells = <0>; }; };""" + node_source(panel.wiring, properties))
    if part == parts.CHARACTER:
        write_hello(panel)
    else:
        edit_and_scroll(panel, steps=2)


def test_a_slow_clock_on_an_idle_pi_stays_within_the_spi_cores_time_out(board):
    board.control("set spi0 timed 1", "set spi0 clock_percent 40")
    panel = board.attach(usual(parts.WIDE), "spi-max-frequency = <200000>;")
    assert panel.look().lit and board.run(f"cat {panel.sysfs}/bus_errors") == "0\n"


@pytest.mark.parametrize("bus, on_expander", [("6800", False), ("8080", False), ("8080", True)])
def test_parallel_writes_per_byte(board, bus, on_expander):
    """An expander gets one write for a byte, and a Pi one for each line that changes."""
    pins = {"data": tuple(range(EXPANDER, EXPANDER + 8))} if on_expander else {}
    sketch = Sketch(board.attach(usual(parts.GREY, bus, **pins)))
    sketch.expect()
    sketch.do(f"dirty 0 {sketch.scribble(np.random.default_rng(1), (0, 0, 128, 16))}")
    sketch.expect("noise")
    sketch.put((0, 0, 128, 16), 255)
    sketch.do("dirty 0")
    sketch.expect("one value")
    noise, flat = traffic(sketch.run())
    for sent in (noise, flat):
        assert sent.strobe_writes == 2 * sent.bytes >= 2 * 1024
        assert sent.array_writes <= on_expander * sent.bytes
        assert sent.data_line_writes <= (not on_expander) * 4.2 * sent.bytes
    assert flat.array_writes <= 8 and flat.data_line_writes <= 8 * 8


@pytest.mark.parametrize("bus, tied", [("8080", "enable"), ("6800", "write")])
def test_parallel_on_a_sleeping_expander_with_the_fewest_wires(board, bus, tied):
    pins = dict(dc=EXPANDER, write=EXPANDER + 1, enable=EXPANDER + 2, cs=None, reset=None,
                data=tuple(range(EXPANDER + 8, EXPANDER + 16)))
    edit_and_scroll(board.attach(usual(parts.MONO, bus, **{**pins, tied: None})), steps=2)


@pytest.fixture(scope="module")
def stock_board():
    """Its kernel has no preemption, and lets freed pins float. The last test shuts it down."""
    tree = node_source(usual(parts.COLOUR, "8080")) + node_source(
        usual(parts.GREY, dc=2, reset=3), "newhaven,keep-picture;")
    with Board(kernel="6.12", virtual_time=True, before="echo set gpio0 floats 1 >/dev/simboard",
               tree=tree) as board:
        yield board


def test_a_long_parallel_frame_lets_other_tasks_run(stock_board):
    panel, = (panel for panel in stock_board.panels if panel.part == parts.COLOUR)
    stock_board.draw([f"fb {panel.fb}", "fb-write", *["sleep 1", "board mark awake"] * 40],
                     np.random.default_rng(1).bytes(128 * 96 * 4))
    marks = panel.take_marks()
    assert sum(sent.bytes > 0 for sent in traffic(marks)) >= 4
    assert max(sent.bytes for sent in traffic(marks)) < 128 * 96 * 2 / 4


def test_a_kept_picture_survives_a_kernel_that_lets_freed_pins_float(stock_board):
    stock_board.shut_down()
    assert [panel.part for panel in stock_board.panels if panel.look().lit] == [parts.GREY]
