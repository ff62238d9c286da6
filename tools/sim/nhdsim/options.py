# SPDX-License-Identifier: GPL-2.0-only
"""The command line of scripts/simulate."""

import argparse
from pathlib import Path

from . import boot

DESCRIPTION = """
Runs a command on a simulated Raspberry Pi with one panel, and draws what the glass shows.
The command runs as root in a small Debian arm64 system, in the current directory, which it can
write to. A program from elsewhere on this machine is copied in if it is built for arm64.
"""
ELF_AARCH64 = b"\xb7\0"
PORTS = 65536


def machine_of(path: Path) -> bytes | None:
    """The processor that an ELF program is for."""
    if not path.is_file():
        return None
    with open(path, "rb") as program:
        header = program.read(20)
    return header[18:] if header.startswith(b"\x7fELF") else None


def positive(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number above 0")
    return int(text)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="scripts/simulate", description=DESCRIPTION,
        usage="%(prog)s --panel PART [--bus BUS] [option...] -- COMMAND...\n"
        "       %(prog)s --panel PART [--bus BUS] [option...] --live [-- COMMAND...]",
        epilog="The exit status is the command's; otherwise 2 if the simulator could not run it, "
        "or 3 if the kernel warned or a datasheet's rule was broken.")
    add = parser.add_argument
    add("--panel", required=True, metavar="PART", help="such as NHD-3.12-25664UMY3")
    add("--bus", default="spi", help="spi (the default), 3wire, i2c, 6800, 8080, or one of the "
        "last two with -4bit")
    add("--param", action="append", default=[], metavar="NAME[=VALUE]",
        help="an overlay parameter, such as rotate=90; may be repeated")
    add("--board", default="virt", choices=boot.BOARDS, help="stand-in controllers (virt, the "
        "default), or an emulated Pi 3 under Linux's own drivers, with either kind of device tree")
    add("--boot", type=Path, metavar="DIR", help="boot from this folder's config.txt and overlays")
    add("--modules", type=Path, metavar="DIR", help="use the drivers built or installed below it")
    add("--nhd-oled", type=Path, metavar="FILE", help="use this build of the command")
    add("-o", "--output", type=Path, default=Path("glass.png"), metavar="FILE",
        help="the last picture (default: glass.png)")
    add("--animation", type=Path, metavar="FILE", help="every picture, as a .gif or .png")
    add("--scale", type=positive, default=4, help="picture pixels to a panel pixel (default: 4)")
    add("--live", action="store_true", help="show the glass in a web page as it changes; with no "
        "command, give the guest's shell")
    add("--port", type=positive, metavar="N", help="the page's port on 127.0.0.1 (default: any)")
    add("--tint", action="store_true", help="on the page, tint what each frame sent")
    add("--console", action="store_true", help="put fbcon on the panel, as /dev/tty1")
    add("--seconds", type=positive, metavar="N",
        help="take the picture after N seconds if the command is still running, and stop")
    add("--full", action="store_true", help="a larger guest, with Python, Pillow, luma.oled, "
        "Weston and udev")
    add("--install", action="extend", nargs="+", default=[], metavar="PACKAGE",
        help="add Debian packages to the guest")
    add("--monitor", action="store_true", help="add a monitor as card0 and fb0")
    add("--kernel", default="6.12", choices=["6.12", "6.12-16k", "7.3", "debug"],
        help="Debian's, or the one with KASAN that the tests build (default: 6.12)")
    add("--rom", type=Path, metavar="FILE", help="a font ROM dump, in place of the stand-in")
    add("command", nargs="*", metavar="COMMAND", help="a program and its arguments, or one "
        "quoted line of shell")
    arguments = parser.parse_args()
    if not arguments.command and (arguments.seconds or not arguments.live):
        parser.error("give a COMMAND after --, or --live without --seconds for a shell")
    if (arguments.port or arguments.tint) and not arguments.live:
        parser.error("--port and --tint need --live")
    if (arguments.port or 0) >= PORTS:
        parser.error(f"--port must be below {PORTS}")
    for path, endings in ((arguments.output, (".png",)), (arguments.animation, (".gif", ".png"))):
        if path and path.suffix.lower() not in endings:
            parser.error(f"{path} must end in {' or '.join(endings)}")
        if path and not path.parent.is_dir():
            parser.error(f"there is no directory {path.parent}")
    if arguments.boot and arguments.param:
        parser.error("with --boot, parameters belong in its config.txt")
    if arguments.nhd_oled and machine_of(arguments.nhd_oled) != ELF_AARCH64:
        parser.error(f"{arguments.nhd_oled} is not a program for arm64")
    return arguments
