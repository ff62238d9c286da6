# SPDX-License-Identifier: GPL-2.0-only
"""`nhd-oled luma` on the simulated board, against luma.oled driving the same models itself."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
from luma.oled import device as luma_devices

import luma_program
from nhdsim import TOP, wiring
from nhdsim.board import Board
from nhdsim.standins import luma_peer
from nhdsim.standins.model import Model
from reference import assert_shows, levels

OVERLAYS = {
    "wide": "nhd-3.12-25664umy3,no_font",
    "grey": "nhd-2.7-12864ucy3,spi0-1,dc_pin=2,reset_pin=3,rotate=90,bpp=16",
    "colour": "nhd-1.27-12896ugc3,spi1-0,dc_pin=14,reset_pin=15,bpp=16",
    "mono": "nhd-2.23-12832umy3-i2c,addr=0x3d,reset_pin=17,rotate=180",
    "doubled": "nhd-2.7-12864wdy3-6800,dc_pin=4,reset_pin=26",
    "plain": "nhd-ssd1306,ssd1306-128x64,spi1-1,dc_pin=7,no_reset",
    "large": "nhd-ssd1309,ssd1309-128x64,spi1-2,dc_pin=8,no_reset",
    "square": "nhd-ssd1327,ssd1327-128x128,spi2-0,dc_pin=9,no_reset",
    "twin": "nhd-ssd1306-i2c,ssd1306-128x32,i2c0,addr=0x3d,no_reset",
}
INTERFACES = {
    "wide": ("spi", {}),
    "grey": ("spi", {"device": 1, "gpio_DC": 2, "gpio_RST": 3}),
    "colour": ("gpio_cs_spi", {"port": 1, "gpio_CS": 18, "gpio_DC": 14, "gpio_RST": 15}),
    "mono": ("i2c", {"port": 1, "address": "0x3D"}),
    "doubled": ("bitbang_6800", {"RS": 4, "E": 23, "PINS": list(wiring.HEADER_DATA_PINS)}),
    "plain": ("spi", {"port": 1, "device": 1, "gpio_DC": 7}),
    "large": ("spi", {"port": 1, "device": 2, "gpio_DC": 8, "gpio_RST": None}),
    "square": ("spi", {"port": 2, "gpio_DC": 9}),
}
AS_USER = "setpriv --reuid=1000 --regid=1000"
PICTURES = ["noise", "shapes", "dithered", "scrolled", "typed", "clear"]
CONTRAST = {"ssd1305": 0x81, "ssd1325": 0x81, "ssd1322": 0xC1}
MASTER_CURRENT = 0xC7
SHORT = {"width": 128, "height": 96}


@pytest.fixture(scope="module")
def pi():
    with Board(*OVERLAYS.values(), kernel="6.12", root="full") as board:
        by_part = {panel.part.name: panel for panel in board.panels}
        board.by_name = {name: next(by_part[part] for part in by_part if part in line)
                         for name, line in OVERLAYS.items()}
        # test_udev.py shows that udev does this.
        board.run("modprobe i2c-dev; cd /sys/class/backlight\n"
                  "files='/dev/fb* /dev/i2c-* /dev/gpiochip0 */brightness */bl_power "
                  "*/device/dimming */device/reinit'; chgrp video $files; chmod g+rw $files")
        board.work.chmod(0o755)
        yield board


class Program:
    """luma_program.py in the guest: an ordinary user's, in a virtualenv, with a bare environment
    as a service has. One serves many tests, because Python is slow to start there."""

    def __init__(self, board):
        path = board.share(Path(luma_program.__file__).read_bytes())
        board.run("mkdir -p /tmp/venv/bin; ln -sf /usr/bin/python3 /tmp/venv/bin; printf '%s\\n' "
                  "'home = /usr/bin' 'include-system-site-packages = true' >/tmp/venv/pyvenv.cfg")
        self.channel = board.start(f"exec {AS_USER} --groups=44 env -i /opt/sim/bin/nhd-oled luma "
                                   f"/tmp/venv/bin/python3 {path}")

    def tell(self, order):
        """Returns what the program said."""
        self.channel.send(json.dumps(order) + "\n")
        return "\n".join(iter(self.channel.read_line, "done"))

    def run(self, code):
        return self.tell({"code": code})


@pytest.fixture(scope="module")
def program(pi):
    program = Program(pi)
    yield program
    program.channel.send('"exit"\n')
    assert program.channel.finish() == (0, "")


class Unaided(luma_peer.Interface):
    """Without the peer's corrections for our glass."""

    def command(self, *values):
        self.model.send(values)


def peer(panel, kind, options, interface=luma_peer.Interface):
    model = Model(wiring.usual(panel.part))
    screen = getattr(luma_devices, kind)(interface(model), **options)
    return screen, model


def assert_same_glass(panel, model, where=np.s_[:]):
    wanted = model.snapshot()
    seen = panel.wait_for(lambda seen: seen.lit == wanted.lit
                          and (not seen.lit or (seen.levels == wanted.levels)[where].all()))
    assert seen.lit == wanted.lit
    if wanted.lit:
        assert (seen.levels == wanted.levels)[where].all()


def run_both(pi, program, name, kind, options, steps, **peer_options):
    panel = pi.by_name[name]
    screen, model = peer(panel, kind, options, **peer_options)
    said = program.tell([*INTERFACES[name], kind, options])
    for step in steps:
        luma_program.take_step(screen, step)
        assert program.tell(step) == ""
        assert_same_glass(panel, model)
        if step != "clear" and model.snapshot().lit:
            assert model.snapshot().levels.any()
    return said, panel, model


@pytest.mark.parametrize("name, kind, options, steps", [
    ("wide", "ssd1322", {}, PICTURES),
    ("wide", "ssd1322", {"mode": "1", "rotate": 2}, PICTURES),
    ("grey", "ssd1325", {"rotate": 1}, ["noise", "shapes"]),
    ("mono", "ssd1306", {"height": 32, "rotate": 3}, ["noise", "dithered"]),
    ("doubled", "ssd1322_nhd", {}, ["noise"]),
    ("doubled", "ssd1322_nhd", {"mode": "1"}, ["shapes"]),
    ("colour", "ssd1351", {**SHORT, "bgr": True}, ["noise", "shapes"]),
    ("colour", "ssd1351", {**SHORT, "rotate": 1}, ["noise"]),
    ("plain", "ssd1306", {}, ["noise"]),
    ("large", "ssd1309", {"rotate": 2}, ["noise"]),
    ("square", "ssd1327", {}, ["noise"]),
], ids=lambda value: value if isinstance(value, str) else "")
def test_the_same_program_gives_the_same_glass(pi, program, name, kind, options, steps):
    others = {panel: panel.look().counters for panel in pi.panels if panel != pi.by_name[name]}
    said, *_ = run_both(pi, program, name, kind, options, steps)
    assert said == ""
    assert all(panel.look().counters.values == then.values for panel, then in others.items())


@pytest.mark.parametrize("name, kind, options, warning", [
    ("colour", "ssd1351", {**SHORT, "bgr": True, "v_offset": 32}, ""),
    ("colour", "ssd1351", {}, "draws 128x128, but spi1.0 (nhd-1.27-12896ugc3) is 128x96"),
])
def test_a_short_colour_glass_shows_the_rows_that_luma_lights(pi, program, name, kind, options,
                                                              warning):
    said, *_ = run_both(pi, program, name, kind, options, ["noise"], interface=Unaided)
    assert warning in said and said.count("warning") == bool(warning)


def test_a_smaller_picture_is_where_luma_puts_it_with_a_warning(pi, program):
    options = {"width": 128, "height": 48}
    screen, model = peer(pi.by_name["wide"], "ssd1322", options)
    luma_program.noise(screen)
    assert "the program draws 128x48" in program.tell(["spi", {}, "ssd1322", options])
    program.tell("noise")
    assert_same_glass(pi.by_name["wide"], model, np.s_[:48, 64:192])


@pytest.mark.parametrize("name, kind, options", [
    ("wide", "ssd1322", {}), ("grey", "ssd1325", {}), ("mono", "ssd1306", {"height": 32})])
def test_contrast_hide_and_show(pi, program, name, kind, options):
    _, panel, model = run_both(pi, program, name, kind, options,
                               ["noise", "contrast 37", "hidden_while_drawing", "show"])
    opcode = CONTRAST[panel.part.chip]
    assert panel.inspect(opcode) == model.inspect(opcode) == bytes([37])
    program.tell("contrast 0")
    assert panel.look().lit and panel.inspect(opcode) == b"\1"
    assert panel.part.chip != "ssd1322" or panel.inspect(MASTER_CURRENT) == b"\0"


def test_contrast_scales_the_colour_panels_light(pi, program):
    _, panel, _ = run_both(pi, program, "colour", "ssd1351", SHORT, ["noise"])
    full = panel.look().light.sum()
    for step, share in (("contrast 64", 64 / 255), ("contrast 23", 23 / 255),
                        (f"command {MASTER_CURRENT} 3", 23 / 255 / 4)):
        assert program.tell(step) == ""
        assert panel.look().light.sum() / full == pytest.approx(share, rel=0.03)
    program.tell(f"command {MASTER_CURRENT} 15")
    program.tell("contrast 0")
    assert 0 < panel.look().light.sum() / full < 0.001


def test_only_persist_keeps_the_picture_and_the_panel_stays_usable(pi, program):
    run_both(pi, program, "wide", "ssd1322", {}, ["shapes", "persist", "cleanup"])
    panel = pi.by_name["wide"]
    before = pi.run("nhd-oled brightness -p spi0.0 199.5; nhd-oled brightness -p spi0.0")
    run_both(pi, program, "wide", "ssd1322", {}, ["shapes", "contrast 3", "hide"])
    assert program.tell("cleanup") == ""
    assert not panel.look().light.any()
    pi.run("nhd-oled text --panel spi0.0 Next")
    assert panel.wait_for(lambda seen: seen.light.any()).light.any()
    assert panel.inspect(CONTRAST["ssd1322"]) == bytes([200])
    assert pi.run("nhd-oled brightness --panel spi0.0") == before


def test_raw_commands_get_one_warning_and_do_nothing(pi, program):
    _, panel, model = run_both(pi, program, "wide", "ssd1322", {}, ["shapes"])
    assert "warning: command(0xa7) is ignored" in program.tell("command 167")
    assert program.tell("command 160 6 17") == ""
    assert_same_glass(panel, model)


@pytest.mark.parametrize("order, answer", [
    (["spi", {"port": 3}, "ssd1322", {}],
     "DeviceNotFoundError: nhd-oled: the kernel has no graphic panel at spi3.0; the graphic "
     "panels are 0-003d (ssd1306-128x32), 1-003d (nhd-2.23-12832umy3), "),
    (["gpio_cs_spi", {"gpio_CS": 10}, "ssd1322", {}],
     "no graphic panel at the chip select on GPIO 10 of spi0"),
    (["bitbang_6800", {"RS": 0, "E": 1, "PINS": [10, 11, 28, 29]}, "ssd1322", {"width": 1}],
     "no graphic panel at a parallel bus with D/C on GPIO 0, so luma drives that itself"),
    (["spi", {"gpio_DC": 27, "gpio_RST": 24, "bus_speed_hz": 16e6}, "ssd1322", {}],
     "spi0.0 has dc_pin=24,reset_pin=25,speed=10000000; to use the program's, add "
     "dc_pin=27,reset_pin=24,speed=16000000 to"),
    (["spi", {"device": 1}, "ssd1325", {}], "add dc_pin=24,reset_pin=25 to"),
    (["spi", {"gpio_RST": None}, "ssd1322", {}], "add no_reset to"),
    (["bitbang_6800", {"RS": 4, "E": 0, "PINS": [1, *wiring.HEADER_DATA_PINS[1:]]}, "ssd1322_nhd",
      {}], "add pin_en=0,pin_d0=1 to"),
    (["i2c", {}, "ssd1306", {}], "no graphic panel at address 0x3c of I2C port 1"),
    (["i2c", {"address": "three"}, "ssd1306", {}], "DeviceAddressError"),
    (["spi", {}, "ssd1322", {"width": 100}], "DeviceDisplayModeError"),
    (["spi", {}, "ssd1362", {}], "warning: luma's ssd1362 is not for the SSD1322 in spi0.0"),
])
def test_what_cannot_be_honoured_is_named(program, order, answer):
    assert answer in program.tell(order)


def test_a_chip_select_or_a_bus_object_picks_its_own_panel(pi, program):
    assert program.run("""
import smbus2
screens = [devices.ssd1306(serial.i2c(bus=smbus2.SMBus(port), address=0x3D), height=32)
           for port in (0, 1)]
screens += [devices.ssd1322(serial.gpio_cs_spi(gpio_CS=8)),
            devices.ssd1325(serial.gpio_cs_spi(gpio_CS=7, gpio_DC=2, gpio_RST=3))]
for width, screen in enumerate(screens):
    with canvas(screen) as draw:
        draw.line((0, 0, width, 0), fill="white")
""") == ""
    for count, name in enumerate(("twin", "mono", "wide", "grey"), 1):
        seen = pi.by_name[name].wait_for(lambda seen: seen.levels.any(axis=2).sum() == count)
        assert seen.levels.any(axis=2).sum() == count


def test_a_new_device_revives_a_chip_that_lost_power(pi, program):
    pi.catch_up()
    pi.by_name["wide"].brown_out()
    assert not pi.by_name["wide"].look().lit
    run_both(pi, program, "wide", "ssd1322", {}, ["shapes"])


def test_a_still_frame_covers_what_another_program_drew(pi, program):
    _, panel, model = run_both(pi, program, "wide", "ssd1322", {}, ["shapes"])
    pi.run(f"head -c 9999 /dev/urandom >{panel.fb}; sleep 0.2")
    program.tell("shapes")
    assert_same_glass(panel, model)


def test_display_never_sleeps_and_nothing_is_drawn_once_clean_up_starts(pi, program):
    _, panel, _ = run_both(pi, program, "wide", "ssd1322", {"mode": "1"}, ["shapes"])
    assert program.run("""
import threading
from unittest import mock
with mock.patch("time.sleep") as sleep:
    for step in (device.clear, lambda: shapes(device)) * 2:
        step()
assert not sleep.called
drawn, has_ended = threading.Event(), False

def draw():
    while not has_ended:
        shapes(device), device.show(), device.contrast(9), drawn.set()

thread = threading.Thread(target=draw)
thread.start(), drawn.wait(), device.cleanup(), drawn.clear(), drawn.wait(60)
has_ended = True
thread.join()
""") == ""
    assert not panel.look().light.any()


def test_a_gpio_library_has_every_pin_but_the_panels(pi, program):
    library = pi.share((TOP / "tools/sim/nhdsim/standins/guest_gpio.py").read_bytes())
    pi.run(f"install -D {library} /tmp/gpio/RPi/GPIO.py; chmod 777 /tmp/gpio")
    run_both(pi, program, "wide", "ssd1322", {}, ["shapes"])
    said = program.run("""
import os
os.chdir("/tmp/gpio"), sys.path.insert(0, "/tmp/gpio")
sys.modules.pop("RPi", None), sys.modules.pop("RPi.GPIO", None)
import RPi.GPIO as GPIO
GPIO.setup([15, 11], GPIO.OUT)
for level in 0, 1:
    GPIO.output([15, 11], [1 - level, level])
    print(GPIO.input(11))
GPIO.cleanup()
""")
    assert said.splitlines() == [
        "nhd-oled: warning: the program's own use of GPIO 15 is ignored, because the kernel has it "
        "as the reset pin of spi1.0", "0", "1"]


AWKWARD = """
import sys
sys.modules["spidev"] = sys.modules["smbus2"] = None
import RPi.GPIO as GPIO
from luma.core.interface.serial import noop, spi
from luma.core.render import canvas
from luma.oled.device import ssd1322

class Tuned(ssd1322):
    def _init_sequence(self):
        self.command(0xA0, 0x06, 0x11)

GPIO.setwarnings(False)
ssd1322(noop(), mode="1").clear()
print("quiet so far", flush=True)
GPIO.setup(10, GPIO.IN, pull_up_down=GPIO.PUD_UP)
assert GPIO.input(10) == GPIO.HIGH and not GPIO.wait_for_edge(10, GPIO.FALLING, timeout=1)
GPIO.PWM(11, 100).start(50)
bus = spi(port=3)
bus._spi.mode = 3
device = Tuned(bus)
device.persist = True
assert isinstance(bus, spi)
with canvas(device) as draw:
    draw.rectangle((0, 0, 9, 9), fill="white")
assert GPIO.getmode() is None
GPIO.input(10)
assert GPIO.getmode() == GPIO.BCM
"""


def test_an_awkward_program_on_a_chosen_panel_by_a_user_who_may_only_draw(pi):
    panel = pi.by_name["wide"]
    pi.run(f"echo 99 >{panel.brightness}; chmod o+rw {panel.fb}")
    said = pi.run(f"{AS_USER} --clear-groups nhd-oled luma --panel 3_12-25664UMB3 "
                  f"python3 -u {pi.share(AWKWARD.encode())}").splitlines()
    wanted = ["quiet so far", "RPi.GPIO is not installed", "the bus's own mode is ignored",
              "join the video group", "_init_sequence() is ignored"]
    assert len(said) == len(wanted) and all(map(str.__contains__, said, wanted)), said
    picture = np.zeros((64, 256, 3), np.uint8)
    picture[:10, :10] = 255
    assert_shows(panel.look(), levels(panel.part, picture))


PLAIN = """
import os, time, nhd_oled
from PIL import Image

def refusal(action):
    try:
        action()
    except (OSError, ValueError, LookupError) as error:
        print(error)

refusal(nhd_oled.Device)
refusal(lambda: nhd_oled.Device("ssd1372-128x128"))
with nhd_oled.Device("NHD-2.7-12864UCB3") as device:
    print(device.size, device.max_brightness)
    refusal(lambda: device.display(Image.new("1", (128, 64))))
    refusal(lambda: setattr(device, "brightness", 128))
    device.brightness = 9
    start = time.monotonic()
    for _ in range(7):
        device.display(Image.linear_gradient("L").crop((0, 0, 64, 128)))
    assert time.monotonic() - start >= 6 / 60
os.setgroups([])
os.setuid(1000)
refusal(lambda: nhd_oled.Device("spi1.0"))
"""


def test_the_plain_device_class(pi):
    panel = pi.by_name["grey"]
    said = pi.run(f"python3 {pi.share(PLAIN.encode())}").splitlines()
    wanted = ["several panels match", "did you mean ssd1327-128x128?", "(64, 128) 127",
              "is 128x64, but spi0.1", "from 0 to 127, not 128", "join the video group"]
    assert len(said) == len(wanted) and all(map(str.__contains__, said, wanted)), said
    ramp = np.broadcast_to(np.arange(128, dtype=np.uint8)[:, None, None], (128, 64, 3))
    assert_shows(panel.look(), levels(panel.part, ramp, rotation=90))
    assert panel.inspect(CONTRAST["ssd1325"]) == bytes([9])


IN_A_CONTAINER = """
from luma.core.interface.serial import spi
from luma.core.render import canvas
from luma.oled.device import ssd1325
from nhd_oled import Device

Device().close()
device = ssd1325(spi(device=1, gpio_DC=2, gpio_RST=3))
device.persist = True
with canvas(device) as draw:
    draw.rectangle((0, 0, 19, 9), fill="white")
for step in device.hide, device.show:
    step()
    input("done\\n")
"""
# What Docker gives by default. This image has neither the command nor the package.
CONTAINER = """
mount -t tmpfs none /tmp; cd /tmp
mkdir usr etc proc sys dev old; ln -s usr/bin usr/lib .; cp {program} main.py
mount -o bind,ro /usr usr; mount -t proc none proc; mount -t sysfs -o ro none sys
mount -t tmpfs -o ro none sys/firmware; cp -a /dev/null /dev/urandom dev; cp -a {device} .{node}
mkdir .{target}; mount -o bind,ro {source} .{target}
pivot_root . old; umount -l old
exec setpriv --reuid=1000 --regid=1000 --groups={group} --bounding-set=-all --no-new-privs \\
    env -i {variable} python3 main.py
"""


def test_the_manuals_container(pi):
    panel = pi.by_name["grey"]
    page = (TOP / "Documentation/user/migrating.md").read_text()
    recipe = dict(re.findall(r"(-[-\w]+) (\S+)", re.search(r"docker run(.*\\\n)*.*", page)[0]))
    source, target, _ = recipe["-v"].replace("/usr/local", "/opt/sim").split(":")
    script = CONTAINER.format(program=pi.share(IN_A_CONTAINER.encode()), device=panel.fb,
                              node="/dev/fb0", source=source, target=target,
                              group=recipe["--group-add"], variable=recipe["-e"])
    pi.run(f"echo 9 >{panel.brightness}")
    program = pi.start(f"unshare -mpnuif sh -e {pi.share(script.encode())}")
    assert "/sys is read-only" in program.read_line()
    picture = np.zeros((64, 128, 3), np.uint8)
    for shade in 0, 255:
        assert program.read_line() == "done"
        picture[:10, :20] = shade
        wanted = levels(panel.part, picture)
        assert_shows(panel.wait_for(lambda seen: (seen.levels == wanted).all()), wanted)
        program.send("\n")
    assert program.finish() == (0, "")


def test_the_command_with_only_the_framebuffer(pi):
    panel = pi.by_name["wide"]
    script = ("mount -t tmpfs -o ro none /sys/firmware; mount -o remount,bind,ro /sys\n"
              f"cp -a {panel.fb} /tmp/fb; mount -t tmpfs none /dev; mv /tmp/fb {panel.fb}\n"
              f"nhd-oled list; {AS_USER} --groups=44 nhd-oled text --panel spi0.0 -b white .")
    listed = pi.run(f"unshare -m sh -e {pi.share(script.encode())}").splitlines()
    assert len(listed) == 1 + len(OVERLAYS)
    assert "spi0.1 nhd-2.7-12864ucy3 spi 64x128 grey ok" in " ".join(" ".join(listed).split())
    assert panel.wait_for(lambda seen: seen.levels[20:].all()).levels[20:].all()
