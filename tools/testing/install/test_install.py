# SPDX-License-Identifier: GPL-2.0-only
"""`make install` and `make uninstall` in a scratch root. Its kernels have stand-in headers."""

import re

import pytest

import boot_folder
from boot_folder import NAME, PART, assert_says_hello, emulated_pi
from nhdsim import build
from scratch_root import BOOT, CONFIG, OLD, PI_4, PI_5, ScratchRoot, contents, needs_root

pytestmark = needs_root

INSTALL = ("make", "install", "PANEL=NHD-3.12-25664UMB3")
MODULES = ["nhd-oled-core", "nhd-ssd1322"]
NEXT = "6.19.2+rpt-rpi-2712"
# Like Ubuntu's, it makes a new folder for the next boot, with only the kernel's overlays.
FLASH_KERNEL = f"#!/bin/sh -e\ncd {BOOT}; rm -rf new; mkdir -p new/overlays; >new/overlays/README\n"


def raspberry_pi(directory, kernels, with_headers, **options):
    root = ScratchRoot(directory, **options)
    for release in kernels:
        root.add_kernel(release)
    for release in with_headers:
        root.offer_headers(release)
    root.unpack_release()
    # DKMS is slow, at a cost for each module. test_packages.py builds them all.
    for name in ("/src/dkms.conf", "/release/dkms.conf"):
        root.write(name, re.sub(r"(?<=BUILT_MODULE_NAME=\()[^)]*", " ".join(MODULES),
                                root.path(name).read_text()))
    return root


def edit(root, name, old, new):
    root.write(name, root.path(name).read_text().replace(old, new, 1))


def without_packages(state):
    return {name: value for name, value in state.items()
            if name.startswith(("/boot", "/src")) or "nhd" in name or "/updates" in name}


def test_install_kernel_upgrades_and_uninstall(tmp_path):
    original = b"dtparam=audio=on\r\n[pi4]\r\narm_boost=1"
    root = raspberry_pi(tmp_path, [OLD, PI_4, PI_5], [OLD, PI_4, PI_5, NEXT], config=original)
    root.offer("linux-headers-rpi-v8", depends=f"linux-headers-{PI_4}")
    root.offer("linux-headers-rpi-2712", depends=f"linux-headers-{PI_5}")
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
    assert [list(root.modules(release)) for release in (OLD, PI_4, PI_5)] == [[], MODULES, MODULES]
    assert root.overlays() == contents(build.overlays())
    for name in ("lib/udev/rules.d/70-nhd-oled.rules", "share/man/man1/nhd-oled.1",
                 "lib/systemd/system/nhd-oled-console.service"):
        assert root.path(f"/usr/local/{name}").is_file()
    assert "0.2.0" in root.run("/usr/local/bin/nhd-oled", "--version")
    assert {"linux-headers-rpi-v8", "linux-headers-rpi-2712"} <= set(
        root.state()["packages"].split())

    settled = root.state(with_times=True)
    assert "nothing changed" in root.run(*INSTALL, "PARAMS=rotate=180,dc_pin=23")
    assert root.state(with_times=True) == settled

    # apt builds for a new kernel, and is not failed by those that the drivers do not fit.
    root.run("apt-get", "install", "--yes", *(f"linux-headers-{release}" for release in
                                              (NEXT, OLD, "6.18.50-cloud-arm64")))
    assert [list(root.modules(release)) for release in (NEXT, OLD)] == [MODULES, []]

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


def test_a_first_install_lights_the_panel_and_outlives_the_overlays_folder(tmp_path):
    root = raspberry_pi(tmp_path, [PI_4], [PI_4])
    root.offer("flash-kernel", {"/usr/sbin/flash-kernel": FLASH_KERNEL,
                                "/DEBIAN/triggers": "interest-noawait flash-kernel\n"},
               postinst='chmod +x /usr/sbin/flash-kernel; [ "$1" != triggered ] || flash-kernel')
    root.offer("kernel-upgrade", postinst="run-parts --regex nhd /etc/kernel/postinst.d\n"
                                          "dpkg-trigger --no-await flash-kernel")
    root.publish()
    root.run("make", "install", "PANEL=NHD-3.12-25664UMY3")
    with emulated_pi(root.path(BOOT)) as pi:
        assert_says_hello(pi)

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


def test_a_failed_first_install_leaves_no_trace(tmp_path):
    root = raspberry_pi(tmp_path, [PI_5], [PI_5])
    root.publish()
    # The very last write is the one that fails.
    root.path("/boot/firmware/.config.txt.new").mkdir()
    before = root.state()
    said = root.run(*INSTALL, succeeds=False)
    assert f"cannot write {CONFIG}" in said and "The system is as it was" in said
    assert root.state() == before


def test_upgrades_that_fail_keep_the_dark_release_and_one_that_works_lights_it(tmp_path):
    root = raspberry_pi(tmp_path, [PI_5], [PI_5])
    root.publish()
    root.run("make", "-C", "/release", "install", f"PANEL={PART}", "PARAMS=rotate=180")
    old, config = root.modules(PI_5), root.path(CONFIG).read_bytes()
    with emulated_pi(root.path(BOOT)) as pi:
        assert f"there is no file overlays/{PART}" in "\n".join(pi.firmware_log)
        assert pi.attempt("nhd-oled text Hello")[0] and not pi.panels[0].look().lit

    root.write("/src/drivers/core/new.c", "#error unfinished\n")
    before = root.state()
    assert "#error unfinished" in root.run("make", "install", succeeds=False)
    assert root.state() == before

    root.write("/src/drivers/core/new.c", "\n")
    headers = f"/usr/lib/modules/{PI_5}/build/Makefile"
    interrupt = "\tkill -TERM $$(grep -l '[s]cripts/install' /proc/[0-9]*/cmdline | cut -d/ -f3" \
                " | sort -n | tail -1); false\n"
    edit(root, headers, "modules:\n", "modules:\n" + interrupt)
    before = root.state()
    assert "interrupted" in root.run("make", "install", succeeds=False)
    assert root.state() == before

    edit(root, headers, interrupt, "")
    root.run("make", "install")
    assert root.run("dkms", "status").startswith(f"nhd-oled/0.2.0, {PI_5}")
    assert list(root.modules(PI_5)) == MODULES and root.modules(PI_5) != old
    assert not [name for name in root.state() if "0.1.0" in name]
    assert root.path(CONFIG).read_bytes() == config.replace(PART.encode(), NAME.encode())
    with emulated_pi(root.path(BOOT)) as pi:
        assert_says_hello(pi, is_upside_down=True)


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
    (("setpriv", "--reuid=65534", *INSTALL), "needs root"),
])
def test_a_refusal_is_one_message_and_changes_nothing(without_headers, command, message):
    before = without_headers.state()
    said = without_headers.run(*command, succeeds=False)
    assert message in said and said.count("error:") == 1
    assert without_headers.state() == before
