# SPDX-License-Identifier: GPL-2.0-only
"""The GPIOs that config.txt already gives to something else."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from . import buses, overlay_files, request, wiring
from .boot_settings import ON, BootSettings, Load, Setting

I2S, UART = (18, 19, 20, 21), (14, 15)
# By dtparam: what it switches on, and that thing's pins.
INTERFACES = {
    ("spi",): ("spi0", buses.SPI0),
    ("i2c", "i2c_arm", "i2c1"): ("i2c1", (2, 3)),
    ("i2c_vc", "i2c0"): ("i2c0", (0, 1)),
    ("i2s",): ("I2S sound", I2S),
    ("uart0", "uart0_console", "uart1"): ("the UART", UART),
}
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
    "i2c-gpio|i2c-rtc-gpio": {"i2c_gpio_sda": 23, "i2c_gpio_scl": 24},
}
FIXED = {"disable-bt|miniuart-bt": UART, "dpi18|vga666": range(22), "dpi24": range(28)}
PIN_PARAMETER = re.compile(r"(.*_)?(gpio|pin|gpiopin)\d?|pin_\w+|.*-gpio")
# For a sound card whose overlay cannot be read.
SOUND_CARDS = re.compile("hifiberry|iqaudio|allo-|justboom|audioinjector|googlevoicehat|max98357"
                         "|i2s-|rpi-(dac|digiamp|codec)|wm8960|i-sabre|pisound|adau")


@dataclass(frozen=True)
class Holder:
    what: str  # a bus that we may share has its own name here
    line: Setting


def _uses_i2s(load: Load, settings: BootSettings) -> bool:
    files = (settings.path(f"{prefix}{load.name}.dtbo")
             for prefix in overlay_files.prefixes(settings))
    return bool(SOUND_CARDS.match(load.name)) or any(
        re.search(rb"\0i2s(_clk_\w+)?\0", path.read_bytes())
        for path in files if path and path.is_file())


def _further_uart(load: Load, settings: BootSettings) -> Iterable[int] | None:
    """The Pi 5's uart1 to uart4 have the pins of the Pi 4's uart2 to uart5."""
    match = re.fullmatch(r"uart([1-5])(-pi5)?", load.name)
    first = 4 * (int(match[1]) - (1 if match[2] or settings.board.chip == 2712 else 2)) \
        if match else -1
    return range(first, first + (4 if "ctsrts" in load.parameters else 2)) if first >= 0 else None


def _by_overlay(load: Load, settings: BootSettings) -> tuple[str, Iterable[int]]:
    name = load.name.removesuffix("-pi5")
    if bus := buses.set_up_by(load, settings):
        return bus[0], bus[1].values()
    if panel := request.from_config(load.name, load.parameters):
        return "another panel", [wire.to for wire in wiring.wires(panel, {})
                                 if isinstance(wire.to, int)]
    if uart := _further_uart(load, settings):
        return "a UART", uart
    given = {parameter: -1 for parameter in load.parameters if PIN_PARAMETER.fullmatch(parameter)}
    for pattern, defaults in MOVABLE.items():
        given |= defaults if re.fullmatch(pattern, name) else {}
    gpios = [load.number(parameter, default) for parameter, default in given.items()]
    gpios += [gpio for pattern, fixed in FIXED.items() if re.fullmatch(pattern, name)
              for gpio in fixed]
    if _uses_i2s(load, settings):
        return f"the I2S sound card {name}", [*gpios, *I2S]
    return f"1-Wire ({name})" if name.startswith("w1-") else name, gpios


def _by_directive(settings: BootSettings) -> Iterator[tuple[Holder, Iterable[int]]]:
    for line in [line for line in settings.lines if line.key == "enable_uart"][-1:]:
        if line.value == "1":
            yield Holder("the UART", line), UART
    for line in settings.lines:
        if line.key == "gpio":
            for first, last in re.findall(r"(\d\d?)(?:-(\d\d?))?", line.value.partition("=")[0]):
                yield Holder("a gpio= setting", line), range(int(first), int(last or first) + 1)


def find(settings: BootSettings) -> dict[int, Holder]:
    found = list(_by_directive(settings))
    for load in settings.loads():
        what, gpios = _by_overlay(load, settings)
        found.append((Holder(what, load.line), gpios))
    # An overlay such as spi0-1cs has the last word on its bus's pins.
    described = {holder.what for holder, _ in found}
    for names, (what, usual) in INTERFACES.items():
        if (given := settings.parameter(*names)) and given[1] in ON and what not in described:
            found.insert(0, (Holder(what, given[0]), usual))
    return {gpio: holder for holder, gpios in found for gpio in gpios}
