# SPDX-License-Identifier: GPL-2.0-only
"""Boot partitions as folders, and the installer's work on them that needs no root."""

import shutil
import sys

import numpy as np

import command
from nhdsim import TOP, build, firmware
from nhdsim.board import Board
from nhdsim.firmware import flat_tree

sys.path.insert(0, str(TOP / "scripts"))
from installer import board, boot, overlay_files, request  # noqa: E402
from installer.boot_settings import BootSettings  # noqa: E402
from installer.panel_setup import PanelSetup  # noqa: E402
from installer.transaction import Transaction  # noqa: E402

PART, NAME = "nhd-3.12-25664umy3", "nhd-3_12-25664umy3"
PI_3, PI_4, PI_5 = (f"Raspberry Pi {number} Model B Rev 1.1" for number in (3, 4, 5))


def block(*lines):
    return "".join(f"{line}\n" for line in ("# nhd-oled: begin", "[all]", *lines,
                                            "# nhd-oled: end")).encode()


def mainline_tree(name="bcm2837-rpi-3-b"):
    tree, = build.kernel("6.12").glob(f"root/usr/lib/*/broadcom/{name}.dtb")
    return tree.read_bytes()


def panels(tree):
    """The nodes of modules and font ROMs, by path."""
    return {path: node for path, node in flat_tree.parse(tree).walk()
            if node.properties.get("compatible", b"").startswith(b"newhaven,")}


def emulated_pi(folder, *wired, **options):
    """A Pi 3 that boots from the folder, with these modules on its header."""
    return Board(boot=folder, board="pi3", wired=list(wired), **options)


def assert_says_hello(pi):
    wanted = command.lit(command.draw("text", "--part", pi.panels[0].part.name, "Hello"))
    pi.run("nhd-oled text Hello" + (" --panel spi0.0" if pi.panels[1:] else ""))

    def shows_it(seen):
        return seen.lit and np.array_equal(seen.levels.any(axis=2), wanted)

    assert wanted.any() and shows_it(pi.panels[0].wait_for(shows_it))


class BootFolder:
    def __init__(self, path, model=PI_4):
        self.path, self.model, self.config = path, model, path / "config.txt"
        self.write("config.txt", "")

    def write(self, name, content):
        (self.path / name).parent.mkdir(parents=True, exist_ok=True)
        (self.path / name).write_bytes(content.encode() if isinstance(content, str) else content)

    @property
    def settings(self):
        return BootSettings(self.config, board.from_model(self.model), self.path)

    def install(self, panel=PART, bus="", parameters=""):
        """What the installer says. With no panel it is an upgrade."""
        self.transaction = Transaction(self.path)
        setup = PanelSetup(self.settings, request.parse(panel, bus, parameters) if panel else None)
        setup.write(self.transaction)
        return "\n".join(setup.advice())

    def uninstall(self):
        boot.remove_block(Transaction(self.path), self.settings)
        return self.config.read_bytes()

    def copy_overlays(self):
        tree = "mainline" if overlay_files.boots_mainline(self.settings) else "raspberrypi"
        for prefix in overlay_files.prefixes(self.settings):
            (self.path / f"{prefix}x").parent.mkdir(parents=True, exist_ok=True)
            for source in build.overlays(tree).iterdir():
                shutil.copyfile(source, self.path / f"{prefix}{source.name}")

    def boot(self, model="pi3"):
        """The tree that the firmware makes for a Pi 3. What it skipped is left in `log`."""
        self.log = []
        base = firmware.base_tree(self.path, mainline_tree())
        return firmware.boot_tree(self.path, base, model, self.log)
