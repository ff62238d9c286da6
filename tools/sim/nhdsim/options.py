# SPDX-License-Identifier: GPL-2.0-only
"""The command line of scripts/simulate, which tools/sim/usage.txt explains."""

import argparse
import os
from pathlib import Path

from .boards import boot

ELF_AARCH64 = b"\xb7\0"
PORTS = 65536


def machine_of(path: Path) -> bytes | None:
    """The processor that an ELF program is for."""
    if not os.path.isfile(path):
        return None
    with open(path, "rb") as program:
        header = program.read(20)
    return header[18:] if header.startswith(b"\x7fELF") else None


def positive(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number above 0")
    return int(text)


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="scripts/simulate", add_help=False,
        usage="%(prog)s --panel PART [option...] -- COMMAND...  (see --help)")
    add = parser.add_argument
    add("--panel", required=True)
    add("--bus")
    add("--param", action="append", default=[])
    add("--board", default="virt", choices=boot.BOARDS)
    add("--kernel", default="6.12", choices=["6.12", "6.12-16k", "7.3", "debug"])
    add("--install", action="extend", nargs="+", default=[])
    add("-o", "--output", type=Path, default=Path("glass.png"))
    add("--scale", type=positive, default=4)
    for name in ("--boot", "--modules", "--nhd-oled", "--animation", "--rom"):
        add(name, type=Path)
    for name in ("--port", "--seconds"):
        add(name, type=positive)
    for name in ("--live", "--tint", "--console", "--full", "--monitor"):
        add(name, action="store_true")
    add("command", nargs="*")
    return parser


def parse_arguments() -> argparse.Namespace:
    parser = make_parser()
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
