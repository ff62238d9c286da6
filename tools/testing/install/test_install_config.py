# SPDX-License-Identifier: GPL-2.0-only
"""The installer's parts that need no root: names, parameters, wiring and config.txt."""

import os
import re
import sys
import threading

import pytest

import overlays
from boot_folder import NAME, PART, BootFolder, block, panels
from installer import InstallError, diagnosis, kernels, main, progress, request
from installer.config_txt import ConfigTxt, overlay_lines

BLOCK = block(f"dtoverlay={NAME}")


@pytest.fixture
def folder(tmp_path):
    return BootFolder(tmp_path)


@pytest.mark.parametrize("typed, part", [
    ("NHD-3.12-25664UMB3", PART), (NAME, PART), (" 3.12-25664umW3 ", PART),
    ("nhd-0420CW-AB3", "nhd-0420cw-ar3"), ("NHD-2.7-12864WDW3", "nhd-2.7-12864wdy3"),
    ("NHD-2.8-25664UCB2", "nhd-2.8-25664ucy2"), ("NHD-1.27-12896UGC3", "nhd-1.27-12896ugc3"),
])
def test_a_part_is_known_in_any_case_and_colour(typed, part):
    assert request.parse(typed, "", "").overlay.part.number == part


@pytest.mark.parametrize("panel, bus, parameters, message", [
    ("3.12", "", "", "(?is)not a supported part; did you mean [^\n]*3.12-25664UMY3.*0420CW-AR3"),
    ("sh1106-128x64", "", "", "SH1106, which nhd-oled does not drive"),
    ("ssd1306-128x64", "i2c", "first_column=1", "first_column takes only 0"),
    (f"{PART}\nkernel=x", "", "", "not a supported part"),
    (PART, "i2c", "", "no bus 'i2c': choose from spi, 3wire, 6800, 8080"),
    (PART, "", "rotation=90", "no parameter 'rotation': did you mean rotate"),
    (PART, "3wire", "dc_pin=4", "no parameter 'dc_pin'"),
    (PART, "", "rotate=45", "rotate takes 0, 90, 180 or 270"),
    (PART, "", "rotate", "rotate takes"),
    (PART, "", "rotate=90\nkernel=x", r"not '90\\nkernel=x'"),
    (PART, "", "dc_pin=010", "dc_pin takes a BCM GPIO number"),
    (PART, "", "speed=8M", "speed takes a clock rate"),
    (PART, "", "invert=maybe", "invert takes on or off"),
    (PART, "", "no_font=off", "no_font takes no value"),
    (PART, "", "bpp=24", "bpp takes 16 or 32"),
    (PART, "", "cpha", "both cpha and cpol, or neither"),
    (PART, "", "font_spi0-0", "/CS and /MF_CS2 would both be on GPIO 8 .pin 24"),
    ("nhd-1.27-12896ugc3", "", "brightness=17", "0 to 16"),
    ("nhd-1.27-12896ugc3", "", "balance_blue=9", "balance_red is missing"),
    ("nhd-0420cw-ar3", "i2c", "rotate=90", "0 or 180"),
    ("nhd-0420cw-ar3", "i2c", "character_rom=a", "A, B or C"),
    ("nhd-0420cw-ar3", "i2c", "i2c-path=x\n[none]", "a device tree path"),
])
def test_a_bad_request_is_explained(folder, panel, bus, parameters, message):
    with pytest.raises(InstallError, match=message):
        folder.install(panel, bus, parameters)


@pytest.mark.parametrize("panel, bus, parameters, line", [
    ("SSD1306-128x64", "i2c", "", "nhd-ssd1306-i2c,ssd1306-128x64,no_reset"),
    ("ssd1306-128x32", "i2c", "reset_pin=4", "nhd-ssd1306-i2c,ssd1306-128x32,reset_pin=4"),
    ("adafruit-2.23", "", "", "nhd-ssd1305-i2c,adafruit-2_23,reset_pin=4"),
    ("NHD-2.7-12864WDW3-M", "", "", "nhd-2_7-12864wdy3"),
])
def test_a_part_gets_its_makers_wiring_and_keeps_the_owners_changes(folder, panel, bus, parameters,
                                                                    line):
    folder.install(panel, bus, parameters)
    assert folder.config.read_bytes() == block(f"dtoverlay={line}")
    folder.write("config.txt", block(f"dtoverlay={line},rotate=180"))
    folder.install(panel, bus)
    assert not folder.transaction.has_changes


def test_a_part_replaces_another_that_shares_its_overlay(folder):
    folder.install("ssd1306-128x64")
    folder.install("ssd1306-128x32")
    assert b"128x32" in folder.config.read_bytes() and b"128x64" not in folder.config.read_bytes()


@pytest.mark.parametrize("before, after", [
    (b"", BLOCK),
    (b"a=1\n", b"a=1\n" + BLOCK),
    (b"a=1", b"a=1\n" + BLOCK),
    (b"a=1\r\nb=2", b"a=1\r\nb=2\r\n" + BLOCK.replace(b"\n", b"\r\n")),
    (b"[pi4]\na=1\n", b"[pi4]\na=1\n" + BLOCK),
    (b"\xef\xbb\xbf# caf\xe9\x85\x0c\n", b"\xef\xbb\xbf# caf\xe9\x85\x0c\n" + BLOCK),
    *((text, text + BLOCK) for text in (
        f"{start}dtoverlay={NAME}{end}\n".encode()
        for start, end in (("#", ""), ("[none]\n", ""), ("[pi5]\n", ""), ("", "-8080")))),
])
def test_install_adds_one_block_and_uninstall_gives_every_byte_back(folder, before, after):
    folder.write("config.txt", before)
    folder.install()
    assert folder.config.read_bytes() == after
    assert (folder.path / "config.txt.nhd-oled-backup").read_bytes() == before
    folder.install()
    assert not folder.transaction.has_changes
    assert folder.uninstall() == before
    assert list(folder.path.iterdir()) == [folder.config]


@pytest.mark.parametrize("panel", [None, PART])
def test_an_upgrade_changes_only_the_name(folder, panel):
    old = b"a=1\n" + block("# upside down", f"  dtoverlay={PART},rotate=180", "[pi3]",
                           "dtparam=dim_after=60,later=1.5").replace(b"\n", b"\r\n") + b"b=2"
    folder.write("config.txt", old)
    folder.install(panel)
    assert folder.config.read_bytes() == old.replace(PART.encode(), NAME.encode())
    folder.copy_overlays()
    node = panels(folder.boot())["/soc/spi@7e204000/display@0"]
    assert (node.cells("rotation"), node.cells("newhaven,dim-after-sec")) == ([180], [60])


def test_another_panel_replaces_the_first_in_place(folder):
    folder.write("config.txt", b"a=1\n" + BLOCK + b"b=2\n")
    folder.install("nhd-0420cw-ar3", "I2C", "addr=0x3d")
    other = block("dtoverlay=nhd-0420cw-ar3-i2c,addr=0x3d")
    assert folder.config.read_bytes() == b"a=1\n" + other + b"b=2\n"


def test_a_linked_config_txt_stays_a_link_and_keeps_its_mode(folder):
    real = folder.config.rename(folder.path / "real.txt")
    real.chmod(0o600)
    folder.config.symlink_to(real)
    for change, content in ((folder.install, BLOCK), (folder.uninstall, b"")):
        change()
        assert folder.config.is_symlink() and real.read_bytes() == content
        assert real.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize("name, least, most", [
    ("fps", 1, 120), ("threshold", 1, 255), ("brightness", 0, 255), ("dim_after", 0, 86400),
    ("off_after", 0, 86400), ("orbit_step", 0, 86400), ("refresh_interval", 0, 86400)])
def test_a_number_is_held_to_the_manuals_limits(name, least, most):
    for value in (least, most):
        assert request.parse("2.23-12832umy3", "", f"{name}={value}").words == [f"{name}={value}"]
    for value in (least - 1, most + 1):
        with pytest.raises(InstallError, match=f"{name} takes"):
            request.parse("2.23-12832umy3", "", f"{name}={value}")


def test_the_users_own_changes_survive(folder):
    folder.write("config.txt", "[cm4]\n")
    folder.install()
    edited = folder.config.read_bytes().replace(b"umy3\n", b"umy3,rotate=180\ngpu_mem=16\n")
    folder.write("config.txt", edited + b"b=2\n")
    folder.install()
    assert not folder.transaction.has_changes
    assert folder.uninstall() == b"[cm4]\n[all]\ngpu_mem=16\nb=2\n"
    assert (folder.path / "config.txt.nhd-oled-backup").exists()


@pytest.mark.parametrize("name", [NAME, PART, f"{PART}.dtbo"])
def test_a_line_that_the_user_wrote_loads_and_is_not_doubled(folder, name):
    folder.write("config.txt", "include panel.txt\n")
    folder.write("panel.txt", f"[pi5]\n[ALL]\r\n  dtoverlay={name},fps=30\r\n")
    assert (f"Write {NAME} there" in folder.install()) == (name != NAME)
    assert not folder.transaction.has_changes
    with pytest.raises(InstallError, match="panel.txt, line 3, already loads"):
        folder.install(parameters="invert")
    folder.copy_overlays()
    assert panels(folder.boot())["/soc/spi@7e204000/display@0"].cells("newhaven,fps") == [30]


def test_a_rival_overlay_gets_a_warning(folder):
    folder.write("config.txt", "dtoverlay=vc4-kms-v3d\ndtoverlay=ssd1351-spi,fps=20\n")
    assert "line 2, also loads ssd1351-spi" in folder.install()


def test_debians_generated_config_gets_the_block_in_its_source_too(folder):
    additions = folder.path / "etc/default/raspi-firmware-custom"
    original = b"# Do not modify: use /etc/default/raspi-firmware-custom\n"
    folder.write("config.txt", original)
    assert f"afresh from {additions}, so make any change" in folder.install()
    written = folder.config.read_bytes()
    assert additions.read_bytes() == BLOCK
    assert re.sub(rb"# nhd-oled: make any change in /etc/\S+ too.*\n", b"", written) \
        == original + BLOCK != written
    assert "Warning" not in folder.install() and not folder.transaction.has_changes

    folder.write("config.txt", written.replace(b"umy3", b"umy3,invert"))
    folder.copy_overlays()
    (label, words), = diagnosis.check(folder.settings, has_panel=True)
    assert label == "note" and "Make the same change in both" in words and words in folder.install()
    assert folder.uninstall() == original and not additions.exists()


def test_the_installer_and_the_doctor_agree_on_a_line_after_a_byte_order_mark(folder):
    folder.write("config.txt", f"\ufeffdtoverlay={NAME}\n")
    folder.copy_overlays()
    said = folder.install()
    assert "line 1, already loads this panel" in said and not folder.transaction.has_changes
    (_, problem), (_, cure) = diagnosis.check(folder.settings, has_panel=False)
    assert "byte-order mark" in problem and cure in said


def test_long_parameter_lists_are_split_so_that_the_firmware_reads_them_all(folder):
    given = [f"grey{level}={level}" for level in range(1, 16)]
    assert len(overlay_lines(NAME, given)) > 1
    folder.install(parameters=",".join(given))
    folder.copy_overlays()
    node = panels(folder.boot())["/soc/spi@7e204000/display@0"]
    assert node.cells("newhaven,grey-table") == list(range(1, 16)) and not folder.log


@pytest.mark.parametrize("content, message", [
    ("a=1\n".encode("utf-16"), "UTF-16"), (b"a=1\rb=2\r", "CR alone"),
    (b"a=1\n# nhd-oled: begin\n", "line 2"), (BLOCK * 2, "once each"),
])
def test_a_config_that_cannot_be_edited_safely_is_refused(content, message):
    with pytest.raises(InstallError, match=message):
        ConfigTxt(content)


@pytest.mark.parametrize("release, package, is_supported", [
    ("6.18.50+rpt-rpi-2712", "rpi-2712", True), ("6.12.93+rpt-rpi-v7l", "rpi-v7l", True),
    ("6.12.48+deb13-arm64-16k", "arm64-16k", True), ("7.0-rc1-arm64", "arm64", True),
    ("6.1.0-18-arm64", "arm64", False), ("6.6.51+rpt-rpi-v8", "rpi-v8", False),
    ("6.1.0-rpi7-rpi-v8", "rpi-v8", False), ("6.2.0-1-armmp", "armmp", False),
])
def test_header_packages_and_support_come_from_the_release(release, package, is_supported):
    kernel = kernels.Kernel(release)
    assert (kernel.tracking_headers[-1], kernel.is_supported) == (f"linux-headers-{package}",
                                                                  is_supported)
    pattern, = re.findall("^BUILD_EXCLUSIVE_KERNEL='(.*)'",
                          (overlays.TOP / "dkms.conf").read_text(), re.M)
    assert bool(re.search(pattern, release)) == is_supported


def test_a_user_who_is_not_root_is_told_so(monkeypatch, capsys):
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    monkeypatch.setattr(sys, "argv", ["install", "install", f"--panel={PART}"])
    monkeypatch.setattr(main, "_carry_out", None)
    assert main.main() == 2 and "needs root" in capsys.readouterr().err


def test_a_long_build_says_how_far_it_has_come(tmp_path, monkeypatch, capsys):
    sources, said, reported = tmp_path / "1/build/drivers/core", [], threading.Event()
    sources.mkdir(parents=True)
    for name in ("a.c", "a.o", "b.c", "c.c"):
        (sources / name).touch()

    def note(line, **_):
        said.append(line)
        if said[1:]:
            reported.set()

    monkeypatch.setattr(kernels, "DKMS_STATE", tmp_path)
    monkeypatch.setattr(kernels, "run", lambda *_: reported.wait(60))
    monkeypatch.setattr(progress, "SECONDS_IN_A_LOG", 0.01)
    monkeypatch.setattr(progress, "print", note, raising=False)
    kernels.build_modules(kernels.Kernel("6.18.1"), "1")
    assert "Linux 6.18.1" in said[0] and re.fullmatch(r"  \d+ s  1 of 3 files\n", said[1])
