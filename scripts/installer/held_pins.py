# SPDX-License-Identifier: GPL-2.0-only
"""The GPIOs and chip selects that config.txt already gives to something else."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TypeVar

from . import buses, dtbo, overlay_files, request, wiring
from .boot_settings import ON, BootSettings, Load, Setting

# A GPIO, or a bus with a chip select or an address.
Held = int | tuple[str, int]
Row = TypeVar("Row")

I2S, UART = (18, 19, 20, 21), (14, 15)
# By dtparam: what it switches on, and that thing's pins.
INTERFACES = {
    ("spi",): ("spi0", buses.SPI0),
    ("i2c", "i2c_arm", "i2c1"): ("i2c1", (2, 3)),
    ("i2c_vc", "i2c0"): ("i2c0", (0, 1)),
    ("i2s",): ("I2S sound", I2S),
    ("uart0", "uart0_console", "uart1"): ("the UART", UART),
}
# An overlay's own file says what it takes. The tables below are for one that is not at hand.
# By a pattern for the overlay's name: the parameters that move its pins, and their defaults.
MOVABLE = {
    "w1-gpio": {"gpiopin": 4},
    "w1-gpio-pullup": {"gpiopin": 4, "extpullup": 5},
    "uart[01]": {"txd0_pin": 14, "rxd0_pin": 15},
    "gpio-ir|gpio-ir-tx|pwm-ir-tx": {"gpio_pin": 18},
    "gpio-shutdown": {"gpio_pin": 3},
    "gpio-key": {"gpio": 3},
    "gpio-fan": {"gpiopin": 12},
    "gpio-poweroff": {"gpiopin": 26},
    "pps-gpio": {"gpiopin": 18},
    "pwm": {"pin": 18},
    "pwm-2chan": {"pin": 18, "pin2": 19},
    "i2c-rtc-gpio": {"i2c_gpio_sda": 23, "i2c_gpio_scl": 24},
    "mcp2515(-can.)?|mcp251xfd": {"interrupt": 25},
    "enc28j60|w5500": {"int_pin": 25},
}
# Their chip select on spi0, unless a parameter moves it.
SPI_DEVICES = {"mcp2515(-can0)?|mcp251xfd|enc28j60|w5500|fbtft|mipi-dbi-spi|ssd13..-spi": 0,
               "mcp2515-can1|ads7846": 1}
PIN_PARAMETER = re.compile(r"(.*_)?(gpio|pin|gpiopin)\d?|pin_\w+|.*-gpio|interrupt|penirq")
SOUND_CARDS = re.compile("hifiberry|iqaudio|allo-|justboom|audioinjector|googlevoicehat|max98357"
                         "|i2s-|rpi-(dac|digiamp|codec)|wm8960|i-sabre|pisound|adau")


@dataclass(frozen=True)
class Holder:
    what: str  # a bus that we may share has its own name here
    line: Setting


def _uart_gpios(load: Load, settings: BootSettings) -> Iterable[int] | None:
    """The Pi 5's uart1 to uart4 have the pins of the Pi 4's uart2 to uart5."""
    if load.plain_name in ("disable-bt", "miniuart-bt"):
        return UART
    match = re.fullmatch(r"uart([1-5])(-pi5)?", load.name)
    first = 4 * (int(match[1]) - (1 if match[2] or settings.board.chip == 2712 else 2)) \
        if match else -1
    return range(first, first + (4 if "ctsrts" in load.parameters else 2)) if first >= 0 else None


def _for_name(table: dict[str, Row], name: str) -> list[Row]:
    return [row for pattern, row in table.items() if re.fullmatch(pattern, name)]


def _by_name(load: Load) -> dtbo.Needs:
    name = load.plain_name
    given = {parameter: -1 for parameter in load.parameters if PIN_PARAMETER.fullmatch(parameter)}
    for defaults in _for_name(MOVABLE, name):
        given |= defaults
    gpios = {load.number(parameter, default) for parameter, default in given.items()}
    selects = {(match[1], int(match[2])) for parameter in load.parameters
               if (match := re.fullmatch(r"(spi\d)-(\d)(-present)?", parameter))}
    selects = selects or {("spi0", load.number("cs", usual))
                          for usual in _for_name(SPI_DEVICES, name)}
    return dtbo.Needs(gpios, selects, bool(SOUND_CARDS.match(name)))


def _by_overlay(load: Load, settings: BootSettings) -> tuple[str, Iterable[Held]]:
    if bus := buses.set_up_by(load, settings):
        return bus[0], bus[1].values()
    if panel := request.from_config(load):
        gpios = [wire.to for wire in wiring.wires(panel, {}) if isinstance(wire.to, int)]
        return "another panel", [*gpios, *panel.addresses.values()]
    if uart := _uart_gpios(load, settings):
        return "a UART", uart
    try:
        needs = dtbo.read(overlay_files.loaded_file(settings, load.name)).needs(load.parameters)
    except (OSError, ValueError):
        needs = _by_name(load)
    if needs.uses_i2s:
        return f"the I2S sound card {load.name}", [*needs.gpios, *needs.selects, *I2S]
    what = f"1-Wire ({load.name})" if load.name.startswith("w1-") else load.name
    return what, [*needs.gpios, *needs.selects]


def _by_directive(settings: BootSettings) -> Iterator[tuple[Holder, Iterable[Held]]]:
    for line in [line for line in settings.lines if line.key == "enable_uart"][-1:]:
        if line.value == "1":
            yield Holder("the UART", line), UART
    for line in settings.lines:
        if line.key == "gpio":
            for first, last in re.findall(r"(\d\d?)(?:-(\d\d?))?", line.value.partition("=")[0]):
                yield Holder("a gpio= setting", line), range(int(first), int(last or first) + 1)


def find(settings: BootSettings, loads: list[Load]) -> dict[Held, Holder]:
    """What the settings hold, with these of their overlays."""
    found = list(_by_directive(settings))
    for load in loads:
        what, held = _by_overlay(load, settings)
        found.append((Holder(what, load.line), held))
        if any(isinstance(place, tuple) and place[0] == "spi0" for place in held):
            found.insert(0, (Holder("spi0", load.line), buses.SPI0[:3]))
    # An overlay such as spi0-1cs has the last word on its bus's pins.
    described = {bus[0] for load in loads if (bus := buses.set_up_by(load, settings))}
    for names, (what, usual) in INTERFACES.items():
        if (given := settings.parameter(*names)) and given[1] in ON and what not in described:
            found.insert(0, (Holder(what, given[0]), usual))
    return {place: holder for holder, held in found for place in held}
