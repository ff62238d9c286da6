# SPDX-License-Identifier: GPL-2.0-only
"""Runs a command on a simulated Raspberry Pi with one panel, and draws what the glass shows.

The command runs as root in a small Debian arm64 system, in the current directory, which it can
write to. A program from elsewhere on this machine is copied in if it is built for arm64.
"""

import argparse
import shlex
import sys
from pathlib import Path

from . import SimulatorError, boot, parts, picture, wiring
from .board import Board, Panel

ELF_AARCH64 = b"\xb7\0"
FILM_STEP_NS = 15_000_000
# Longer than mmap's flush, a frame on the slowest bus and the first retries together.
SETTLE_SECONDS = 0.4
USAGE_ERROR, RULE_BROKEN = 2, 3


def positive(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number above 0")
    return int(text)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="scripts/simulate", description=__doc__,
        usage="%(prog)s --panel PART [--bus BUS] [option...] -- COMMAND...",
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
    add("command", nargs="+", metavar="COMMAND", help="a program and its arguments, or one "
        "quoted line of shell")
    arguments = parser.parse_args()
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


def machine_of(path: Path) -> bytes | None:
    """The processor that an ELF program is for."""
    if not path.is_file():
        return None
    with open(path, "rb") as program:
        header = program.read(20)
    return header[18:] if header.startswith(b"\x7fELF") else None


def guest_command(board: Board, words: list[str]) -> str:
    program = Path(words[0])
    machine = machine_of(program) if "/" in words[0] else None
    in_work = program.resolve().is_relative_to(Path.cwd())
    if machine == ELF_AARCH64:
        content = program.read_bytes()
        sender = board.start(f"head -c {len(content)} >/tmp/program && chmod +x /tmp/program")
        sender.send(content)
        sender.finish()
        return shlex.join(["/tmp/program", *words[1:]])
    if machine and in_work:
        raise SimulatorError(f"{program} is not for arm64: build it with aarch64-linux-gnu-gcc")
    if in_work and program.is_absolute() and program.is_file():
        words = [f"/work/{program.resolve().relative_to(Path.cwd())}", *words[1:]]
    elif len(words) == 1 and not program.is_file():
        return words[0]
    return shlex.join(words)


def show(output: bytes) -> None:
    sys.stdout.buffer.write(output)
    sys.stdout.buffer.flush()


def run(board: Board, arguments: argparse.Namespace) -> int:
    """Leaves a last mark on the panel, and returns the command's exit status."""
    command = f"LANG=C.UTF-8 sh -c {shlex.quote(guest_command(board, arguments.command))}"
    settle = f"sleep {SETTLE_SECONDS}"
    if arguments.seconds:
        # A DRM client's picture goes when it exits, so it is left running, with input held open.
        script = (f"{{ sleep infinity | {{ {command}; echo $? >/run/status; }}; }} &\n"
                  f"for i in $(seq {arguments.seconds}); do [ -e /run/status ] || sleep 1; done\n"
                  f"[ ! -e /run/status ] || {settle}; status=$(cat /run/status 2>/dev/null)")
    else:
        script = f"{command} </dev/null; status=$?; {settle}"
    channel = board.start(f"echo mark start >/dev/simboard\n{script}\n"
                          "echo mark end >/dev/simboard; exit ${status:-0}")
    return channel.finish(float("inf"), show)[0]


def report(panel: Panel, colour: picture.Colour, arguments: argparse.Namespace) -> None:
    start, *_, end = panel.take_marks()
    picture.render(end, colour, arguments.scale).save(arguments.output)
    if arguments.animation:
        film = [seen for seen in panel.film if start.time_ns < seen.time_ns < end.time_ns]
        picture.save_film(film or [end], colour, arguments.scale, arguments.animation)
    sent = end.counters - start.counters
    print(f"{arguments.output}: {panel.part.name} on {panel.wiring.bus}, "
          f"{'lit' if end.lit else 'dark'}; {sent.bytes} bytes in {sent.messages} messages",
          file=sys.stderr)


def modules_below(folder: Path | None) -> list[Path]:
    if not folder:
        return []
    found = [path for ending in ("ko", "ko.xz") for path in folder.rglob(f"nhd-*.{ending}")]
    if not found:
        raise SimulatorError(f"there is no nhd-*.ko or nhd-*.ko.xz below {folder}")
    return found


def wired_for(part: parts.Part, arguments: argparse.Namespace) -> list[wiring.Wiring]:
    """As the boot folder's tree says, with the part first. If the tree lacks it, the module is
    on the usual pins all the same."""
    nodes = wiring.in_tree(boot.device_tree(arguments.board, arguments.kernel,
                                            partition=arguments.boot))
    own = next((wires for wires in nodes if wires.part == part), wiring.usual(part, arguments.bus))
    return [own, *(wires for wires in nodes if wires.device != own.device)]


def boot_board(part: parts.Part, arguments: argparse.Namespace) -> Board:
    if arguments.bus not in part.buses:
        raise SimulatorError(f"the {part.name} has no bus {arguments.bus!r}; "
                             f"it has {', '.join(part.buses)}")
    overlay = part.name + ("" if arguments.bus == "spi" else f"-{arguments.bus}")
    timed = [f"echo set {port} timed 1 >/dev/simboard" for port in ("spi0", "spi1", "i2c1")]
    return Board(*([] if arguments.boot else [",".join([overlay, *arguments.param])]),
                 board=arguments.board, boot=arguments.boot,
                 wired=wired_for(part, arguments) if arguments.boot else None,
                 modules=modules_below(arguments.modules), command=arguments.nhd_oled,
                 kernel=arguments.kernel, root="full" if arguments.full else "base",
                 packages=arguments.install, writable=True, work=Path.cwd(),
                 console=arguments.console, monitor=arguments.monitor,
                 before="\n".join(timed) if arguments.board == "virt" else "",
                 rom=arguments.rom.read_bytes() if arguments.rom else None,
                 film_step_ns=FILM_STEP_NS if arguments.animation else 0)


def simulate(arguments: argparse.Namespace) -> int:
    part, colour = parts.find(arguments.panel)
    board = boot_board(part, arguments)
    try:
        for line in board.firmware_log:
            print(f"firmware: {line}", file=sys.stderr)
        status = run(board, arguments)
        report(board.panels[0], colour, arguments)
        try:
            board.check()
        except SimulatorError as problems:
            print(problems, file=sys.stderr)
            return status or RULE_BROKEN
        return status
    finally:
        board.close()


def main() -> int:
    try:
        return simulate(parse_arguments())
    except (SimulatorError, ValueError, OSError) as error:
        print(f"simulate: {error}", file=sys.stderr)
        return USAGE_ERROR
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
