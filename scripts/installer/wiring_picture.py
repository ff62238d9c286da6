# SPDX-License-Identifier: GPL-2.0-only
"""A plan's wiring as an SVG picture: the module's header, the Pi's, and the wires between."""

import html
import itertools
import textwrap
from collections.abc import Iterator, Sequence

from . import headers, printable, wiring_text
from .board import SHORT_HEADER_GPIOS
from .headers import FIVE_VOLTS, GROUND, SUPPLY
from .plan import Plan
from .wiring import IF_PRESENT, RESET_CIRCUIT, Wire

# In pixels. The module's rows lie between the Pi's, so that no two wires run along one line.
WIDTH, PITCH, RADIUS = 1100, 32, 11
PI_TOP, MODULE_TOP = 96, 96 + PITCH // 4
MODULE_X, INNER_X, OUTER_X = 420, 830, 830 + PITCH
NOTE_LETTERS, NOTE_PITCH = 145, 19
POWER_COLOURS: dict[int | str, str] = {GROUND: "#222222", SUPPLY: "#e07000", FIVE_VOLTS: "#d00000"}
SIGNAL_COLOURS = ("#1565c0", "#2e7d32", "#8e24aa", "#00838f", "#827717", "#6d4c41", "#d0609a")
GREY = "#707070"


def _text(x: int, y: int, words: object, anchor: str = "start", style: str = "") -> str:
    return (f'<text x="{x}" y="{y + 5}" text-anchor="{anchor}"{style and " " + style}>'
            f"{html.escape(str(words), quote=False)}</text>")


def _box(left: int, right: int, top: int, rows: int) -> str:
    return (f'<rect x="{left - PITCH // 2}" y="{top - PITCH // 2}" width="{right - left + PITCH}" '
            f'height="{rows * PITCH}" rx="5" fill="#e4e4e4"/>')


def _pad(x: int, y: int, number: int | None, colour: str | None) -> str:
    """Pin 1 is square, as on the boards. A pin with no wire is white."""
    return (f'<rect x="{x - RADIUS}" y="{y - RADIUS}" width="{2 * RADIUS}" height="{2 * RADIUS}" '
            f'rx="{0 if number == 1 else RADIUS}" fill="{colour or "white"}" '
            f'stroke="{colour or GREY}"/>'
            + _text(x, y - 1, number or "", "middle",
                    f'font-size="12" fill="{"white" if colour else GREY}"'))


def _pi_place(pin: int) -> tuple[int, int]:
    return INNER_X if pin % 2 else OUTER_X, PI_TOP + (pin - 1) // 2 * PITCH


def _pi_header(pins: Sequence[int | str], colours: dict[int, str]) -> Iterator[str]:
    for pin, what in enumerate(pins, 1):
        x, y = _pi_place(pin)
        colour = colours.get(pin) or (POWER_COLOURS[what] if what == FIVE_VOLTS else None)
        yield _pad(x, y, pin, colours.get(pin))
        yield _text(OUTER_X + (30 if pin % 2 else 115), y, headers.pi_name(what),
                    style=f'fill="{colour}" font-weight="bold"' if colour else f'fill="{GREY}"')


def _module_pin(y: int, wire: Wire, remark: str, colour: str | None) -> Iterator[str]:
    yield _pad(MODULE_X, y, wire.pin, colour)
    yield _text(MODULE_X - 26, y, wire.signal, "end", 'font-weight="bold"')
    yield _text(MODULE_X - 110, y, remark, "end", f'font-size="12" fill="{GREY}"')


def _net(pin: int, lane: int, ends: list[tuple[int, Wire]], colour: str) -> Iterator[str]:
    """The wires that go to one pin of the Pi. One for the outer row passes between two pins."""
    x, y = _pi_place(pin)
    entry = y if x == INNER_X else y + PITCH // 2
    last_leg = f"H{x}" if x == INNER_X else f"H{x - PITCH // 2}L{x} {y}"
    for row, wire in ends:
        dashes = ' stroke-dasharray="7 4"' if wire.optional or wire.remark == IF_PRESENT else ""
        yield (f'<path d="M{MODULE_X} {row}H{lane}V{entry}{last_leg}" fill="none" '
               f'stroke="{colour}" stroke-width="2.5"{dashes}/>')
    for joint in sorted([entry, *(row for row, _ in ends)])[1:-1]:
        yield f'<circle cx="{lane}" cy="{joint}" r="4.5" fill="{colour}"/>'


def _drawing(plan: Plan) -> tuple[list[str], int]:
    """Its elements, and its height."""
    pi_pins = headers.PI[:26] if plan.board.gpios == SHORT_HEADER_GPIOS else headers.PI
    rows = [(MODULE_TOP + index * PITCH, wire) for index, wire in enumerate(plan.wires)]
    nets: dict[int, list[tuple[int, Wire]]] = {}
    for y, wire in rows:
        if pin := headers.pi_pin(wire.to):
            nets.setdefault(pin, []).append((y, wire))
    palette = itertools.cycle(SIGNAL_COLOURS)
    colours = {pin: POWER_COLOURS.get(headers.PI[pin - 1]) or next(palette) for pin in nets}

    found = [_text(20, 24, wiring_text.title(plan), style='font-size="20" font-weight="bold"'),
             _text(MODULE_X + 16, 62, "The module's pins" if plan.wires[0].pin else
                   "The module's signals, in no order", "end"),
             _text(INNER_X - 16, 62, "The Pi from above, SD card at the top"),
             _box(MODULE_X, MODULE_X, MODULE_TOP, len(rows)),
             _box(INNER_X, OUTER_X, PI_TOP, len(pi_pins) // 2)]
    first_lane, last_lane = MODULE_X + 110, INNER_X - 40
    for index, (pin, ends) in enumerate(nets.items()):
        lane = first_lane + index * (last_lane - first_lane) // max(len(nets) - 1, 1)
        found += _net(pin, lane, ends, colours[pin])
    for y, wire in rows:
        colour = colours.get(headers.pi_pin(wire.to) or 0)
        found += _module_pin(y, wire, wiring_text.remark(plan, wire), colour)
        if not colour:
            words = "see below" if wire.to == RESET_CIRCUIT else headers.pi_name(wire.to)
            found.append(_text(MODULE_X + 22, y, words, style='font-style="italic"'))
    found += _pi_header(pi_pins, colours)

    y = MODULE_TOP + max(len(rows), len(pi_pins) // 2) * PITCH
    legend = "Wires join only at a dot. A dashed one is not always needed."
    for note in (legend, *wiring_text.notes(plan), *map("Warning: {}".format, plan.warnings())):
        for line in textwrap.wrap(printable(note), NOTE_LETTERS):
            found.append(_text(20, y, line, style='font-size="13"'))
            y += NOTE_PITCH
        y += NOTE_PITCH // 3
    return found, y + NOTE_PITCH


def svg(plans: Sequence[Plan]) -> str:
    """One drawing below another."""
    groups, top = [], 0
    for elements, height in map(_drawing, plans):
        groups += [f'<g transform="translate(0 {top})">', *elements, "</g>"]
        top += height
    return "\n".join([f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{top}" '
                      f'viewBox="0 0 {WIDTH} {top}" font-family="sans-serif" font-size="14">',
                      f'<rect width="{WIDTH}" height="{top}" fill="white"/>', *groups, "</svg>\n"])
