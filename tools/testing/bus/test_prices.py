# SPDX-License-Identifier: GPL-2.0-only
"""The driver learns what a byte and a message cost, on a bus that really takes its time."""

import re

import numpy as np
import pytest

import charoled
from nhdsim import build, parts
from nhdsim.bench import scenes
from nhdsim.board import Board
from nhdsim.wiring import EXPANDER, node_source, usual
from reference import Sketch, traffic

SERIAL = [usual(parts.WIDE, dc=0, reset=1), usual(parts.COLOUR, unit=2, dc=2, reset=3),
          usual(parts.MONO, port=1, dc=4, reset=7), usual(parts.MONO, "i2c", reset=9)]
THREE_WIRE = usual(parts.WIDE, "3wire", port=1, unit=1, reset=8)
WIDE, COLOUR, *_ = SERIAL
CHARACTER = usual(parts.CHARACTER, port=2, reset=10)
PARALLEL = usual(parts.MONO, "8080", dc=EXPANDER, write=EXPANDER + 1, enable=None, cs=None,
                 reset=None, data=tuple(range(EXPANDER + 8, EXPANDER + 16)))
# What the kernel's own instructions add to a message, at most.
SOFTWARE_NS = 5000


def name(wires):
    return f"{wires.part.chip}-{wires.bus}"


@pytest.fixture(scope="module")
def timed_board():
    """On the stock kernel, whose own instructions are a small part of any message."""
    wired = (*SERIAL, THREE_WIRE, CHARACTER, PARALLEL, usual(parts.FONT_ROM))
    with Board(kernel="6.12", virtual_time=True, tree="".join(map(node_source, wired))) as board:
        yield board


def pace(wires, message_us, percent=100, sleeping_us=0):
    port = "gpio1" if wires.is_parallel else wires.controller
    return [f"board set {port} {setting}" for setting in
            ("timed 1", f"message_ns {message_us * 1000}", f"clock_percent {percent}",
             f"interrupt_ns {sleeping_us * 1000}", f"dma_ns {sleeping_us * 1000}")]


def probe(board, wires, message_us, percent=100):
    """The panel, newly bound, which has sent a black picture and then ended a round of timing."""
    panel = next(panel for panel in board.panels if panel.device == wires.device)
    board.draw([f"store {panel.driver}/unbind {panel.device}", *pace(wires, message_us, percent),
                f"store {panel.driver}/bind {panel.device}", "sleep 100",
                f"store {panel.brightness} 9"])
    for stale in ("card", "fb"):
        vars(panel).pop(stale, None)
    return panel


def folder(panel):
    return f"/sys/kernel/debug/nhd-oled/{panel.device}/prices"


def prices(panel):
    return tuple(map(int, panel.board.run(f"cd {folder(panel)}; cat byte_ns message_ns").split()))


def assert_learned(panel, message_us, percent=100):
    """`message_us` is dear, or else the assumed 10 us in proportion to the clock."""
    wires = panel.wiring
    hz = 400_000 if wires.bus == "i2c" else parts.TOP_CLOCK_HZ[wires.part.chip]
    clock_ns = 1e9 / hz * 100 / percent
    least = message_us * 1000 + (20 * clock_ns if wires.bus == "i2c" else 0)
    byte_ns, message_ns = prices(panel)
    assert byte_ns == pytest.approx(clock_ns * (8 if wires.bus == "spi" else 9), rel=0.06)
    assert message_ns == pytest.approx(least, abs=SOFTWARE_NS)


def small_edits(sketch, rng, frames):
    for frame in range(frames):
        box = (*rng.integers(0, 8, 2), *((8, 8) if frame % 2 else (24, 16)))
        sketch.do(f"dirty 0 {sketch.scribble(rng, box)}")


@pytest.mark.parametrize("wires", SERIAL, ids=name)
def test_prices_are_right_after_one_picture_and_follow_the_bus(timed_board, wires):
    rng = np.random.default_rng(1)
    panel = probe(timed_board, wires, 200, 40)
    assert_learned(panel, 200, 40)
    for real, learned in (((5, 100), (10, 100)), ((300, 40), (300, 40))):
        sketch = Sketch(panel)
        sketch.do(*pace(wires, *real))
        small_edits(sketch, rng, 16)
        sketch.expect()
        sketch.run()
        assert_learned(panel, *learned)
        if wires.bus == "spi":
            timed = int(timed_board.run(f"cat {folder(panel)}/timed_message_ns"))
            assert timed == pytest.approx(1000 * real[0], abs=SOFTWARE_NS)


def test_3wire_learns_the_clock(timed_board):
    assert prices(probe(timed_board, THREE_WIRE, 60, 40))[0] == pytest.approx(2250, rel=0.06)


def test_the_character_displays_one_length_of_message(timed_board):
    panel = probe(timed_board, CHARACTER, 60)
    charoled.write(panel, "Hello")
    assert_learned(panel, 60)


def test_parallel_prices_follow_the_gpio_chip(timed_board):
    """On an expander a byte is two writes, and a message is priced as at least a byte."""
    panel = probe(timed_board, PARALLEL, 200)
    assert prices(panel) == pytest.approx((400_000, 400_000), abs=2 * SOFTWARE_NS)
    sketch = Sketch(panel)
    sketch.do(*pace(PARALLEL, 50))
    for frame in range(16):
        sketch.put((frame, 0, 64, 16), 255 * (1 - frame % 2))
        sketch.do("dirty 0")
    sketch.expect()
    sketch.run()
    assert prices(panel) == pytest.approx((100_000, 100_000), abs=2 * SOFTWARE_NS)


@pytest.mark.parametrize("percent, pause_ms", [(100, 0), (40, 0), (100, 200)])
def test_plans_are_right_within_a_second_of_a_dear_spell(timed_board, percent, pause_ms):
    """The spell leaves one window that is kept, and so no short message to time."""
    sketch = Sketch(probe(timed_board, WIDE, 5000))
    rng = np.random.default_rng(1)
    frames = 4 if pause_ms else 30
    for frame in range(8 + frames):
        if frame == 8:
            sketch.do(*pace(WIDE, 10, percent))
        for y in range(0, 64, 9):
            for x in (0, 84, 168, 252):
                sketch.put((x, y, 4, 1), 255 - frame % 2 * rng.integers(32, 255))
        sketch.do(f"sleep {pause_ms}", "dirty 0")
        sketch.expect()
    marks = sketch.run()
    sent = traffic(marks)
    assert (sent[6].messages, sent[6].bytes) == (1, 8192)
    assert marks[-1].time_ns - marks[7].time_ns < 1e9 and sent[-1].bytes < 600


def test_under_load_learning_takes_no_longer_than_a_fixed_price(timed_board):
    """A loaded Pi still polls short messages quickly, but is slow to wake after longer ones."""
    def microseconds(**fixed_prices):
        panel = probe(timed_board, WIDE, 5)
        sketch = Sketch(panel)
        sketch.do(*pace(WIDE, 5, sleeping_us=500),
                  *(f"store {folder(panel)}/{name} {ns}" for name, ns in fixed_prices.items()))
        for frame in scenes.frames("cube", 256, 64, 1)[:20]:
            sketch.put(sketch.whole, frame[..., None])
            sketch.do("dirty 0")
            sketch.expect()
        marks = sketch.run()
        sent = marks[-1].counters - marks[0].counters
        return sent.clocks / 10 + 500 * sent.messages - 495 * sent.polled_messages

    assert microseconds() <= 1.05 * microseconds(byte_ns=800, message_ns=10_000)


def test_the_stand_in_has_a_pis_three_costs(timed_board):
    """At 10 MHz, spi-bcm2835 polls up to 32 bytes, and uses DMA from 96."""
    panel = probe(timed_board, WIDE, 1000)
    for size, message_ms in ((32, 1), (34, 2), (94, 2), (96, 3)):
        sketch = Sketch(panel)
        sketch.do("board set spi0 interrupt_ns 2000000", "board set spi0 dma_ns 3000000",
                  f"store {folder(panel)}/message_ns 0")
        for grey in (128, 255):
            sketch.put((0, 0, 2 * size, 1), grey)
            sketch.do("vblank 1")
            sketch.expect("before", "any")
            sketch.do("dirty 0")
        sketch.expect()
        _, before, after = sketch.run()
        assert (after.counters - before.counters).bytes == size
        assert (after.counters.last_ns - before.time_ns) // 10**6 == message_ms


def test_one_stalled_transfer_moves_nothing(timed_board):
    rng = np.random.default_rng(1)
    panel = probe(timed_board, WIDE, 30)
    for skip in range(6):
        sketch = Sketch(panel)
        small_edits(sketch, rng, 2)
        # After a pause, the next update ends the round.
        sketch.do("sleep 100", "board set spi0 stall_us 20000", f"board set spi0 stall_skip {skip}")
        sketch.do(f"dirty 0 {sketch.scribble(rng, (100, 40, 16, 8))}")
        sketch.do(f"store {folder(panel)}/fixed 1", "board set spi0 stall_us 0")
        sketch.run()
        assert_learned(panel, 30)
        timed_board.run(f"echo 0 >{folder(panel)}/fixed")


def dots(sketch, rng):
    """Changes that are cheapest as many windows or as few, depending on the prices."""
    for _ in range(60):
        sketch.put((rng.integers(sketch.width), rng.integers(sketch.height), 1, 1), 255)


def whole_frame(sketch, rng):
    sketch.scribble(rng, sketch.whole)


# Beside a busy reader messages are dear, so even dots may go as full queues, of 15 ms each.
@pytest.mark.parametrize("scene, turn_ms", [(dots, 18), (whole_frame, 36)])
def test_the_font_rom_gets_its_turn_within_a_frame_and_leaves_no_price(timed_board, scene, turn_ms):
    rng = np.random.default_rng(1)
    panel, (rom,) = probe(timed_board, COLOUR, 120), timed_board.roms
    sketch = Sketch(panel)
    for _ in range(10):
        scene(sketch, rng)
        sketch.do("flip 0", "board mark start", f"sleep {turn_ms}", "board mark end")
    rom.take_marks()
    panel.take_marks()
    timed_board.run(f"""cd {rom.sysfs}/statistics; read before <spi_sync
        cat {"/dev/multifont0 " * 200} >/dev/null &
        until read now <spi_sync && [ $now -gt $before ]; do sleep 0.01; done
        {sketch.command()}; kill $!; wait $! || :""")
    turns = [read.messages for drawn, read in
             zip(traffic(panel.take_marks())[::2], traffic(rom.take_marks())[::2]) if drawn.bytes]
    assert len(turns) >= 8 and all(turns)
    # While the ROM was read without a pause, every message waited for it, and was dear.
    sketch = Sketch(panel)
    small_edits(sketch, rng, 16)
    sketch.run()
    assert_learned(panel, 120)


def test_plans_follow_the_prices_and_fixed_prices_repeat(timed_board):
    def messages(message_us, fixed_us=None):
        panel = probe(timed_board, WIDE, message_us)
        if fixed_us:
            timed_board.run(f"cd {folder(panel)}; echo {fixed_us}000 >message_ns\n"
                            "echo 800 >byte_ns")
        sketch = Sketch(panel)
        sketch.expect()
        dots(sketch, np.random.default_rng(1))
        sketch.do("dirty 0")
        sketch.expect()
        return traffic(sketch.run())[0].messages

    assert messages(5) > 2 * messages(120)
    assert messages(5, fixed_us=30) == messages(120, fixed_us=30)


def test_measuring_sends_nothing(timed_board):
    panel = probe(timed_board, WIDE, 60)
    before = panel.look().counters
    timed_board.draw([*pace(WIDE, 5, 40), "sleep 5000"])
    prices(panel)
    assert panel.look().counters == before


def test_debugfs_fixes_and_frees_the_prices(board):
    """This board's panels start with fixed prices."""
    board.control("set spi0 timed 1", "set spi0 clock_percent 40")
    panel = board.attach(usual(parts.WIDE))
    assert prices(panel) == (800, 10000)
    board.run(f"sleep 0.1; echo 9 >{panel.brightness}; echo 0 >{folder(panel)}/fixed")
    assert prices(panel)[0] == pytest.approx(2000, rel=0.03)

    board.run(f"cd {folder(panel)}; echo 900 >byte_ns; echo 0 >message_ns\n"
              f"echo 1 >{panel.sysfs}/reinit")
    for file, value in (("byte_ns", 0), ("byte_ns", 2**32), ("message_ns", -1), ("fixed", 2),
                        ("message_ns", "dear")):
        assert board.attempt(f"echo {value} >{folder(panel)}/{file}")[0]
    assert prices(panel) == (900, 0) and board.run(f"cat {folder(panel)}/fixed") == "1\n"


def test_the_fit_alone(board):
    module = build.modules("debug", "tools/testing/bus/kunit") / "nhd-fit-kunit.ko"
    results = board.run(f"dmesg -C; insmod {board.share(module.read_bytes())}; dmesg -t\n"
                        "rmmod nhd-fit-kunit")
    assert "not ok" not in results and re.search(r"^ok \d+ nhd-fit", results, re.MULTILINE), results
