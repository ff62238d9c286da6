# SPDX-License-Identifier: GPL-2.0-only
"""Usage, installing, and what list and doctor make of a mock /sys with each kind of fault."""

import json
import os
import re
import shutil
import subprocess

import pytest

import command
import overlays
from command import run
from nhdsim import build

RELEASE = "6.18.50+rpt-rpi-v8"
TREE = "sys/firmware/devicetree/base"
PANEL = "sys/bus/spi/devices/spi0.0"
NODE = f"{TREE}/soc/spi@7e204000/display@0"
BACKLIGHT = "sys/class/backlight/spi0.0"
CONFIG = "boot/firmware/config.txt"
OVERLAYS, NAME = "boot/firmware/overlays", "nhd-3_12-25664umy3"
# Root may use any file, so give up the capabilities that let it.
AS_A_USER = [shutil.which("setpriv"), "--bounding-set=-all"] if os.getuid() == 0 else []


class Machine:
    """A Raspberry Pi with one working panel."""

    def __init__(self, root, program):
        self.root, self.program = root, program
        self.add_panel("spi0.0", 0, command.GREY, "nhd-ssd1322")
        self.write("proc/sys/kernel/osrelease", RELEASE)
        self.write("sys/module/nhd_ssd1322/refcnt", "0")
        self.write("dev/kmsg", "6,1,1,-;something else\n"
                   "3,2,2,-;nhd-ssd1322 spi0.0: error -EBUSY: cannot get dc-gpios\n"
                   " DEVICE=+spi:spi0.0")

    def write(self, path, text):
        (self.root / path).parent.mkdir(parents=True, exist_ok=True)
        (self.root / path).write_text(text + "\n")

    def remove(self, path):
        subprocess.run(["rm", "-rf", self.root / path], check=True)

    def link(self, path, target):
        self.remove(path)
        (self.root / target).mkdir(parents=True, exist_ok=True)
        (self.root / path).symlink_to(self.root / target)

    def add_panel(self, name, number, part, driver):
        device, node = f"sys/bus/spi/devices/{name}", f"{NODE[:-1]}{number}"
        for path, text in {
            f"{node}/compatible": f"newhaven,{part}\0", f"{device}/bus": "spi",
            f"{device}/status": "ok", f"{device}/bus_errors": "0",
            f"{device}/graphics/fb{number}/virtual_size": "64,256",
            f"{device}/drm/card{number}/card{number}-SPI-1/dpms": "On",
            f"{device}/backlight/{name}/type": "raw", f"dev/fb{number}": "",
            f"dev/dri/card{number}": "", f"sys/class/backlight/{name}/brightness": "9",
            f"sys/class/backlight/{name}/max_brightness": "16",
        }.items():
            self.write(path, text)
        self.link(f"{device}/of_node", node)
        self.link(f"{device}/driver", f"sys/bus/spi/drivers/{driver}")

    def add_overlays(self, tree="raspberrypi"):
        """Without the files that let a name with a dot load."""
        shutil.copytree(build.overlays(tree), self.root / OVERLAYS, dirs_exist_ok=True,
                        ignore=lambda _, names: [name for name in names if "." in name[:6]])

    def run(self, *arguments, status=0, prefix=()):
        result = subprocess.run([*prefix, self.program, *arguments], capture_output=True,
                                env=command.environment(self.root))
        result.stderr = result.stderr.decode()
        assert result.returncode == status, result
        return result

    def diagnosis(self, **options):
        return self.run("doctor", status=command.PROBLEM_FOUND, **options).stdout.decode()


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The command, with the scripts beside it as an installation has them."""
    prefix = tmp_path_factory.mktemp("a prefix")
    for folder in ("bin", "share"):
        (prefix / folder).mkdir()
    (prefix / "share/nhd-oled").symlink_to(command.TOP)
    return shutil.copy(command.program(), prefix / "bin")


@pytest.fixture
def machine(tmp_path, installed):
    return Machine(tmp_path, installed)


def test_version_matches_the_modules_and_the_manual():
    version = re.search(r'PACKAGE_VERSION="(.*)"', (command.TOP / "dkms.conf").read_text())[1]
    assert run("--version").stdout.decode() == f"nhd-oled {version}\n"
    assert f'"nhd-oled {version}"' in (command.TOP / "tools/nhd-oled/nhd-oled.1").read_text()


def test_the_installed_manual_has_every_command_and_option(tmp_path):
    subprocess.run(["make", "-s", "-C", command.TOP / "tools/nhd-oled", "install", "PREFIX=/usr",
                    f"O={command.program().parent}", f"DESTDIR={tmp_path}", "--old-file=all"],
                   check=True)
    assert os.access(tmp_path / "usr/bin/nhd-oled", os.X_OK)
    manual = (tmp_path / "usr/share/man/man1/nhd-oled.1").read_text().replace("\\-", "-")
    names = re.findall(r"^  ((?:font )?[a-z]+) ", run("--help").stdout.decode(), re.M)
    assert len(names) >= 13
    headings = " ".join(re.findall(r"^\.T[PQ]\n(.*)", manual, re.M))
    for name in names:
        assert re.search(rf'^\.B[IR]? "?{name}\b', manual, re.M), name
        for option in re.findall(r"--[a-z-]+", run(*name.split(), "--help").stdout.decode()):
            assert re.search(rf"{option}(?![\w-])", headings) or option == "--help", option


@pytest.mark.parametrize("arguments, message", [
    ("", "Usage:"), ("font", "font verify"), ("draw", "no command 'draw'"),
    ("--panel x clear", "the command comes before"), ("list --marquee", "no option '--marquee'"),
    ("text -5", "no option '-5'"), ("text --font-size", "needs a value"),
    ("text -s 12px x", "from 1 to 128, not '12px'"), ("text -o- -s 7 x", "too small"),
    ("text -a top x", "left|centre|right"), ("text -c 12345 x", "RRGGBB"),
    ("text -o- -f nonesuch x", "neither a file, a font"), ("image", "needs FILE"),
    ("clear now", "does not expect 'now'"), ("clear -o- --size 64", "WIDTHxHEIGHT"),
    ("clear --size 64x64", "goes with --output"), ("pattern stripes", "border|ramp|orientation"),
    ("clear -o- --part nhd-9", "nhd-1.27-12896ugc3"), ("console maybe", "off|on"),
    ("pattern --spidev /nonexistent", "needs --part"),
    (f"pattern --spidev /nonexistent --part {command.MONO} --dc none", "no 3-wire mode"),
    (f"pattern --spidev /nonexistent --part {command.MONO} --spi-speed 20000000", "limit"),
    (f"image -o- --part {command.CHARACTERS} x", "cannot show an image"),
])
def test_bad_usage(arguments, message):
    assert message in run(*arguments.split(), status=command.USAGE).stderr


def test_a_name_in_a_message_cannot_act_on_the_terminal():
    message = run("image", "-o-", "\x1b[2J\x9b.png", status=command.BAD_INPUT).stderr
    assert "?[2J??.png" in message


@pytest.mark.parametrize("words", ["list", "clear", "brightness", "console on", "font dump"])
def test_with_no_device_the_user_is_sent_to_the_doctor(words):
    assert "nhd-oled doctor" in run(*words.split(), status=command.NO_DEVICE).stderr


def test_list(machine):
    assert json.loads(run("list", "--json").stdout) == {"panels": [], "font_roms": []}
    machine.add_panel("spi0.1", 1, command.COLOUR, "fb_ssd1351")
    first, second = json.loads(machine.run("list", "--json").stdout)["panels"]
    assert first == {
        "name": "spi0.0", "part": command.GREY, "bus": "spi", "status": "ok", "width": 64,
        "height": 256, "shows": "grey", "card": f"{machine.root}/dev/dri/card0",
        "framebuffer": f"{machine.root}/dev/fb0", "characters": None,
        "backlight": f"{machine.root}/{BACKLIGHT}"}
    assert (second["shows"], second["status"]) == ("colour", "no-driver")
    rows = [line.split() for line in machine.run("list").stdout.decode().splitlines()[-2:]]
    assert [row[:2] for row in rows] == [["spi0.0", command.GREY], ["spi0.1", command.COLOUR]]
    assert {"64x256", "ok", first["framebuffer"]} <= set(rows[0]) and "no-driver" in rows[1]


def test_choosing_among_panels(machine):
    machine.add_panel("spi0.1", 1, command.MONO, "nhd-ssd1305")
    machine.write("sys/class/backlight/spi0.1/brightness", "3")
    (machine.root / "dev/stable").symlink_to("fb1")
    assert f"spi0.1 ({command.MONO})" in machine.run("brightness", status=command.USAGE).stderr
    for name in ("spi0.1", "NHD-2.23-12832UMB3", "fb1", machine.root / "dev/stable"):
        assert machine.run("brightness", "--panel", name).stdout == b"3\n"
    machine.run("brightness", "--panel=fb2", status=command.NO_DEVICE)


def test_brightness(machine):
    setting = machine.root / BACKLIGHT / "brightness"
    for given, level in [("0", 0), ("100%", 16), ("50%", 8), ("55%", 9), ("0%", 0), ("1%", 1)]:
        machine.run("brightness", given)
        assert int(setting.read_text()) == level
    for given in ("17", "101%", "half", "%", "1.5"):
        assert "from 0 to 16" in machine.run("brightness", given, status=command.USAGE).stderr
    assert int(setting.read_text()) == 1


def test_doctor_on_a_healthy_machine(machine):
    report = machine.run("doctor").stdout.decode()
    assert "ok:      nhd-ssd1322 is running" in report and "problem" not in report


def test_doctor_with_no_overlay(machine):
    machine.remove(NODE)
    machine.remove(PANEL)
    assert "no Raspberry Pi config.txt" in machine.diagnosis()
    machine.write(CONFIG, "#dtoverlay=nhd-old")
    assert "sudo make install PANEL=" in machine.diagnosis()
    machine.write(CONFIG, f"[all]\r\ndtoverlay={NAME},rotate=180\r")
    assert re.search(f"no .*/overlays/{NAME}.dtbo\n.*make install", machine.diagnosis())
    machine.write(f"{OVERLAYS}/{NAME}.dtbo", "")
    assert "is damaged" in machine.diagnosis()
    machine.add_overlays()
    assert "rotate=180': reboot" in machine.diagnosis()
    shutil.copy(build.overlays() / command.GREY, machine.root / OVERLAYS)
    machine.write(CONFIG, f"dtoverlay={command.GREY},invert")
    assert f"surer: dtoverlay={NAME},invert" in machine.diagnosis()


LONG = f"dtoverlay={NAME},rotate=180,dim_after=60,off_after=600,brightness=100,orbit_step=60"


@pytest.mark.parametrize("config, cause, cure", [
    (f"dtoverlay={command.GREY},fps=9", f"no .*/overlays/{command.GREY}$", f"{NAME},fps=9"),
    ("dtoverlay=NHD-3.12-25664UMB3-8080", "there is no", f"dtoverlay={NAME}-8080"),
    ("dtoverlay=nhd-0420cw-aw3-spi", "there is no", "dtoverlay=nhd-0420cw-ar3"),
    ("dtoverlay=ssd1306-128x32-i2c", "there is no", "nhd-ssd1306-i2c,ssd1306-128x32,no_reset"),
    (f'dtoverlay="{NAME}"', "no spaces or quotes", f"dtoverlay={NAME}"),
    (f"dtoverlay={NAME}-i2c", "there is no", "has that bus.*"),
    ("dtoverlay=nhd-", "there is no", "check the part number.*"),
    ("dtoverlay=nhd-\x1b[2J", r"nhd-\?\[2J", "check the part number.*"),
    (f"dtoverlay = {NAME}, invert # negative", "no spaces", f"dtoverlay={NAME},invert"),
    (f"[pi5]\ndtoverlay={NAME}", r"under \[pi5\]", r"\[all\] above it"),
    (f"[none]\n[pi4]\ndtoverlay={NAME}", r"under \[none\]", r"\[all\] above it"),
    (f"{LONG},invert", "only 98 characters", f"{LONG}\n.*dtparam=invert"),
    (f"dtoverlay={NAME},rotation=90", "skips rotation", "README.*"),
    (f"dtoverlay={NAME}\ndtparam=audio=on,colour", "skips colour", "README.*"),
    ("dtoverlay=spi1-2cs", "no .*spi1-2cs.dtbo", "dtoverlay=nhd-oled-spi1,2cs"),
    (f"upstream_kernel=1\ndtoverlay={NAME}", "no .*/upstream/overlays/", "make install.*"),
    (f"os_prefix=new/\ndtoverlay={NAME}", "no .*/new/overlays/", "make install.*"),
])
def test_doctor_names_a_line_that_the_firmware_skips(machine, config, cause, cure):
    machine.remove(NODE)
    machine.add_overlays()
    machine.write(f"{TREE}/model", "Raspberry Pi 400 Rev 1.0\0")
    machine.write(f"{TREE}/__overrides__/audio", "")
    for system in ("new", "upstream"):
        machine.write(f"boot/firmware/{system}/overlays/README", "")
    machine.write(CONFIG, "[pi4]\ninclude extra.txt")
    machine.write("boot/firmware/extra.txt", config)
    report, number = machine.diagnosis(), config.count("\n") + 1
    assert re.search(f"extra.txt, line {number}, .*{cause}.*\n  do: .*{cure}$", report, re.M)
    assert report.count("problem:") == 2


def test_doctor_reads_config_txt_even_while_a_panel_runs(machine):
    machine.add_overlays()
    machine.write(f"{TREE}/model", "Raspberry Pi 3 Model B Rev 1.2\0")
    lines = [f"dtoverlay={name} # a comment" for name in overlays.NAMES]
    numbered = [name for name in overlays.NAMES if name[4].isdigit()]
    machine.write(CONFIG, "\n".join([*lines, LONG, "[pi4]", "dtoverlay=nhd-absent"]))
    machine.run("doctor")

    machine.write(CONFIG, "\n".join(lines).replace("_", ".").replace("ar3", "ab3"))
    assert re.findall(r"write: dtoverlay=(\S+)", machine.diagnosis()) == numbered

    machine.write(CONFIG, f"dtoverlay={NAME}")
    for label in ("gpio", "spi", "spi1", "spi2", "spi0_gpio7"):
        machine.write(f"{TREE}/__symbols__/{label}", "")
    assert "has no label spi0" in machine.diagnosis()
    machine.add_overlays("mainline")
    machine.run("doctor")


def test_doctor_names_a_config_txt_that_is_not_text(machine):
    machine.write(CONFIG, f"dtoverlay={NAME}".encode("utf-16-le").decode())
    assert "config.txt is UTF-16 or binary\n  do:      save it as plain" in machine.diagnosis()


def test_doctor_with_a_panel_that_no_tree_describes(machine):
    machine.remove("sys/firmware")
    machine.remove(f"{PANEL}/of_node")
    machine.write(f"{PANEL}/part", command.GREY)
    machine.write(f"{PANEL}/modalias", f"i2c:{command.GREY}")
    assert "nhd-ssd1322 is running" in machine.run("doctor").stdout.decode()


def test_wiring_shows_what_config_txt_has_or_what_is_asked(machine):
    assert "Name one" in machine.run("wiring", status=command.NO_DEVICE).stderr
    machine.write(CONFIG, f"dtoverlay={NAME},dc_pin=22\n[none]\ndtoverlay=nhd-0420cw-ar3\n"
                          "[all]\ndtoverlay=nhd-ssd1306-i2c,ssd1306-128x32\ndtparam=reset_pin=22")
    picture = machine.root / "-a picture.svg"
    said = machine.run("wiring", "-o", picture).stdout.decode()
    assert re.findall(r"^(\S+) .*power off", said, re.M) == [command.GREY.upper(), "ssd1306-128x32"]
    assert re.search(r"4 +D/C +GPIO 22 \(pin 15\)", said) and said.count("to another panel") == 2
    assert picture.read_text().count("to another panel") == 2
    said = machine.run("wiring", "0420cw-aw3", "i2c", "addr=0x3d").stdout.decode()
    assert re.search(r"4 +SA0 +3.3 V \(pin 17\)", said)
    assert "did you mean" in machine.run("wiring", "ssd1306-128x46", status=command.USAGE).stderr


def test_with_no_scripts_doctor_and_wiring_say_what_they_need(machine):
    machine.write(CONFIG, "")
    assert b"not checked: it needs python3" in run("doctor", root=machine.root).stdout
    assert "nhd-oled-dkms" in run("wiring", status=1).stderr


def test_doctor_with_no_device(machine):
    machine.link(f"{PANEL}/of_node", NODE.replace("display", "spidev"))
    machine.link(f"{PANEL}/driver", "sys/bus/spi/drivers/spidev")
    assert "spidev@0 with driver spidev, has its chip select" in machine.diagnosis()
    machine.remove(PANEL)
    assert "its bus is not running" in machine.diagnosis()
    machine.write(f"{NODE}/../status", "disabled\0")
    assert "its bus is disabled" in machine.diagnosis()


def test_doctor_with_no_driver(machine):
    machine.link(f"{PANEL}/driver", "sys/bus/spi/drivers/ssd130x-spi")
    assert "another driver, ssd130x-spi" in machine.diagnosis()
    machine.remove(f"{PANEL}/driver")
    assert re.search("probe failed.*\n  log: .*EBUSY: cannot get dc-gpios\n", machine.diagnosis())
    machine.write(f"{PANEL}/waiting_for_supplier", "1")
    assert "waiting for the driver of its GPIO" in machine.diagnosis()
    machine.remove("sys/module")
    report = machine.diagnosis()
    assert f"nhd-ssd1322 is not installed for this kernel, {RELEASE}" in report
    assert f"apt install linux-headers-{RELEASE}" in report
    machine.write("proc/sys/kernel/osrelease", "6.18.2-v8+")
    assert "rpi-update" in (report := machine.diagnosis()) and "linux-headers" not in report
    machine.write("proc/sys/kernel/osrelease", RELEASE)
    machine.write(f"lib/modules/{RELEASE}/modules.dep", "updates/dkms/nhd-ssd1322.ko.xz:")
    assert "modprobe nhd-ssd1322" in machine.diagnosis()


@pytest.mark.parametrize("path, text, finding", [
    (f"{PANEL}/status", "failing", "its bus is failing"),
    (f"{PANEL}/bus_errors", "7", "has failed (bus errors: 7)"),
    (f"{BACKLIGHT}/brightness", "0", "its brightness is 0"),
    (f"{BACKLIGHT}/bl_power", "4", "powered down"),
])
def test_doctor_with_a_driver(machine, path, text, finding):
    machine.write(path, text)
    assert finding in machine.diagnosis()


def test_no_permission(machine):
    (machine.root / "dev/fb0").chmod(0)
    assert re.search("no permission to use .*/dev/fb0", machine.diagnosis(prefix=AS_A_USER))
    assert "/dev/fb0" in machine.run("clear", status=command.NO_PERMISSION, prefix=AS_A_USER).stderr
