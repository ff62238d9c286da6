# SPDX-License-Identifier: GPL-2.0-only
"""The installer on a FAT boot partition, under the guest kernel's vfat.

apt, DKMS and the compiler have no part in that, so they are stand-ins here.
"""

import shutil
import subprocess

import pytest

from boot_folder import NAME, PART, BootFolder, block, panels
from nhdsim import TOP, build
from nhdsim.board import Board

CONFIG = b"dtparam=audio=on\r\n"
SET_UP = """
modprobe -a loop vfat nls_cp437 nls_ascii nls_utf8
cp /work/boot.img /tmp; mkdir -p /boot/firmware /run/lock /tmp/bin
mount -o loop -t vfat /tmp/boot.img /boot/firmware
for name in apt-get apt-cache dpkg dpkg-query dkms depmod; do ln -s /bin/true /tmp/bin/$name; done
mount -t tmpfs none /lib/modules; mkdir -p /lib/modules/6.18.1/build
touch /lib/modules/6.18.1/build/Makefile
"""
INSTALLER = "PATH=/tmp/bin:$PATH /work/scripts/install"
LISTING = "cd /boot/firmware; find . | sort; cat config.txt"


@pytest.mark.long
def test_upgrade_a_full_partition_and_uninstall(tmp_path):
    work = tmp_path / "work"
    for name in ("scripts", "dt-bindings", "drivers/panels", "drivers/text",
                 "tools/nhd-oled/system"):
        shutil.copytree(TOP / name, work / name)
    shutil.copy(TOP / "dkms.conf", work)
    (work / "tools/nhd-oled/build-depends").touch()
    # The guest is slow, so it gets one size's overlays: two dozen names that start alike.
    shutil.copytree(build.overlays(), work / "overlays",
                    ignore=shutil.ignore_patterns("nhd-[!3]*"))
    (work / "scripts/packaging/stage").write_text(
        '#!/bin/sh -e\nmkdir -p "$1$2/share/nhd-oled"; cp -r /work/overlays "$1$2/share/nhd-oled"')

    # Windows leaves such names in capitals.
    image, old = work / "boot.img", CONFIG + block(f"dtoverlay={PART},rotate=180")
    (work / "CONFIG.TXT").write_bytes(old)
    build.set_up("packages", "long")
    build.call("mkfs.vfat", "-C", "-F", "32", image, "34000")
    build.call("mcopy", "-i", image, work / "CONFIG.TXT", "::")
    build.call("mmd", "-i", image, "::OVERLAYS")

    with Board(kernel="6.12", root="full", work=work, writable=True) as board:
        board.run(SET_UP + "cd /boot/firmware; fallocate -l $(($(stat -f -c '%a * %S' .) - 50000)) "
                           "filler")
        before = board.run(LISTING)
        status, said = board.attempt(f"{INSTALLER} install --panel={PART}", 600)
        assert status and "No space left" in said and "The system is as it was" in said
        assert board.run(LISTING) == before

        board.run(f"rm /boot/firmware/filler; {INSTALLER} install --panel={PART}\n"
                  "cp /tmp/boot.img /work/installed.img", 600)
        board.run(f"{INSTALLER} uninstall", 600)
        assert board.run(LISTING).lower().encode() == b".\n./config.txt\n./overlays\n" + CONFIG

    # The copy was taken while it was mounted, as when the power is cut after the install.
    folder = BootFolder(tmp_path / "boot")
    folder.config.unlink()
    subprocess.run(["mcopy", "-s", "-i", work / "installed.img", "::*", folder.path], check=True)
    assert panels(folder.boot())["/soc/spi@7e204000/display@0"].cells("rotation") == [180]
    on_fat = {path.name.lower(): path.read_bytes() for path in folder.path.rglob("*.*")}
    assert on_fat.pop("config.txt") == old.replace(PART.encode(), NAME.encode())
    assert on_fat == {path.name: path.read_bytes() for path in build.overlays().glob("nhd-3*")}
