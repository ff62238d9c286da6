# SPDX-License-Identifier: GPL-2.0-only
"""A plan's wiring in words: a table, and what else the person who wires it must know."""

import textwrap

from . import headers
from .board import SHORT_HEADER_GPIOS
from .headers import FIVE_VOLTS, GROUND, SUPPLY, in_words
from .plan import Plan
from .wiring import IF_PRESENT, RESET_CIRCUIT, Wire

WIDTH = 79
BUS_NAMES = {"spi": "SPI", "3wire": "3-wire SPI", "i2c": "I2C"}
# What the Pi's 3.3 V pins are commonly held to give.
SPARE_MILLIAMPS, SPARE_ON_26_PINS = 500, 50
# The colour chips are at their top brightness already. The others' is up to twice their makers'.
TOP_BRIGHTNESS = {"colour": 1}
OTHER_NAMES = {"VSS": "GND", "VDD": "VCC or VIN", "SCLK": "CLK, SCK, SCL or D0",
               "SDIN": "DIN, MOSI, SDA or D1", "SCL": "SCK, CLK or D0", "SDA": "DIN or D1",
               "D/C": "DC", "/RES": "RST", "SA0": "DC", "SDA out": "D2"}
WITHOUT = {"no_font": "The four MF wires are only for the font ROM. Without them, add no_font to "
                      "the parameters, or take out font_spi if you gave that.",
           "no_reset": "With no_reset, /RES needs a resistor and a capacitor instead of its wire.",
           "no_cs": "With no_cs, /CS goes to ground instead.",
           "no_rw": "With no_rw, R/W goes to ground instead.",
           "no_rd": "With no_rd, /RD goes to VDD instead."}


def _is_newhavens(plan: Plan) -> bool:
    return plan.request.overlay.part.number.startswith("nhd-")


def title(plan: Plan) -> str:
    part, bus = plan.request.overlay.part, plan.request.overlay.bus
    colours = " (any colour)" if _is_newhavens(plan) and part.chip.kind != "colour" else ""
    return f"{part.title}{colours} on {BUS_NAMES.get(bus, f'the {bus} bus')}"


def remark(plan: Plan, wire: Wire) -> str:
    # On Newhaven's modules VCC is the glass's high voltage.
    others = "" if wire.pin or _is_newhavens(plan) else OTHER_NAMES.get(wire.signal, "")
    return "; ".join(filter(None, [wire.optional and f"optional with {wire.optional}", wire.remark,
                                   others and f"also marked {others}"]))


def _about_the_header(plan: Plan, header: headers.Header) -> str:
    if header.form == "hat":
        return "It plugs onto the Pi's header, so it needs no wires. It uses these GPIOs."
    if header.form == "glass":
        return ("This is bare glass on a flexible cable, which needs a board with a converter for "
                "its high voltage: see its datasheet. The table gives only the signals' names.")
    if header.pins:
        return f"The module's pin numbers come from {header.source}."
    return ("We do not know this module's header, so go by the names, which are printed on it or "
            "given in its datasheet. That also says how to choose the bus, and what to do with "
            "any other pin: some must stay open.")


def _about_the_supply(plan: Plan, header: headers.Header) -> str:
    regulator = "feed VDD from a 3.3 V regulator of its own, and join the grounds"
    spare = SPARE_ON_26_PINS if plan.board.gpios == SHORT_HEADER_GPIOS else SPARE_MILLIAMPS
    brightest = header.milliamps * TOP_BRIGHTNESS.get(plan.request.overlay.part.chip.kind, 2)
    said = (f"It draws up to {header.milliamps} mA, {header.current_source}." if header.milliamps
            else "Its current is not known.")
    if header.form or plan.request.is_on("5v_io"):
        return said
    said += f" The Pi's 3.3 V pins can spare about {spare} mA in all"
    if not header.milliamps:
        return f"{said}. If the module may need more, {regulator}."
    if header.milliamps > spare:
        return f"{said}, which is not enough: {regulator}."
    if brightest > spare:
        return (f"{said}. That is enough at the default brightness, but not at the highest, where "
                f"it may draw {brightest} mA. For that, {regulator}.")
    return f"{said}, which is enough."


def notes(plan: Plan) -> list[str]:
    header, request = headers.of(plan.request.overlay.part.number), plan.request
    ends = [wire.to for wire in plan.wires if wire.remark != IF_PRESENT]
    found = [_about_the_header(plan, header)]
    if FIVE_VOLTS in ends:
        found.append("The Pi's GPIOs are 3.3 V only: put a level shifter in every signal.")
    elif header.form != "hat":
        found.append("The Pi's pins 2 and 4 carry 5 V, which can destroy the module. VDD goes to "
                     f"{in_words(SUPPLY)}. Pin 1 is at the end of the header that is nearest to "
                     "the SD card, in the inner row.")
    if ends.count(GROUND) > 1:
        found.append("Join the wires that share a pin of the Pi, on a breadboard for example. Any "
                     "of its ground pins will do.")
    found += [words for parameter, words in WITHOUT.items()
              if any(wire.optional == parameter for wire in plan.wires)]
    if RESET_CIRCUIT in ends:
        found.append("/RES needs a low pulse after power-on, so tying it high is not enough. "
                     "Give it 10 kohm to VDD and 10 uF to ground.")
    if all(wire.signal != "/RES" for wire in plan.wires):
        found.append(f"If your board has a reset pin, wire it to {in_words(25)}, and add "
                     "reset_pin=25.")
    if request.i2c_bus and 2 not in ends:
        found.append(f"The Pi has I2C's pull-up resistors only on {in_words(2)} and "
                     f"{in_words(3)}. Unless the module has its own, put 4.7 kohm from SDA and "
                     "from SCL to 3.3 V.")
    return [*found, _about_the_supply(plan, header), *filter(None, [header.note])]


def describe(plan: Plan) -> str:
    rows = [("Pin" if plan.wires[0].pin else "", "Signal", "Raspberry Pi", "")]
    rows += [(str(wire.pin or ""), wire.signal, in_words(wire.to), remark(plan, wire))
             for wire in plan.wires]
    widths = [max(map(len, column)) for column in zip(*rows)]
    table = ["  " + "  ".join(cell.ljust(width) for cell, width in zip(row, widths) if width)
             for row in rows]
    paragraphs = (textwrap.fill(note, WIDTH, initial_indent="- ", subsequent_indent="  ",
                                break_on_hyphens=False) for note in notes(plan))
    return "\n".join([f"{title(plan)}. Wire it with the power off.", "",
                      *map(str.rstrip, table), "", *paragraphs])
