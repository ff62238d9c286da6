# SPDX-License-Identifier: GPL-2.0-only
"""The installer knows the board and its system: what it refuses, warns of, and picks."""

import contextlib
import functools
import re
import subprocess

import pytest

from boot_folder import NAME, PART, PI_3, PI_4, PI_5, BootFolder, block, mainline_tree, panels
from installer import InstallError, board, dtbo, kernels, lasting, overlay_files, panel_setup
from nhdsim import build

TEXT, MONO = "nhd-0420cw-ar3", "nhd-2.23-12832umy3"
CM_3, PI_1 = "Raspberry Pi Compute Module 3 Plus Rev 1.0", "Raspberry Pi Model B Rev 2"
# Enough of a tree to tell whose it is.
PI_TREE, MAINLINE_TREE = b"brcm,bcm2711\0__overrides__\0", b"brcm,bcm2711\0"


@pytest.fixture
def folder(tmp_path):
    return BootFolder(tmp_path)


@functools.cache
def compiled(source):
    return subprocess.run(["dtc", "-q", "-@", "-O", "dtb"], check=True, stdout=subprocess.PIPE,
                          input=f"/dts-v1/; /plugin/; {source}".encode()).stdout


def warnings(said):
    return re.findall("^Warning: (.*)", said, re.M)


@pytest.mark.parametrize("model, chip, own_filter", [
    ("Raspberry Pi 500 Rev 1.0", 2712, "pi500"), ("Raspberry Pi 400 Rev 1.0", 2711, "pi400"),
    ("Raspberry Pi Compute Module 5 Lite Rev 1.0", 2712, "cm5"), (CM_3, 2837, "cm3+"),
    ("Raspberry Pi Compute Module 4 Rev 1.1", 2711, "cm4"), (PI_1, 2835, "pi1"),
    ("Raspberry Pi 3 Model A Plus Rev 1.0", 2837, "pi3+"), ("Raspberry Pi Zero 2 W", 2837, "pi02"),
])
def test_boards_are_told_apart(model, chip, own_filter):
    assert board.from_model(model).chip == chip and own_filter in board.from_model(model).filters


@pytest.mark.parametrize("model, panel, bus, parameters, message", [
    (PI_3, PART, "", "spi2-0", "spi2 is not on the header of this Raspberry Pi 3 Model B. Use"),
    (PI_4, PART, "8080", "font_spi2-0", "spi2 is not on the header"),
    ("", PART, "", "spi2-0", "this board is unknown"),
    (PI_5, PART, "", "spi2-2", "USB power and fan pins"),
    (PI_4, PART, "", "spi1-0,cpha,cpol", "spi1 has no SPI mode 3"),
    (PI_3, TEXT, "i2c", "i2c3", "i2c3 is not on the header"),
    (PI_5, TEXT, "i2c", "i2c6", "i2c6 is not on the header"),
    (PI_1, TEXT, "", "spi1-0", "GPIO 21, for SCLK, is not on the header"),
])
def test_a_bus_that_cannot_work_is_refused(folder, model, panel, bus, parameters, message):
    folder.model = model
    with pytest.raises(InstallError, match=message):
        folder.install(panel, bus, parameters)
    assert folder.config.read_bytes() == b""


@pytest.mark.parametrize("model, bus, parameters, message", [
    (PI_4, "", "dc_pin=45", "GPIO 45, for D/C, is not on the header"),
    ("", "", "dc_pin=45", "not on the header"),
    (PI_5, "", "reset_pin=37", "as in GPIO 26 .pin 37"),
    (PI_4, "", "dc_pin=7", "D/C cannot be on GPIO 7 .pin 26., which spi0 holds"),
    (PI_4, "", "no_font,dc_pin=7", "which spi0 holds"),
    (PI_4, "", "no_font,reset_pin=9", "/RES cannot be on GPIO 9 .pin 21., which spi0 holds"),
    (PI_4, "", "spi1-0,dc_pin=19", "which spi1 holds"),
    (PI_4, "", "dc_pin=25", "/RES and D/C would both be on GPIO 25"),
    (PI_5, "", "spi2-1", "D/C cannot be on GPIO 24 .pin 18., which spi2 holds"),
    (PI_4, "8080", "font_spi1-0", "(?s)DB5 cannot.*DB6 cannot.*DB7 cannot"),
])
def test_a_pin_that_cannot_work_is_refused_with_one_that_can(folder, model, bus, parameters,
                                                             message):
    folder.model = model
    folder.write("config.txt", "dtoverlay=w1-gpio,gpiopin=17\n")
    with pytest.raises(InstallError, match=message) as refusal:
        folder.install(PART, bus, parameters)
    cures = re.findall(r"is free: use (\S+)", str(refusal.value))
    assert cures and not warnings(folder.install(PART, bus, ",".join([parameters, *cures])))


@pytest.mark.parametrize("model, panel, bus, parameters, first_line, row", [
    (PI_3, TEXT, "", "spi1-0", "dtoverlay=spi1-1cs", r"SCLK +GPIO 21 \(pin 40\)"),
    (PI_4, PART, "", "spi1-0,font_spi1-1", "dtoverlay=spi1-2cs", "/MF_CS2 +GPIO 17"),
    (PI_5, PART, "", "spi1-0,cpha,cpol", "dtoverlay=spi1-1cs", "/CS +GPIO 18"),
    (PI_5, PART, "", "spi2-0", "dtoverlay=spi2-1cs-pi5", "SCLK +GPIO 3 "),
    (CM_3, PART, "", "spi2-0,dc_pin=45", "dtoverlay=spi2-1cs", "D/C +GPIO 45"),
    (PI_4, TEXT, "i2c", "i2c3", "dtoverlay=i2c3", "SCL +GPIO 5 "),
    (PI_5, TEXT, "i2c", "i2c3", "dtoverlay=i2c3", "SCL +GPIO 7 "),
    (PI_3, TEXT, "i2c", "i2c0", "dtparam=i2c_vc=on", "SCL +GPIO 1 "),
])
def test_another_bus_is_switched_on_first(folder, model, panel, bus, parameters, first_line, row):
    folder.model = model
    assert re.search(row, folder.install(panel, bus, parameters))
    lines = folder.config.read_text().splitlines()
    assert lines[2] == first_line and lines[3].endswith(parameters)
    folder.install(panel, bus, parameters)
    assert not folder.transaction.has_changes and folder.uninstall() == b""


def test_a_bus_that_the_owner_set_up_is_taken_as_it_is(folder):
    folder.write("config.txt", "dtoverlay=spi0-1cs\ndtoverlay=spi1-2cs,cs0_pin=26\n")
    with pytest.raises(InstallError, match="loads spi0-1cs, so there is no spi0-1.*no_font"):
        folder.install()
    assert not warnings(folder.install(parameters="no_font,dc_pin=7"))
    assert re.search("/CS +GPIO 26", folder.install(parameters="spi1-0"))
    assert folder.config.read_bytes().endswith(block(f"dtoverlay={NAME},spi1-0"))


@pytest.mark.parametrize("config, parameters, holder, gpios", [
    ("enable_uart=1", "dc_pin=14", "the UART", [14]),
    ("dtparam=audio=on,uart0", "dc_pin=15", "the UART", [15]),
    ("dtoverlay=uart5", "", "a UART", [12, 13]),
    ("dtoverlay=uart3,ctsrts", "", "a UART", [5, 6]),
    ("dtoverlay=w1-gpio", "dc_pin=4", "1-Wire", [4]),
    ("dtoverlay=w1-gpio\ndtparam=gpiopin=25", "", "1-Wire", [25]),
    ("dtoverlay=hifiberry-dacplus", "", "the I2S sound card", [19, 20, 21]),
    ("dtoverlay=home-made", "", "the I2S sound card", [19, 20, 21]),
    ("[pi4]\ndtparam=i2s=on", "", "I2S sound", [19, 20, 21]),
    ("[gpio4=1]\ndtparam=spi=on", "pin_cs=8", "spi0", [8]),
    ("dtoverlay=gpio-ir,gpio_pin=25", "", "gpio-ir", [25]),
    ("gpio=5-6,26=op,dh", "", "a gpio= setting", [5, 6]),
    ("dtoverlay=nhd-0420cw-ar3-i2c", "", "another panel", [25]),
    ("dtoverlay=disable-bt", "dc_pin=14", "a UART", [14]),
    ("dtoverlay=mcp2515-can1,oscillator=8000000", "", "mcp2515-can1", [25]),
    ("dtoverlay=ads7846,penirq=22", "", "ads7846", [22]),
    ("dtoverlay=mcp3008,spi0-0-present", "dc_pin=10", "spi0", [10]),
    ("dtoverlay=i2c-gpio", "", "/i2c@0", [23, 24]),
    ("enable_uart=1\nenable_uart=0", "dc_pin=14", "", []),
    ("[pi5]\ndtparam=i2s=on", "", "", []),
    ("#dtoverlay=w1-gpio\ndtparam=i2s=off,spi=on,i2c_arm=on", "dc_pin=4", "", []),
])
def test_a_clash_with_an_included_file_gets_a_warning_and_a_cure(folder, config, parameters, holder,
                                                                 gpios):
    folder.write("config.txt", "include extra.txt\n")
    folder.write("extra.txt", config)
    folder.write("overlays/home-made.dtbo", compiled('&i2s_clk_producer { status = "okay"; };'))
    said = folder.install(PART, "8080", parameters)
    clashes = re.findall(rf"GPIO (\d+) .* but \S+extra.txt, line \d, gives it to {holder}", said)
    assert list(map(int, clashes)) == gpios
    cures = re.findall(r"is free: use ([\w=]+)", said)
    assert "gives it to" not in folder.install(PART, "8080", ",".join([parameters, *cures]))


# Someone else's overlay, with each kind of rule by which Raspberry Pi's move a device.
GADGET = """/ {
    bus: fragment@0 { target = <&spi0>; __overlay__ {
        chip: gadget@1 { compatible = "some,gadget"; reg = <1>; interrupt-parent = <&gpio>;
                         interrupts = <17 2>; reset-gpios = <&gpio 4 1>; };
        spidev@0 { compatible = "spidev"; reg = <0>; }; }; };
    fragment@1 { target = <&gpio>; __dormant__ { lamp { brcm,pins = <5 24>; }; }; };
    fragment@2 { target = <&gpio>; __dormant__ { fan { pins = "gpio25"; }; }; };
    __overrides__ {
        select = <&chip>, "reg:0"; wake = <&chip>, "interrupts:0"; on = <&chip>, "status";
        clear = <&chip>, "reset-gpios:4"; no_clear = <&chip>, "reset-gpios!";
        lamp = <0>, "=1"; fan = <0>, "-0+2"; mode = <&chip>, "mode:0{a=1,b=2}";
        second = <&bus>, "target:0=", <&spi1>, <&chip>, "reg:0=0"; }; };"""
ROM_CLASH, PANEL_CLASH = "the font ROM needs chip select 1", "the panel needs chip select 0"


@pytest.mark.parametrize("line, clashes", [
    ("gadget,mode=b", [ROM_CLASH]),
    ("gadget,select=0", [PANEL_CLASH]),
    ("gadget,on=off,wake=25", []),
    ("gadget,second,wake=25", ["/RES needs GPIO 25 (pin 22)"]),
    ("gadget,second\ndtparam=clear=0x18", ["D/C needs GPIO 24 (pin 18)"]),
    ("gadget,second,clear=24,no_clear,lamp=off", []),
    ("gadget,lamp", ["D/C needs GPIO 24 (pin 18)", ROM_CLASH]),
    ("gadget,fan", ["/RES needs GPIO 25 (pin 22)"]),
    # These have no file here, and are known by name.
    ("ads7846,cs=1,penirq=17", [ROM_CLASH]),
    ("mcp3008,spi0-1-present", [ROM_CLASH]),
    ("enc28j60", ["/RES needs GPIO 25 (pin 22)", PANEL_CLASH]),
    ("mcp2515-can0,interrupt=24", ["D/C needs GPIO 24 (pin 18)", PANEL_CLASH]),
    ("nhd-ssd1306,spi0-1,dc_pin=22,reset_pin=23", [ROM_CLASH]),
    ("nhd-0420cw-ar3,reset_pin=23", [PANEL_CLASH]),
])
def test_another_spi_device_gets_a_warning_and_a_cure_that_works(folder, line, clashes):
    folder.write("config.txt", f"dtparam=spi=on\ndtoverlay={line}\n")
    folder.write("overlays/gadget.dtbo", compiled(GADGET))
    found = warnings(folder.install())
    assert [warning.partition(", but")[0].removesuffix(" of spi0") for warning in found] == clashes
    assert all("config.txt, line 2, gives it to" in warning for warning in found)
    cures = re.findall(r"(?:use|with) (\w+=\d+|no_font|spi\d-\d)", " ".join(found))
    assert not warnings(folder.install(parameters=",".join([*cures, "invert"])))


def test_a_damaged_overlay_is_only_ever_called_damaged(folder):
    whole = compiled(GADGET)
    parameters = dict.fromkeys("select wake on clear no_clear lamp fan mode second".split(), "1")
    for at in range(0, len(whole), 7):
        folder.write("a.dtbo", whole[:at] + bytes([whole[at] ^ 0x41]) + whole[at + 1:])
        with contextlib.suppress(ValueError):
            assert isinstance(dtbo.read(folder.path / "a.dtbo").needs(parameters), dtbo.Needs)


def test_two_panels_cannot_share_an_i2c_address(folder):
    folder.write("config.txt", "dtoverlay=nhd-ssd1306-i2c,no_reset\n")
    assert "address 0x3c of i2c1" in warnings(folder.install(TEXT, "i2c"))[0]
    assert not warnings(folder.install(TEXT, "i2c", "addr=0x3d"))


@pytest.mark.parametrize("software, parameters, path", [
    ("bus=4,i2c_gpio_sda=17,i2c_gpio_scl=27", "i2c4", "/i2c@4"),
    ("bus=1,i2c_gpio_sda=17,i2c_gpio_scl=27", "", "/i2c@1"),
    ("bus=11,i2c_gpio_sda=17,i2c_gpio_scl=27", "i2c-path=/i2c@b", "/i2c@b"),
])
def test_a_software_i2c_bus_is_used_and_the_hardwares_left_off(folder, software, parameters, path):
    folder.write("overlays/i2c-gpio.dtbo", compiled("""
        / { fragment@0 { target-path = "/"; __overlay__ { bus: i2c@0 {
                compatible = "i2c-gpio"; reg = <0xffffffff>; gpios = <0 23 0 0 24 0>; }; }; };
            __overrides__ { bus = <&bus>, "reg:0"; i2c_gpio_sda = <&bus>, "gpios:4";
                            i2c_gpio_scl = <&bus>, "gpios:16"; }; };"""))
    line = f"dtoverlay=i2c-gpio,{software}\n".encode()
    ours = block(f"dtoverlay=nhd-2_23-12832umy3-i2c,i2c-path={path}")
    folder.write("config.txt", line)
    said = folder.install(MONO, "i2c", parameters)
    assert folder.config.read_bytes() == line + ours and not warnings(said)
    assert re.search(r"SCL +GPIO 27 .*\n.*SDA +GPIO 17 ", said) and "pull-up" in said
    folder.copy_overlays()
    assert list(panels(folder.boot())) == [f"{path}/display@3c"] and not folder.log

    folder.write("config.txt", ours + line)
    assert "too late" in warnings(folder.install(None))[0]


def test_an_upgrade_warns_of_a_hardware_bus_that_was_taken_for_the_software_one(folder):
    folder.write("config.txt", b"dtoverlay=i2c-gpio,bus=4\n"
                 + block("dtoverlay=i2c4", "dtoverlay=nhd-2_23-12832umy3-i2c,i2c4"))
    assert "use i2c-path=/i2c@4" in warnings(folder.install(None))[0]


@pytest.mark.parametrize("name, text, mounts, cure", [
    ("boot/cmdline.txt", "overlayroot=tmpfs quiet", "overlayroot / overlay rw", "raspi-config"),
    ("proc/cmdline", "quiet boot=overlay", "overlay / overlay rw,noatime", "raspi-config"),
    ("etc/overlayroot.conf", 'overlayroot="tmpfs:swap=1"', "x / overlay rw", "raspi-config"),
    ("etc/overlayroot.conf", '# overlayroot=tmpfs\noverlayroot=""', "x / overlay rw", ""),
    ("boot/cmdline.txt", "overlayroot=disabled", "x / overlay rw", ""),
    ("proc/cmdline", "overlayroot=tmpfs", "/dev/sda2 / ext4 rw,errors=remount-ro", ""),
    ("proc/cmdline", "", "/dev/sda2 / ext4 ro", "remount,rw /'"),
    ("proc/cmdline", "", "/dev/sda1 /boot vfat ro", "remount,rw /boot'"),
])
def test_a_root_that_forgets_is_refused(folder, name, text, mounts, cure):
    folder.write(name, text)
    folder.write("proc/mounts", mounts)
    with pytest.raises(InstallError, match=cure) if cure else contextlib.nullcontext():
        lasting.check(folder.path, BootFolder(folder.path / "boot").settings)


@pytest.mark.parametrize("releases, advice", [
    ("6.8.0-1018-raspi", "older than 6.12. Upgrade to Ubuntu 25.04"),
    ("6.1.0-18-arm64", "older than 6.12.*backports"),
    ("6.6.51+rpt-rpi-v8", "older than 6.12.*full-upgrade"),
    ("6.12.47+rpt-rpi-v8 6.18.2-v8+", "came from rpi-update.*--reinstall raspi-firmware"),
])
def test_a_kernel_that_cannot_serve_gets_its_own_systems_cure(monkeypatch, releases, advice):
    monkeypatch.setattr(kernels.Kernel, "has_headers", property(lambda k: k.release[-1] != "+"))
    every = list(map(kernels.Kernel, releases.split()))
    with pytest.raises(InstallError, match=advice):
        kernels.buildable(every, every[-1], None)


def test_a_sound_card_clashes_with_spi1_and_not_with_spi0(folder):
    folder.write("config.txt", "dtparam=spi=on,i2c_arm=on\nenable_uart=1\ndtoverlay=iqaudio-dac\n")
    assert not warnings(folder.install())
    assert "spi1 needs GPIO 18" in warnings(folder.install(parameters="spi1-0"))[0]


@pytest.mark.parametrize("model, rate, is_warned", [
    (PI_4, 400000, True), (PI_4, 200000, False), (PI_5, 400000, False)])
def test_i2c_that_is_too_fast_gets_a_warning(folder, model, rate, is_warned):
    folder.model = model
    folder.write("config.txt", f"dtparam=i2c_arm=on,i2c_arm_baudrate={rate}\n")
    assert ("200000 is safe" in folder.install(MONO, "i2c")) == is_warned


def test_an_upgrade_warns_of_a_harmful_block_that_the_first_release_wrote(folder):
    folder.model = PI_5
    folder.write("config.txt", block("dtoverlay=spi2-3cs", f"dtoverlay={PART},spi2-2"))
    assert "USB power and fan" in warnings(folder.install(None))[0]


@pytest.mark.parametrize("model, config, trees, is_mainline", [
    (PI_3, "", {}, False),
    (PI_3, "", {"bcm2710-rpi-3-b": PI_TREE, "bcm2837-rpi-3-b": MAINLINE_TREE}, False),
    (PI_3, "upstream_kernel=1", {"bcm2710-rpi-3-b": PI_TREE, "bcm2837-rpi-3-b": MAINLINE_TREE},
     True),
    (PI_3, "upstream_kernel=1", {"bcm2710-rpi-3-b": PI_TREE}, False),
    (PI_4, "", {"bcm2711-rpi-4-b": MAINLINE_TREE, "bcm2710-rpi-3-b": PI_TREE}, True),
    (PI_4, "", {"bcm2711-rpi-4-b": PI_TREE, "bcm2837-rpi-3-b": MAINLINE_TREE}, False),
    (PI_4, "os_prefix=a/", {"bcm2711-rpi-4-b": PI_TREE, "a/bcm2711-rpi-4-b": MAINLINE_TREE}, True),
    (PI_4, "device_tree=own.dtb", {"bcm2711-rpi-4-b": PI_TREE, "own": MAINLINE_TREE}, True),
])
def test_the_overlays_are_picked_for_the_tree_that_boots(folder, model, config, trees, is_mainline):
    folder.model = model
    folder.write("config.txt", config)
    for name, content in trees.items():
        folder.write(f"{name}.dtb", content)
    assert overlay_files.boots_mainline(folder.settings) == is_mainline


def test_spi1_on_debians_kernel_after_an_upgrade(folder):
    folder.model = PI_3
    folder.write("bcm2837-rpi-3-b.dtb", mainline_tree())
    folder.write("config.txt", block("dtoverlay=spi1-2cs", f"dtoverlay={TEXT},spi1-1"))
    folder.install(None)
    folder.copy_overlays()
    assert list(panels(folder.boot())) == ["/soc/spi@7e215080/display@1"] and not folder.log
    folder.model = PI_5
    folder.write("bcm2712-rpi-5-b.dtb", mainline_tree("bcm2712-rpi-5-b"))
    with pytest.raises(InstallError, match="Use Raspberry Pi's kernel"):
        folder.install()


@pytest.mark.parametrize("config, files", [
    ("os_prefix=current/", ["current/kernel8.img", "current/overlays/README"]),
    ("os_prefix=current/", ["current/kernel8.img"]),
    ("os_prefix=gone/", ["gone/overlays/README"]),
    ("os_prefix=b-\n[pi3]\noverlay_prefix=dt/", ["b-kernel8.img", "b-dt/README"]),
    ("include more.txt", []),
])
def test_the_firmware_finds_the_overlays_under_any_prefix(folder, config, files):
    folder.model = PI_3
    folder.write("config.txt", config)
    folder.write("more.txt", "overlay_prefix=mine/\n")
    for name in files:
        folder.write(name, "")
    folder.install()
    folder.copy_overlays()
    assert len(panels(folder.boot())) == 2 and not folder.log


def test_a_prefix_cannot_lead_off_the_boot_partition(folder):
    folder.write("config.txt", "overlay_prefix=../../etc/\n")
    folder.write("shared/overlays/nhd-a.dtbo", build.overlay(NAME))
    assert not overlay_files.copies(folder.settings, folder.path / "shared", False)


@pytest.mark.parametrize("old_block", [b"", block(f"dtoverlay={PART},rotate=180")])
def test_on_volumio_the_block_is_in_the_file_that_updates_keep(folder, old_block):
    own = b"include volumioconfig.txt\ninclude userconfig.txt\n"
    folder.write("config.txt", own + old_block)
    said = folder.install(None) if old_block else folder.install(parameters="rotate=180")
    assert "make install again" in warnings(said)[0]
    assert folder.config.read_bytes() == own
    folder.copy_overlays()
    assert panels(folder.boot())["/soc/spi@7e204000/display@0"].cells("rotation") == [180]
    assert folder.uninstall() == own and not (folder.path / "userconfig.txt").exists()


def test_flash_kernel_is_mentioned_where_it_is_installed(folder, monkeypatch):
    monkeypatch.setattr(panel_setup, "FLASH_KERNEL", folder.config)
    assert "copy-overlays" in warnings(folder.install())[0]


BOOKWORM, TRIXIE = "v6 v7 v7l v8", "v6 v7 v8"


@pytest.mark.parametrize("model, flavours, config, advice", [
    (PI_4, BOOKWORM, "", "arm_64bit=0.*kernel7l.img"),
    (PI_3, TRIXIE, "arm_64bit=1", "arm_64bit=0.*kernel7.img"),
    (PI_4, TRIXIE, "", "Install 64-bit"),
    (PI_5, BOOKWORM, "", "Install 64-bit"),
    ("", BOOKWORM, "", "Install 64-bit"),
    (PI_4, BOOKWORM, "kernel=kernel8.img", "Install 64-bit"),
    (PI_4, "v8", "", "Upgrade to a kernel"),
])
def test_a_32_bit_kernel_is_advised_only_where_it_boots(folder, monkeypatch, model, flavours,
                                                        config, advice):
    monkeypatch.setattr(kernels.Kernel, "has_headers", property(lambda k: k.flavour != "rpi-v8"))
    folder.model = model
    folder.write("config.txt", config)
    for flavour in flavours.split():
        folder.write(f"kernel{flavour[1:]}.img", "")
    *others, v8 = (kernels.Kernel(f"6.12.93+rpt-rpi-{name}") for name in flavours.split())
    assert not others or kernels.buildable([*others, v8], others[0], folder.settings) == others
    with pytest.raises(InstallError, match=f"no headers.*{advice}") as refusal:
        kernels.buildable([*others, v8], v8, folder.settings)
    assert ("arm_64bit" in str(refusal.value)) == ("arm_64bit" in advice)
