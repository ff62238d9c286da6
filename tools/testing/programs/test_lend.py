# SPDX-License-Identifier: GPL-2.0-only
"""`nhd-oled lend`, with a client in C. test_deployed.py has plain luma."""

import struct

import pytest

from nhdsim import parts
from nhdsim.board import Board

SETTINGS = "invert off_after backlight/*/brightness"


@pytest.fixture(scope="module")
def pi():
    with Board(parts.MONO.overlay("spi", "no_font"), parts.MONO.overlay("i2c", "reset_pin=17"),
               parts.COLOUR.overlay("spi", "spi1-0", "dc_pin=5", "reset_pin=6"),
               kernel="6.12") as board:
        board.i2c, board.spi, board.colour = sorted(board.panels, key=lambda panel: panel.device)
        yield board


def lend(panel, command=""):
    client = "/dev/i2c-1 0x3c" if panel.wiring.bus == "i2c" else "/dev/spidev0.0 24"
    return f"nhd-oled lend --panel {panel.device} {command or 'chip-client ' + client}"


def start_client(panel):
    """The channel, and the IDs of the client and the lender."""
    panel.board.run(f"cd {panel.sysfs}; echo 0 >invert; echo 500 >off_after\n"
                    f"echo 33 >{panel.brightness}")
    channel = panel.board.start(f"exec {lend(panel)}")
    client, lender = channel.read_line().split()
    seen = panel.look()
    assert seen.lit and seen.levels.any(axis=2).mean(axis=1).tolist() in ([0, 1] * 16, [1, 0] * 16)
    return channel, client, lender


def assert_is_back(panel):
    assert panel.board.run(f"cd {panel.sysfs}; cat {SETTINGS}").split() == ["0", "500", "33"]
    panel.board.run(f"nhd-oled clear --panel {panel.device} --background white")
    assert panel.wait_for(lambda seen: seen.lit and seen.levels.all()).levels.all()
    assert panel.inspect(0x81) == bytes([33])


@pytest.mark.parametrize("name", ["spi", "i2c"])
def test_the_client_draws_and_its_status_is_the_commands(pi, name):
    panel = getattr(pi, name)
    channel, *_ = start_client(panel)
    channel.send("q")
    assert channel.finish() == (7, "")
    assert_is_back(panel)


def test_a_crash_and_a_signal_to_the_lender(pi):
    for signal, target, status in ("SEGV", 0, 139), ("TERM", 1, 143):
        channel, *ids = start_client(pi.spi)
        pi.run(f"kill -{signal} {ids[target]}")
        assert channel.finish()[0] == status
        assert_is_back(pi.spi)


def test_the_lender_is_killed(pi):
    channel, _, lender = start_client(pi.i2c)
    assert "is lent to a program" in pi.attempt("nhd-oled doctor")[1]
    pi.run(f"kill -KILL {lender}; while [ -e /run/nhd-oled/lent-1-003c ]; do sleep 0.1; done")
    channel.finish()
    assert_is_back(pi.i2c)


def test_everything_is_killed_and_doctor_has_the_cure(pi):
    channel, client, lender = start_client(pi.spi)
    pi.run(f"until guardian=$(pgrep -P {lender} nhd-oled); do :; done\n"
           f"kill -KILL $guardian {lender} {client}\n"
           f"while [ -e /proc/$guardian ] || [ -e /proc/{client} ]; do sleep 0.1; done")
    channel.finish()
    status, said = pi.attempt("nhd-oled doctor")
    assert status == 6 and "left lent" in said
    pi.run(said.split("'sudo ")[1].split("'")[0])
    assert_is_back(pi.spi)


def test_long_settings_and_what_a_program_leaves_behind(pi):
    """It exports the D/C pin, and sets every pin to be an input as the bcm2835 library does."""
    table = " ".join(map(str, range(100, 163)))
    registers = pi.share(struct.pack("<3I4084x", *[0o4444444444] * 3))
    files = "grey_table colour_balance dimming backlight/*/brightness backlight/*/bl_power"
    before = pi.run(f"cp {registers} /dev/gpiomem; cd {pi.colour.sysfs}; echo {table} >grey_table\n"
                    f"echo 9 8 7 >colour_balance; nhd-oled brightness -p spi1.0 0.5; cat {files}")
    program = pi.share(b"head -c 4096 /dev/zero >/dev/gpiomem; cd /sys/class/gpio\n"
                       b"echo $(($(cat /sys/devices/platform/gpio/gpio/*/base) + 5)) >export")
    assert pi.run(lend(pi.colour, f"sh -e {program}")) == ""
    assert pi.run(f"cd {pi.colour.sysfs}; cat {files}") == before
    assert pi.take_refusal("cannot get dc-gpios")
    functions = pi.run("od -An -to4 -N12 /dev/gpiomem; rm /dev/gpiomem").split()
    assert [int(word, 8) for word in functions] == [0, 0o4444000000, 0o44]


def test_refusals(pi):
    status, said = pi.attempt(f"setpriv --reuid=1000 {lend(pi.i2c)}")
    assert status == 4 and "sudo nhd-oled lend" in said
    status, said = pi.attempt(lend(pi.i2c, "no-such-program"))
    assert status == 127 and "cannot run no-such-program" in said
    pi.run(f"[ -e {pi.i2c.sysfs}/driver ]")
