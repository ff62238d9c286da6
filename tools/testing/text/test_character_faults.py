# SPDX-License-Identifier: GPL-2.0-only
"""The character display under bus faults, leftovers, failed allocations and unbinding."""

import ctypes

import numpy as np
import pytest

from charoled import L, attach, define, node, read, write
from nhdsim import SimulatorError, parts, wiring
from nhdsim.board import Board
from nhdsim.standins.model import library

HELLO = ["Hello", "", "", ""]
# Between them, every kind of command that a write can send.
BEFORE = f"\f{define(0, bytes([9, *range(1, 8)]))}{L}c{L}v{L}w{L}H0;{L}P0;\\000b"
AFTER = f"\f{define(0, bytes(range(8)))}{L}V{L}H1;{L}P2;{L}W{L}T3;a\\000\nc{L}C"
MOVING = (f"{L}Iabcdefghijkl\nstill", "\fbcdefghijklm\nstill")
REGISTERS = (0x23, 0x71, 0x72, 0x81, 0xD5, 0xD9, 0xDA, 0xDB, 0xDC)
ON_STOCK = [wiring.usual(parts.CHARACTER, reset=None), wiring.usual(parts.CHARACTER, "i2c"),
            wiring.usual(parts.CHARACTER, "i2c", unit=0x3D, reset=None)]
# Builtins only, because starting a program costs more than all the rest of a step.
SWEEP_TOOLS = """set -e; rm -f /tmp/never; mkfifo /tmp/never; exec 8>/dev/simboard 9<>/tmp/never
    pause() { read -t $1 -u 9 || true; }"""


def rebind(panel):
    return [f"echo {panel.device} >{panel.driver}/{file}" for file in ("unbind", "bind")]


def sweep(panel, prepare, act):
    """Fails each of `act`'s transfers in turn, and returns the number of faults."""
    panel.board.run(f"exec 8>/dev/simboard; {prepare}; echo mark 1 >&8; {act}; echo mark 2 >&8")
    start, good = panel.take_marks()
    registers = [panel.inspect(key) for key in REGISTERS]
    # A transfer is one value. Cut short it is lost; at 100% it arrives, and only the report is bad.
    # A reset wipes out the difference, so there one kind of fault for each transfer is enough.
    faults = [(skip, percent) for skip in range((good.counters - start.counters).messages)
              for percent in ([(0, 67, 100)[skip % 3]] if panel.wiring.reset else
                              [(0, 67)[skip % 2], 100])]
    script = [SWEEP_TOOLS, *(f"{prepare}; echo {panel.fail(skip, 1, percent)} >&8; {act};"
                             "pause 0.5; echo mark repaired >&8" for skip, percent in faults)]
    panel.board.run("bash " + panel.board.share("\n".join(script).encode()))

    for count, (fault, seen) in enumerate(zip(faults, panel.take_marks(), strict=True), 1):
        assert (seen.counters - good.counters).faults == count, (act, fault)
        assert seen.lit and np.array_equal(seen.levels, good.levels), (act, fault)
        assert np.array_equal(seen.scale, good.scale), (act, fault)
    assert [panel.inspect(key) for key in REGISTERS] == registers
    return len(faults)


@pytest.fixture(scope="module")
def stock_board():
    with Board(kernel="6.12", virtual_time=True, tree="".join(
            wiring.node_source(wires, "newhaven,5v-io;") for wires in ON_STOCK)) as board:
        yield board


@pytest.fixture(params=[None, *ON_STOCK], ids=["spi-reset", "spi", "i2c-reset", "i2c"])
def swept(request):
    """One sweep runs under KASAN. The stock kernel is several times faster."""
    if not request.param:
        return attach(request.getfixturevalue("board"), "spi", "newhaven,5v-io;")
    panel, = (panel for panel in request.getfixturevalue("stock_board").panels
              if panel.device == request.param.device)
    panel.take_marks()
    return panel


def test_any_one_transfer_can_fail(swept, record_property):
    panel, device = swept, "/dev/" + swept.node("misc/charoled*")
    counts = [sweep(panel, *rebind(panel)),
              sweep(panel, *(f"printf '{text}' >{device}" for text in (BEFORE, AFTER))),
              sweep(panel, *(f"printf '{text}' >{device}" for text in MOVING)),
              sweep(panel, *(f"echo {level} >{panel.brightness}" for level in (10, 200)))]
    assert all(counts)
    panel.board.take_complaints("bus transfer failed")
    panel.board.check()
    record_property("faults", sum(counts))


def test_text_written_to_a_dead_bus_arrives_when_it_returns(board):
    panel = attach(board, "i2c", reset=None)
    status = board.draw([f"board {panel.fail(count=1000)}", f"store {node(panel)} Hello",
                         "sleep 20000", f"cat {panel.sysfs}/status",
                         f"board {panel.fail(count=0)}", "sleep 1200", "board mark mended"])
    seen, = panel.take_marks()
    assert status == "failing\n" and len(board.take_complaints("bus transfer failed")) == 1
    assert read(seen) == HELLO and seen.counters.faults < 30


def test_a_brown_out_is_cured(board):
    panel = attach(board, reset=None)
    picture = f"20°C{L}V{L}H2;{L}C{L}b"
    good = write(panel, picture)
    for cure in ("echo 1 >reinit", f"printf '{L}I{picture}' >{node(panel)}",
                 "echo 1 >refresh_interval; sleep 1.2; echo 0 >refresh_interval"):
        panel.brown_out()
        board.run(f"cd {panel.sysfs}; {cure}")
        assert np.array_equal(panel.look().light, good.light), cure


LEFTOVERS = ["2a", "29", "2f 1f 85 0f 05", "2c 05 18 18 40", "20", "2a 79", "2a 71", "2a 72",
             "2a 1d 29 2a 11 28 18 29 2a 12", "2a 1c 29 2a 12 8b",
             *(f"2a 79 {opcode:x}" for opcode in REGISTERS if opcode not in (0x71, 0x72))]


@pytest.mark.parametrize("bus, leftovers", [("spi", LEFTOVERS), ("i2c", ["2a 71", "2a 79 81"]),
                                            ("6800-4bit", ["2a 72", "2a 79"])])
def test_probe_from_any_leftover_command_set(board, bus, leftovers):
    panel = attach(board, bus, reset=None)
    unbind, bind = rebind(panel)
    board.run(unbind)
    for leftover in leftovers:
        board.catch_up()
        panel.send(bytes.fromhex("0c " + leftover))
        board.run(f"{bind}; echo Hello >/dev/charoled0; echo mark up >/dev/simboard; {unbind}")
        assert read(panel.take_marks()[0]) == HELLO, leftover


@pytest.mark.parametrize("bus", ["6800-4bit", "8080-4bit"])
def test_probe_from_half_a_byte_with_a_reset_line(board, bus):
    panel = attach(board, bus)
    unbind, bind = rebind(panel)
    board.run(unbind)
    board.catch_up()
    library().us2066_leave_half_a_byte(ctypes.c_void_p(panel.handle))
    board.run(f"{bind}; echo Hello >/dev/charoled0")
    assert read(panel.look()) == HELLO


def test_any_allocation_in_probe_can_fail(board, record_property):
    panel = attach(board, "i2c")
    unbind, bind = rebind(panel)
    report = board.run(f"""{unbind}; starve-probe {panel.driver} {panel.device}
        echo mark starved >/dev/simboard; {bind}; echo Hello >/dev/charoled0""")
    tried, refused = map(int, report.split())
    assert refused > 10 and not panel.take_marks()[0].lit and read(panel.look()) == HELLO
    board.take_complaints("")
    record_property("allocations", tried)


def test_suspend_with_the_supply_cut_and_then_poweroff():
    """On a board of its own, because the guest can start no program after a suspend."""
    with Board(virtual_time=True, film_step_ns=1) as board:
        panel = attach(board, supply=17)
        good = write(panel, f"{define(1, bytes(range(8)))}\1 20°C{L}H1;{L}B")
        panel.film.clear()
        script = board.start("""echo 0 >/sys/module/suspend/parameters/pm_test_delay; cd /sys/power
            echo devices >pm_test; echo freeze >state; echo mark resumed >/dev/simboard
            kill -USR2 1; while :; do :; done""")
        with pytest.raises(SimulatorError, match="the guest stopped"):
            script.finish(120)
        resumed, = panel.take_marks()
        assert not panel.film[0].lit and np.array_equal(resumed.light, good.light)
        assert not panel.look().lit


@pytest.mark.parametrize("bus", ["spi", "8080-4bit"])
def test_unbind_with_files_open_and_busy(board, bus):
    panel = attach(board, bus)
    unbind, bind = rebind(panel)
    clients = [board.start(f"charoled-client {node(panel)} fill {letter} 1000000")
               for letter in "ab"]
    assert [client.read_line() for client in clients] == ["open"] * 2
    board.run(f"""exec 3<>{node(panel)}; ! rmmod nhd-us2066 2>/dev/null || exit
        {unbind}; echo mark unbound >/dev/simboard; {bind}; echo Hello >/dev/charoled0
        ! echo stale >&3 2>/dev/null""")
    assert [client.finish() for client in clients] == [(0, "gone\n")] * 2
    assert not panel.take_marks()[0].lit and read(panel.look()) == HELLO


def test_rmmod_leaves_it_dark(board):
    panel = attach(board)
    board.run("rmmod nhd-us2066; echo mark removed >/dev/simboard; modprobe nhd-us2066")
    assert not panel.take_marks()[0].lit and panel.look().lit
