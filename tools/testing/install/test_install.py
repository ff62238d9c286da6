# SPDX-License-Identifier: GPL-2.0-only
"""`make install` and `make uninstall` in a scratch root. Its kernels have stand-in headers."""

import json
import shutil

import pytest

import boot_folder
import releases
from boot_folder import NAME, PART, BootFolder, assert_says_hello, emulated_pi, panels
from nhdsim import build, parts, wiring
from scratch_root import (BOOT, CONFIG, FEW_MODULES, OLD, PI_4, PI_5, VERSION, ScratchRoot,
                          contents, needs_root)

pytestmark = needs_root

INSTALL = ("make", "install", "PANEL=NHD-3.12-25664UMB3")
RECORD = "/var/lib/nhd-oled/installed.json"
# What is typed after `make install`, and the module on the Pi's header.
OWNERS = {"PANEL=NHD-2.7-12864WDW3-M": wiring.usual(parts.BY_NAME["nhd-2.7-12864wdy3"]),
          "PANEL=ssd1306-128x64 BUS=i2c": wiring.usual(parts.BY_NAME["ssd1306-128x64"], "i2c",
                                                       reset=None)}
NEXT = "6.19.2+rpt-rpi-2712"
# Like Ubuntu's, it makes a new folder for the next boot, with only the kernel's overlays.
FLASH_KERNEL = f"#!/bin/sh -e\ncd {BOOT}; rm -rf new; mkdir -p new/overlays; >new/overlays/README\n"


def raspberry_pi(directory, kernels, with_headers, earlier=None, **options):
    root = ScratchRoot(directory, **options)
    for release in kernels:
        root.add_kernel(release)
    for release in with_headers:
        root.offer_headers(release)
    if earlier:
        root.unpack_release(earlier)
    # test_packages.py builds them all.
    root.build_fewer_modules("/src")
    return root


def edit(root, name, old, new):
    root.write(name, root.path(name).read_text().replace(old, new, 1))


def without_packages(state):
    return {name: value for name, value in state.items()
            if name.startswith(("/boot", "/src")) or "nhd" in name or "/updates" in name}


def files_in(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*")
            if path.is_file()}


def assert_reads_config_txt(root, wire):
    """With the clone out of sight, as its owner may have deleted it."""
    hidden = "mount -t tmpfs none /src; cd /; /usr/local/bin/nhd-oled "
    assert wire in root.run("sh", "-c", hidden + "wiring")
    report = root.run("sh", "-c", hidden + "doctor", succeeds=False)
    assert report.count("problem:") == 1 and "': reboot" in report


def test_install_kernel_upgrades_and_uninstall(tmp_path):
    original = b"dtparam=audio=on\r\n[pi4]\r\narm_boost=1"
    root = raspberry_pi(tmp_path, [OLD, PI_4, PI_5], [OLD, PI_4, PI_5, NEXT], config=original)
    root.offer("linux-headers-rpi-v8", depends=f"linux-headers-{PI_4}")
    root.offer("linux-headers-rpi-2712", depends=f"linux-headers-{PI_5}")
    root.offer("librsvg2-2", architecture="all")
    root.offer_headers("6.18.50-cloud-arm64", config="CONFIG_I2C=y\n")
    root.publish()
    before = root.state()

    said = root.run(*INSTALL, "PARAMS=rotate=180,dc_pin=23")
    assert f"{OLD} is older than 6.12" in said
    assert "GPIO 23 (pin 16)" in said and "reboot" in said
    assert root.path(CONFIG).read_bytes() == original + (
        b"\r\n# nhd-oled: begin\r\n[all]\r\ndtoverlay=nhd-3_12-25664umy3,rotate=180,dc_pin=23\r\n"
        b"# nhd-oled: end\r\n")
    assert root.path(CONFIG + ".nhd-oled-backup").read_bytes() == original
    assert [list(root.modules(release)) for release in (OLD, PI_4, PI_5)] == [
        [], FEW_MODULES, FEW_MODULES]
    assert root.overlays() == contents(build.overlays())
    for name in ("lib/udev/rules.d/70-nhd-oled.rules", "share/man/man1/nhd-oled.1",
                 "lib/systemd/system/nhd-oled-console.service"):
        assert root.path(f"/usr/local/{name}").is_file()
    assert VERSION in root.run("/usr/local/bin/nhd-oled", "--version")
    assert {"linux-headers-rpi-v8", "linux-headers-rpi-2712", "librsvg2-2"} <= set(
        root.state()["packages"].split())
    assert_reads_config_txt(root, "GPIO 23 (pin 16)")

    settled = root.state(with_times=True)
    assert "nothing changed" in root.run(*INSTALL, "PARAMS=rotate=180,dc_pin=23")
    assert root.state(with_times=True) == settled

    # apt builds for a new kernel, and is not failed by those that the drivers do not fit.
    root.run("apt-get", "install", "--yes", *(f"linux-headers-{release}" for release in
                                              (NEXT, OLD, "6.18.50-cloud-arm64")))
    assert [list(root.modules(release)) for release in (NEXT, OLD)] == [FEW_MODULES, []]

    # Python's compiled files must go too.
    root.run("python3", "-m", "compileall", "-q", "/usr/lib/python3/dist-packages/nhd_oled/")
    assert list(root.path("/usr/local/share/nhd-oled/python/nhd_oled").glob("__pycache__/*"))

    unit = "nhd-oled-console.service"
    enabled = root.path(f"/etc/systemd/system/multi-user.target.wants/{unit}")
    enabled.parent.mkdir(parents=True)
    enabled.symlink_to(f"/usr/local/lib/systemd/system/{unit}")
    assert "sudo apt purge" in root.run("make", "uninstall")
    assert without_packages(root.state()) == without_packages(before)
    assert "Nothing to remove" in root.run("make", "uninstall")


@pytest.fixture(scope="module")
def first_install(tmp_path_factory):
    """A root, and the boot partition that each of OWNERS gets in it."""
    root = raspberry_pi(tmp_path_factory.mktemp("root"), [PI_4], [PI_4])
    root.offer("flash-kernel", {"/usr/sbin/flash-kernel": FLASH_KERNEL,
                                "/DEBIAN/triggers": "interest-noawait flash-kernel\n"},
               postinst='chmod +x /usr/sbin/flash-kernel; [ "$1" != triggered ] || flash-kernel')
    root.offer("kernel-upgrade", postinst="run-parts --regex nhd /etc/kernel/postinst.d\n"
                                          "dpkg-trigger --no-await flash-kernel")
    root.publish()
    root.stage_once()
    boots = {}
    for words in OWNERS:
        root.run("make", "install", *words.split())
        boots[words] = shutil.copytree(root.path(BOOT), tmp_path_factory.mktemp("boot") / "copy")
    return root, boots


@pytest.mark.parametrize("words", OWNERS)
def test_an_install_lights_the_panel(first_install, words):
    with emulated_pi(first_install[1][words], OWNERS[words]) as pi:
        assert_says_hello(pi)


@releases.needs_history
@pytest.mark.parametrize("system", ["trixie", pytest.param("bookworm", marks=pytest.mark.long)])
def test_an_upgrade_gives_the_same_boot_partition(first_install, tmp_path, system):
    root = raspberry_pi(tmp_path, [PI_4], [PI_4], releases.SECOND, system=system)
    root.stage_once(like=first_install[0] if system == "trixie" else None)
    root.publish()
    before = root.state()
    root.run("make", "-C", "/release", "install", "PANEL=NHD-2.7-12864WDW3")
    old, config = json.loads(root.path(RECORD).read_text()), root.path(CONFIG).read_bytes()

    for index, (words, boot) in enumerate(first_install[1].items()):
        root.run("make", "install", *words.split())
        assert files_in(root.path(BOOT)) == files_in(boot)
        assert index or root.path(CONFIG).read_bytes() == config
    assert root.run("dkms", "status").startswith(f"nhd-oled/{VERSION}, {PI_4}")
    new = json.loads(root.path(RECORD).read_text())
    assert "dkms" in old["packages"] and set(old["packages"]) <= set(new["packages"])
    assert_reads_config_txt(root, "GPIO 3 (pin 5)")

    root.run("make", "uninstall")
    assert without_packages(root.state()) == without_packages(before)


def test_an_install_outlives_the_overlays_folder(first_install):
    root = first_install[0]
    # Debian's own kernel comes with the other kind of tree.
    root.write(f"{BOOT}/bcm2837-rpi-3-b.dtb", boot_folder.mainline_tree())
    root.run("run-parts", "--regex", "nhd", "/etc/kernel/postinst.d")
    assert root.overlays() == contents(build.overlays("mainline"))
    root.path(f"{BOOT}/bcm2837-rpi-3-b.dtb").unlink()

    root.write(CONFIG, b"os_prefix=current/\n[tryboot]\nos_prefix=new/\n"
               + root.path(CONFIG).read_bytes())
    root.run("apt-get", "install", "--yes", "flash-kernel")
    root.run("apt-get", "install", "--yes", "kernel-upgrade")
    assert root.overlays("new/overlays") == contents(build.overlays())
    root.run("make", "uninstall")
    assert not [path for path in root.path(BOOT).rglob("nhd-*") if path.is_file()]


def test_a_failed_first_install_leaves_no_trace(first_install, tmp_path):
    root = raspberry_pi(tmp_path, [PI_5], [PI_5])
    root.stage_once(like=first_install[0])
    root.publish()
    # The very last write is the one that fails.
    root.path("/boot/firmware/.config.txt.new").mkdir()
    before = root.state()
    said = root.run(*INSTALL, succeeds=False)
    assert f"cannot write {CONFIG}" in said and "The system is as it was" in said
    assert root.state() == before


@releases.needs_history
def test_failed_upgrades_keep_the_first_release_and_a_good_one_mends_it(first_install, tmp_path):
    def booted():
        """The rotation of each panel that the firmware tells the kernel of."""
        folder = BootFolder(tmp_path / "boot")
        shutil.copytree(root.path(BOOT), folder.path, dirs_exist_ok=True)
        return [node.cells("rotation") for path, node in panels(folder.boot()).items()
                if "display" in path]

    root = raspberry_pi(tmp_path, [PI_5], [PI_5], releases.FIRST)
    root.stage_once(like=first_install[0])
    root.publish()
    root.run("make", "-C", "/release", "install", f"PANEL={PART}", "PARAMS=rotate=180")
    old, config = root.modules(PI_5), root.path(CONFIG).read_bytes()
    assert booted() == []

    headers = f"/usr/lib/modules/{PI_5}/build/Makefile"
    interrupt = "kill -TERM $$(grep -l '[s]cripts/install' /proc/[0-9]*/cmdline | cut -d/ -f3" \
                " | sort -n | tail -1)"
    for fault, message in (("@echo no such | tr ' ' _", "no_such"), (interrupt, "interrupted")):
        edit(root, headers, "modules:\n", f"modules:\n\t{fault}; false\n")
        before = root.state()
        assert message in root.run("make", "install", succeeds=False)
        assert root.state() == before
        edit(root, headers, f"\t{fault}; false\n", "")

    root.run("make", "install")
    assert root.run("dkms", "status").startswith(f"nhd-oled/{VERSION}, {PI_5}")
    assert list(root.modules(PI_5)) == FEW_MODULES and root.modules(PI_5) != old
    assert not [name for name in root.state() if "0.1.0" in name]
    assert root.path(CONFIG).read_bytes() == config.replace(PART.encode(), NAME.encode())
    assert booted() == [[180]]


@pytest.fixture(scope="module")
def without_headers(tmp_path_factory):
    root = raspberry_pi(tmp_path_factory.mktemp("root"), [PI_4], [])
    root.write("/sys/firmware/devicetree/base/model", boot_folder.PI_4 + "\0")
    root.run("dpkg", "--add-architecture", "riscv64")
    root.offer("linux-headers-rpi-v8", architecture="riscv64")
    root.publish()
    return root


@pytest.mark.parametrize("command, message", [
    (INSTALL, f"{PI_4} has no headers, and apt does not offer linux-headers-{PI_4}"),
    (("make", "install"), "NHD-0420CW-AR3"),
    (("make", "install", "PANEL=$(shell touch /a)`touch /b`'\";touch /c"), "not a supported part"),
    ((*INSTALL, "PARAMS=spi2-0"), "spi2 is not on the header of this Raspberry Pi 4 Model B."),
    ((*INSTALL, "DESTDIR=/elsewhere"), "DESTDIR"),
])
def test_a_refusal_is_one_message_and_changes_nothing(without_headers, command, message):
    before = without_headers.state()
    said = without_headers.run(*command, succeeds=False)
    assert message in said and said.count("error:") == 1 and "Installing" not in said
    assert without_headers.state() == before


def test_an_old_kernel_and_a_root_that_forgets_are_refused_before_apt_is_asked(tmp_path):
    root = raspberry_pi(tmp_path, ["6.8.0-1018-raspi"], [])
    assert root.run(*INSTALL, succeeds=False).startswith("error: Linux 6.8.0-1018-raspi is older")
    root.write(f"{BOOT}/cmdline.txt", "overlayroot=tmpfs rootwait\n")
    assert root.run(*INSTALL, succeeds=False).startswith("error: this system forgets every change")
