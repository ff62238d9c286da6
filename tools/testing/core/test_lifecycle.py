# SPDX-License-Identifier: GPL-2.0-only
"""Unbinding under load, suspend, and the end of the machine."""

import numpy as np
import pytest

from nhdsim import parts, wiring
from nhdsim.board import QUICK_TOOLS, Board
from nhdsim.wiring import usual
from reference import Sketch, assert_shows, encode, levels, random_picture


def leave_picture(panel, seed=1):
    picture = random_picture(np.random.default_rng(seed), panel.part.width, panel.part.height)
    panel.board.draw([f"fb {panel.fb}", "fb-write", "sleep 100"], encode(picture))
    return levels(panel.part, picture)


@pytest.mark.parametrize("removal", ["echo {0.device} >{0.driver}/unbind", "rmmod nhd-ssd1322"],
                         ids=["unbind", "rmmod"])
def test_removal_while_clients_are_busy(board, removal):
    board.control("set spi0 timed 1")
    panel = board.attach(usual(parts.WIDE, supply=17))
    clients = [(f"card {panel.card}\nbuffer 0 32 256 64\nshow 0",
                "fill 0 0 0 99 9 0x808080\nflip 0\nfill 0 0 0 99 9 0xffffff\ndirty 0"),
               (f"fb {panel.fb}", "fb-fill 0 0 256 2 0xffffff\nsleep 10")]
    # The programs are run once first, since virtual time leaps while one loads.
    board.run(f"{QUICK_TOOLS}; draw; rmmod --version; sleep 0; rm -f /run/gone\n" + "".join(
        f"(echo '{start}'; until [ -e /run/gone ]; do echo '{loop}'; sleep 0.05; done;"
        f"echo '{loop}') | draw &\n" for start, loop in clients) + f"""
        exec 3<>{panel.fb}
        (while echo x >&3; do sleep 0.05; done) &
        (while echo 9 >{panel.brightness} && echo 99 >{panel.brightness}; do sleep 0.05; done) &
        for timer in orbit_step refresh_interval; do echo 1 >{panel.sysfs}/$timer; done
        sleep 1.3; echo mark busy >/dev/simboard
        {removal.format(panel)}
        echo mark gone >/dev/simboard; sleep 0.1; : >/run/gone; wait""")
    busy, gone = panel.take_marks()
    assert busy.lit and busy.levels.any() and not gone.lit
    assert panel.look().counters == gone.counters
    board.run(f"modprobe nhd-ssd1322; echo {panel.device} >/sys/bus/spi/drivers_probe")
    expected = leave_picture(panel)
    assert_shows(panel.look(), expected)


def test_every_module_can_be_removed(board):
    panel = board.attach(usual(parts.COLOUR))
    loaded = "grep -o '^nhd_[a-z0-9_]*' /proc/modules | grep -v sim_board"
    modules = board.run(loaded).split()
    board.run(f"rmmod {' '.join(modules)}")
    assert not panel.look().lit and board.attempt(loaded) == (1, "")
    board.run(f"modprobe -a {' '.join(modules)}")
    assert panel.look().lit


@pytest.mark.parametrize("cycles", [25, pytest.param(200, marks=pytest.mark.fuzz)])
def test_bind_and_unbind_cycles(board, cycles):
    panel = board.attach(usual(parts.MONO))
    board.run(board.draw_command(line for _ in range(cycles) for line in (
        f"store {panel.driver}/unbind {panel.device}", "board mark unbound",
        f"store {panel.driver}/bind {panel.device}", "board mark bound")),
        timeout=120 + 3 * cycles)
    assert [seen.lit for seen in panel.take_marks()] == [False, True] * cycles
    expected = leave_picture(panel)
    assert_shows(panel.look(), expected)


def test_suspend_with_the_supply_cut(board):
    panels = [board.attach(wires, "default-brightness = <11>;") for wires in (
        usual(parts.MONO, "i2c", reset=None, supply=0), usual(parts.GREY, "8080", supply=1),
        usual(parts.WIDE, dc=2, reset=3, supply=4), usual(parts.COLOUR, "3wire", unit=1, reset=7,
                                                          supply=8))]
    pictures = [leave_picture(panel) for panel in panels]
    before = [panel.look() for panel in panels]
    client = Sketch(panels[2])
    client.do(f"dirty 0 {client.scribble(np.random.default_rng(2), client.whole)}",
              "store /sys/module/suspend/parameters/pm_test_delay 0",
              "store /sys/power/pm_test devices", "store /sys/power/state freeze", "sleep 200")
    client.expect("a client that slept through it")
    board.film_step_ns = 50_000_000
    client.run()
    board.run("sleep 0.2")
    for panel, picture, seen in zip(panels, pictures, before):
        assert not all(frame.lit for frame in panel.film)
        assert_shows(panel.look(), picture)
        assert np.array_equal(panel.look().scale, seen.scale)
        # Only a chip that lost its state needs the whole of its RAM again.
        assert (panel.look().counters - seen.counters).bytes >= 1024


@pytest.mark.parametrize("reboot", [False, pytest.param(True, marks=pytest.mark.long)],
                         ids=["poweroff", "reboot"])
def test_dark_at_the_end_unless_asked_to_keep_the_picture(reboot):
    """The SPI controller unbinds its panels after their shutdown, as the Pi's does."""
    dark = [usual(parts.WIDE, dc=0, reset=1), usual(parts.MONO, "i2c", reset=2),
            usual(parts.GREY, "6800")]
    kept = usual(parts.COLOUR, unit=1, dc=3, reset=4)
    tree = "".join(map(wiring.node_source, dark)) + wiring.node_source(
        kept, "newhaven,keep-picture; vdd-supply = <&vdd>;") + \
        '/ { vdd: vdd { compatible = "regulator-fixed"; regulator-name = "vdd"; }; };'
    with Board(tree=tree, console=reboot) as board:
        keeper, = (panel for panel in board.panels if panel.part == parts.COLOUR)
        board.run("echo 0 >/sys/class/graphics/fbcon/cursor_blink; printf '\\033[?25l' >/dev/tty1")
        picture = leave_picture(keeper)
        assert keeper.wait_for(lambda seen: np.array_equal(seen.levels, picture)).lit
        assert all(panel.look().lit for panel in board.panels)
        board.shut_down(reboot)
        assert [panel for panel in board.panels if panel.look().lit] == [keeper]
        assert_shows(keeper.look(), picture)
