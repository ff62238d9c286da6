# SPDX-License-Identifier: GPL-2.0-only
"""Binding: the set-up that reaches the chip, bad nodes, and probes that cannot finish."""

import numpy as np
import pytest

from nhdsim import parts, wiring
from nhdsim.wiring import usual
from reference import Sketch


def is_bound(panel):
    return not panel.board.attempt(f"test -e {panel.sysfs}/driver")[0]


def draw_noise(panel):
    sketch = Sketch(panel)
    sketch.do(f"dirty 0 {sketch.scribble(np.random.default_rng(1), (8, 8, 40, 20))}")
    sketch.expect()
    return sketch.run()[0]


@pytest.mark.parametrize("part, commands, parameters, start", [
    (parts.MONO, "26 01 00 00 03", "", "2F"), (parts.MONO, "A3 08 18 29 01 00 00 03 01", "", "2F"),
    (parts.GREY, "26 01 40 00", "", "2F"), (parts.COLOUR, "96", "01 00 80 00 01", "9F"),
    (parts.RELATIVES[2], "26 00 00 00 7F 00 3F 00", "", "2F"),
], ids=str)
def test_an_earlier_programs_scroll_is_stopped(board, part, commands, parameters, start):
    panel = board.attach(usual(part, reset=None))
    drawn = draw_noise(panel)
    panel.send(bytes.fromhex(commands))
    panel.send(bytes.fromhex(parameters), is_data=True)
    panel.send(bytes.fromhex(start))
    assert not np.array_equal(panel.look().levels, drawn.levels)

    board.run(f"cd {panel.driver}; echo {panel.device} >unbind; echo {panel.device} >bind")
    assert np.array_equal(draw_noise(panel).levels, drawn.levels)


@pytest.mark.parametrize("wires, properties, named", [
    (usual(parts.MONO, dc=None), "", "dc-gpios is missing"),
    (usual(parts.GREY, dc=None), "", "dc-gpios is missing"),
    (usual(parts.WIDE), "rotation = <45>;", "rotation must be 0, 90, 180 or 270"),
    (usual(parts.GREY, "i2c"), "", "no I2C interface; it has SPI, 8-bit 6800, 8-bit 8080"),
    (usual(parts.COLOUR, "8080-4bit"), "", "data-gpios has 4 lines; the SSD1351 takes 8"),
    (usual(parts.MONO, "8080", write=None), "", "wr-gpios, for an 8080 bus, or enable-gpios"),
    (usual(parts.MONO, "6800", dc=None), "", "dc-gpios is missing"),
    (usual(parts.MONO), "newhaven,fps = <0>;", "newhaven,fps must be a number from 1 to 120"),
    (usual(parts.MONO), "newhaven,rgb666;", "newhaven,rgb666 does not apply to the SSD1305"),
    (usual(parts.GREY), "newhaven,tear-free;", "newhaven,tear-free does not apply"),
    (usual(parts.GREY), "default-brightness = <128>;", "default-brightness must be"),
    (usual(parts.GREY), "newhaven,grey-table = <1 2 3 4 5 6 7 8 9 10 11 12 13 14 23>;",
     "newhaven,grey-table must be 15 rising widths"),
    (usual(parts.COLOUR), "newhaven,colour-balance = <1 2>;", "newhaven,colour-balance must be"),
], ids=lambda value: value[:30] if isinstance(value, str) else "")
def test_bad_node_gets_one_message_and_moves_no_wire(board, wires, properties, named):
    panel = board.attach(wires, properties)
    assert len(board.take_refusal(named)) == 1
    assert not is_bound(panel) and panel.look().counters.values == 0


def test_slower_clock_is_kept(board):
    panel = board.attach(usual(parts.WIDE), "spi-max-frequency = <1000000>;")
    assert draw_noise(panel).counters.fastest_hz == 1_000_000


def test_faster_clock_is_used_with_one_warning(board):
    panel = board.attach(usual(parts.GREY), "spi-max-frequency = <8000000>;")
    assert draw_noise(panel).counters.fastest_hz == 8_000_000
    assert len(board.take_complaints("above the SSD1325's top clock")) == 1
    board.run(f"echo {panel.device} >{panel.driver}/unbind")
    board.catch_up()
    assert {"too fast" in text for text in panel.take_violations()} == {True}


def test_each_modalias_has_one_owner_beside_the_kernels_drivers(board):
    board.run("modprobe -a ssd130x-spi ssd130x-i2c ssd1307fb fb_ssd1305 fb_ssd1325 fb_ssd1351")
    board.take_complaints("staging|SPI driver fb_ssd")
    for wires in (usual(parts.COLOUR), usual(parts.MONO, "i2c", reset=1),
                  usual(parts.GREY, "8080", dc=2, reset=3)):
        panel = board.attach(wires)
        owners, driver = board.run(f"cd {panel.sysfs}; modprobe -R $(cat modalias) | sort -u | "
                                   "xargs; basename $(readlink driver)").splitlines()
        assert (owners, driver) == (f"nhd_{wires.part.chip}", f"nhd-{wires.part.chip}")
    aliases = [f"{bus}:{part.name}" for part in parts.PANELS for bus in ("spi", "i2c")]
    owners = board.run("modprobe -aR " + " ".join(aliases))
    assert owners.split() == [f"nhd_{part.chip}" for part in parts.PANELS for _ in range(2)]


@pytest.mark.parametrize("supplier, device", [("nhd-sim-gpio", "expander"),
                                              ("reg-fixed-voltage", "supply17")])
def test_deferred_probe(board, supplier, device):
    wires = usual(parts.WIDE, dc=wiring.EXPANDER, supply=17)
    panel = board.attach(wires)
    controls = f"/sys/bus/platform/drivers/{supplier}"
    board.run(f"echo {panel.device} >{panel.driver}/unbind; echo {device} >{controls}/unbind\n"
              f"echo {panel.device} >/sys/bus/spi/drivers_probe || :")
    assert not is_bound(panel) and not panel.look().lit
    board.run(f"echo {device} >{controls}/bind; sleep 1")
    assert is_bound(panel)
    draw_noise(panel)


def test_every_allocation_in_probe_can_fail(board):
    panel = board.attach(usual(parts.MONO, supply=17), "newhaven,orbit-step-sec = <60>;")
    # Seven frames reach what we allocate or ask a helper for. Deeper, drm_minor_alloc() oopses.
    report = board.run(f"echo {panel.device} >{panel.driver}/unbind\n"
                       f"starve-probe {panel.driver} {panel.device} 7", timeout=400)
    tried, refused = map(int, report.split())
    print(f"{tried} allocations were failed in turn; {refused} stopped the probe")
    assert refused > 25
    board.take_complaints("")
    # Virtual time can leap past a step of the orbit, which would move the picture.
    board.run(f"echo {panel.device} >{panel.driver}/bind; echo 0 >{panel.sysfs}/orbit_step")
    draw_noise(panel)
