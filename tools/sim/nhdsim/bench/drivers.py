# SPDX-License-Identifier: GPL-2.0-only
"""Boots each contender with its panels, and plays the scenes through /dev/fbN."""

import itertools
import random
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
from PIL import Image

from .. import SimulatorError, build, parts, wiring
from ..board import Board, Panel
from ..standins import luma_peer
from ..standins.model import Snapshot
from . import scenes
from .canvas import Canvas, words
from .results import Cost, Costs, Price

MEASURED = scenes.FRAMES - 1
# fbtft collects writes for 50 ms, and a parallel frame keeps the CPU busy for tens of them.
FRAME_PAUSE_MS, LONG_PAUSE_MS = 20, 100
# On a timed bus: this many whole frames and this many interrupts, and a little.
TIMED_PAUSE_FRAMES, TIMED_PAUSE_INTERRUPTS = 1.2, 100
# More frames at a time could overflow the record of a parallel bus's wires.
PARALLEL_REEL = 16
SSD130X_PROPERTIES = {
    parts.MONO: "solomon,width = <128>; solomon,height = <32>; solomon,col-offset = <4>;"
                "solomon,page-offset = <0>; solomon,com-invdir;",
    parts.GREY: "solomon,width = <128>; solomon,height = <64>;",
    **{part: f"solomon,width = <{part.width}>; solomon,height = <{part.height}>;"
       + "solomon,page-offset = <0>;" * part.is_mono for part in parts.RELATIVES},
}
FBTFT_PARTS = (parts.MONO, parts.GREY, parts.COLOUR)


def spread_out(panels: Iterable[parts.Part], bus: str, reset: bool = True) -> list[wiring.Wiring]:
    """Wires up the parts that have the bus, each on pins of its own."""
    wirings, pins = [], itertools.count()
    for index, part in enumerate(part for part in panels if bus in part.buses):
        changes: dict[str, object] = {"reset": next(pins) if reset else None}
        if bus in ("spi", "3wire"):
            changes.update(port=index // 3, unit=index % 3, dc=next(pins) if bus == "spi" else None)
        elif bus == "8080":
            changes.update(dc=next(pins), write=next(pins), enable=next(pins), cs=next(pins),
                           data=tuple(itertools.islice(pins, 8)))
        wirings.append(wiring.usual(part, bus, **changes))
    return wirings


def boot_ours(panels: Sequence[parts.Part], bus: str = "spi", learning: bool = False) -> Board:
    tree = "".join(map(wiring.node_source, spread_out(panels, bus)))
    return Board(kernel="6.12", virtual_time=True, tree=tree,
                 arguments=[f"nhd_oled_core.learn_prices={int(learning)}"])


def probe_again(panel: Panel) -> None:
    """The driver then knows nothing of the bus, and the RAM is black."""
    panel.board.run(f"cd {panel.driver}; echo {panel.device} >unbind; echo {panel.device} >bind")


def time_bus(panel: Panel, price: Price) -> None:
    """Tells the simulated controller, and not the driver."""
    panel.board.control(*(f"set {panel.wiring.controller} {setting}" for setting in (
        "timed 1", f"message_ns {price.polled * 1000}", f"interrupt_ns {price.interrupt * 1000}",
        f"dma_ns {price.dma * 1000}", f"clock_percent {price.clock_percent}")))
    probe_again(panel)


def fix_price(panel: Panel, price: Price) -> None:
    """Tells the driver, so that instructions can be counted on a bus that does not wait."""
    probe_again(panel)
    panel.board.run(f"echo {price.polled * 1000} "
                    f">/sys/kernel/debug/nhd-oled/{panel.device}/prices/message_ns")


def peer_tree(wirings: list[wiring.Wiring], properties: dict[parts.Part, str]) -> str:
    return "".join(wiring.node_source(
        wires, f"spi-max-frequency = <{parts.TOP_CLOCK_HZ[wires.part.chip]}>;"
        + properties[wires.part], f"solomon,{wires.part.chip}") for wires in wirings)


def build_ssd130x() -> Path:
    """Debian's stock kernel leaves it out, so build it from Debian's source."""
    source = build.set_up("kernel-source") / "drivers" / "gpu" / "drm" / "solomon"

    def make(directory: Path) -> None:
        for path in build.files(source, suffixes=(".c", ".h")):
            (directory / path.name).write_bytes(path.read_bytes())
        (directory / "Kbuild").write_text("obj-m := ssd130x.o ssd130x-spi.o\n")
        build.kbuild("6.12", directory)

    return build.product("6.12/ssd130x", build.files(source), make)


def boot_ssd130x(panels: Sequence[parts.Part]) -> Board:
    """With no reset line: after a reset, ssd130x wrongly trusts the window that it last set."""
    wirings = spread_out(filter(SSD130X_PROPERTIES.get, panels), "spi", reset=False)
    board = Board(kernel="6.12", virtual_time=True, foreign=wirings,
                  tree=peer_tree(wirings, SSD130X_PROPERTIES), before="modprobe nhd-oled-drm")
    for name in ("ssd130x.ko", "ssd130x-spi.ko"):
        board.run(f"insmod {board.share((build_ssd130x() / name).read_bytes())}")
    return board


def boot_fbtft(panels: Sequence[parts.Part]) -> Board:
    """On the test kernel, since the stock one lacks options that fbtft needs."""
    wirings = spread_out((part for part in panels if part in FBTFT_PARTS), "spi")
    properties = {part: f"buswidth = <8>; width = <{part.width}>; height = <{part.height}>;"
                  for part in FBTFT_PARTS}
    return Board(virtual_time=True, foreign=wirings, tree=peer_tree(wirings, properties),
                 before="modprobe -a fb_ssd1305 fb_ssd1325 fb_ssd1351")


def check_picture(part: parts.Part, seen: Snapshot, grey: Canvas, when: str) -> None:
    expected = grey >= 80 if part.is_mono else grey >> (2 if part == parts.COLOUR else 4)
    if not np.array_equal(seen.levels[..., 1], expected):
        raise SimulatorError(f"the {part} shows the wrong picture at {when}")


def frames_in_guest(panel: Panel, scene: str, seed: int, frames: range, rgb565: bool) -> str:
    """Copies them in only once, since reading from the host costs more than playing them."""
    part = panel.part
    path = f"/tmp/{part.chip}-{scene}-{frames.start}"
    if panel.board.attempt(f"[ -e {path} ]")[0]:
        film = scenes.frames(scene, part.width, part.height, seed)[frames].astype("<u4")
        data = (film >> 3 << 11 | film >> 2 << 5 | film >> 3).astype("<u2") if rgb565 else \
            film * 0x010101
        panel.board.run(f"cp {panel.board.share(data.tobytes())} {path}")
    return path


def write_frames(panel: Panel, path: str, count: int, pause_ms: int,
                 counted: bool) -> tuple[list[Snapshot], float]:
    """The glass after each, and the mean instructions for those after the first."""
    rest = [f"sleep {pause_ms}", "board mark frame"]
    later = ["fb-write", *rest] * (count - 1)
    if counted:
        # The same pauses and marks with no drawing, to take away what they cost.
        later = ["instructions", *later, "instructions", *rest * (count - 1), "instructions"]
    panel.take_marks()
    output = panel.board.draw([f"data {path}", f"fb {panel.fb}", "fb-round-trip", "fb-blank 0",
                               "sleep 400", "fb-write", *rest, *later])
    start, drawn, idled = [int(line) for line in output.splitlines()[1:]] or [0, 0, 0]
    # Every panel on the board has a copy of each mark.
    marks = {each: each.take_marks() for each in panel.board.panels}
    return marks[panel][:count], ((drawn - start) - (idled - drawn)) / (count - 1)


def play(panel: Panel, scene: str, seed: int, peer: str = "", timed: Price | None = None) -> Cost:
    """Each frame is one write() of the whole screen."""
    part, is_fbtft, is_parallel = panel.part, peer == "fbtft", panel.wiring.is_parallel
    pause_ms = LONG_PAUSE_MS if is_fbtft or is_parallel else FRAME_PAUSE_MS
    if timed:
        pause_ms += round((TIMED_PAUSE_FRAMES * timed.microseconds(part, Cost.whole(part))
                           + TIMED_PAUSE_INTERRUPTS * timed.interrupt) / 1000)
    reel = PARALLEL_REEL if is_parallel else scenes.FRAMES
    marks: list[Snapshot] = []
    for first in range(0, scenes.FRAMES, reel):
        frames = range(first, min(first + reel, scenes.FRAMES))
        seen, instructions = write_frames(
            panel, frames_in_guest(panel, scene, seed, frames, is_fbtft), len(frames), pause_ms,
            counted=not (is_fbtft or is_parallel or timed))
        marks += seen
    if not peer:
        film = scenes.frames(scene, part.width, part.height, seed)
        for frame in range(len(film)):
            check_picture(part, marks[frame], film[frame], f"frame {frame} of {scene}")
    sent = marks[-1].counters - marks[0].counters
    return Cost((sent.bytes if is_parallel else sent.clocks) / MEASURED, sent.messages / MEASURED,
                sent.polled_messages / MEASURED, sent.dma_messages / MEASURED, instructions)


def play_all(panel: Panel, names: Iterable[str], seed: int, peer: str = "",
             timed: Price | None = None) -> Costs:
    return {scene: play(panel, scene, seed, peer, timed) for scene in names}


def play_luma(part: parts.Part, scene: str, seed: int) -> Cost:
    screen, interface = luma_peer.connect(part)
    for frame, grey in enumerate(scenes.frames(scene, part.width, part.height, seed)):
        if frame == 1:
            interface.lengths.clear()
        screen.display(Image.fromarray(grey).convert(screen.mode))
    return Cost.of_messages(part, interface.lengths, MEASURED)


def console_line_bytes(panel: Panel, seed: int) -> float:
    """The mean cost of a line that scrolls fbcon, with its cursor on."""
    rng, columns = random.Random(seed), panel.part.width // 8
    steps = [[f"store /dev/tty1 {words(rng, rng.randint(columns // 3, columns - 1))}\v",
              "sleep 50"] for _ in range(2 * MEASURED)]
    panel.take_marks()
    # A script's line cannot hold a line feed; in this mode a vertical tab starts a new line too.
    panel.board.run("printf '\\033[20h' >/dev/tty1")
    panel.board.draw([f"fb {panel.fb}", f"fb-console 1 {panel.fb[-1]}", *sum(steps[:MEASURED], []),
                      "board mark full", *sum(steps[MEASURED:], []), "board mark done"])
    full, done = panel.take_marks()
    return (done.counters - full.counters).bytes / MEASURED


def mmap_frame_rate(panel: Panel) -> float:
    """Pictures a second on the glass while a program redraws a small box 200 times a second."""
    board = panel.board
    board.control(f"set {panel.wiring.controller} timed 1")
    board.catch_up()
    board.film_step_ns, panel.film = 4_000_000, []
    board.draw([f"fb {panel.fb}", *(line for step in range(400) for line in (
        "fb-fill 0 0 64 8 0", f"fb-fill {step % 61} 0 3 8 0xffffff", "sleep 5"))])
    board.catch_up()
    board.film_step_ns = 0
    board.control(f"set {panel.wiring.controller} timed 0")
    return (len(panel.film) - 2) * 1e9 / (panel.film[-1].time_ns - panel.film[1].time_ns)


def driver_memory() -> int:
    """Bytes that our code takes, by the allocators' own records, for the largest panel."""
    part, _ = parts.find("nhd-1.5-128128ugc3")
    tree = wiring.node_source(wiring.usual(part), "newhaven,rgb666;")
    with Board(kernel="6.12", tree=tree, before="cd /sys/kernel/debug/tracing;"
               "echo 8192 >buffer_size_kb; echo 1 >events/kmem/kmalloc/enable") as board:
        log = board.run("cd /sys/kernel/debug/tracing; echo 0 >tracing_on;"
                        "grep -E 'call_site=(nhd_|__devm_drm_dev_alloc)' trace;"
                        "grep nhd_ /proc/vmallocinfo")
    return sum(map(int, re.findall(r"bytes_alloc=(\d+)", log))) + \
        4096 * sum(map(int, re.findall(r"pages=(\d+)", log)))


def planning_cost(board: Board) -> dict[str, tuple[int, int]]:
    """Instructions to plan each hard pattern, on the largest RAM and on ten times its cells."""
    module = build.modules("6.12", "tools/testing/picture/plan-cost") / "nhd-plan-cost.ko"
    log = board.run(f"insmod {board.share(module.read_bytes())}; dmesg")
    return {name: (int(small), int(large))
            for name, small, large in re.findall(r"plan-cost: (.+): (\d+) (\d+)", log)}
