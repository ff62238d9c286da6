# SPDX-License-Identifier: GPL-2.0-only
"""Fits a panel to this board: refuses what cannot work, and warns of what may not."""

import re

from . import InstallError, buses, held_pins, overlay_files, wiring
from .boot_settings import BootSettings, Load
from .config_txt import overlay_lines
from .headers import PI, in_words
from .request import Request

# Those that are least often wanted for anything else come first.
SPARE_GPIOS = (17, 27, 22, 23, 24, 25, 26, 16, 5, 6, 12, 13, 4, 20, 21, 19, 18, 14, 15,
               7, 8, 9, 10, 11, 2, 3)
OTHER_DISPLAYS = re.compile(r"ssd13|sh1106|fbtft|mipi-dbi-spi|hd44780")
# Before the Pi 5, data is held for a sixteenth of a clock period, and the chips need 300 ns.
FASTEST_I2C_HZ = 208_000


def _cure(wire: wiring.Wire, free: list[int]) -> str:
    """Takes the GPIO that it names off the list."""
    if not wire.parameter:
        return "Use another bus or chip select"
    if not free:
        return f"No GPIO is free for {wire.parameter}: use a bus with fewer wires"
    return f"{in_words(free[0])} is free: use {wire.parameter}={free.pop(0)}"


class Plan:
    """For a panel that is asked for, or for one that a line of config.txt already loads."""

    def __init__(self, request: Request, settings: BootSettings, load: Load | None = None) -> None:
        self.request = request if load else buses.on_software_bus(request, settings)
        self.board, self._settings, self._load = settings.board, settings, load
        self._buses = buses.needed(self.request, settings, overlay_files.boots_mainline(settings))
        self.wires = wiring.wires(self.request,
                                  {name: bus.gpios for name, bus in self._buses.items()})
        self._on_gpios = [(wire.to, wire) for wire in self.wires if isinstance(wire.to, int)]
        # A new panel replaces our block. A like panel under a filter may be this one, elsewhere.
        others = [other for other in (settings.every_load() if load else settings.loads())
                  if not request.is_loaded_by(other)
                  or (load and other != load and other.line.is_certain)]
        self._held = {place: holder for place, holder in held_pins.find(settings, others).items()
                      if holder.what not in self._buses}
        self._bus_of = {gpio: name for name, bus in self._buses.items()
                        for gpio in bus.gpios.values()}
        taken = {*self._held, *self._bus_of, *(gpio for gpio, _ in self._on_gpios)}
        self._free = [gpio for gpio in SPARE_GPIOS
                      if gpio in settings.board.gpios and gpio not in taken]
        self._refuse_bad_pins()

    @property
    def lines(self) -> list[str]:
        """What our block of config.txt should say."""
        return [*(bus.line for bus in self._buses.values() if bus.line),
                *overlay_lines(self.request.overlay.name, self.request.words)]

    def _refuse_bad_pins(self) -> None:
        board, faults = self.board, []
        users: dict[int, wiring.Wire] = {}
        # Of two wires on one pin, blame the one that can move, or that the user moved.
        for gpio, wire in sorted(self._on_gpios, key=lambda pair: (
                bool(pair[1].parameter), pair[1].parameter in self.request.parameters)):
            other = users.setdefault(gpio, wire)
            if gpio not in board.gpios:
                fault = f"GPIO {gpio}, for {wire.signal}, is not on the header of {board.name}"
                meant = dict(enumerate(PI, 1)).get(gpio)
                if wire.parameter in self.request.parameters and isinstance(meant, int):
                    fault += f". Parameters take GPIO numbers, as in {in_words(meant)}"
            elif wire.parameter and gpio in self._bus_of:
                fault = (f"{wire.signal} cannot be on {in_words(gpio)}, which "
                         f"{self._bus_of[gpio]} holds")
            elif other is not wire and not (wire.role and wire.role == other.role):
                fault = f"{other.signal} and {wire.signal} would both be on {in_words(gpio)}"
            else:
                continue
            faults.append(f"{fault}. {_cure(wire, self._free)}")
        if faults:
            raise InstallError("\n  ".join(faults))

    def warnings(self) -> list[str]:
        """What may still keep the panel dark, or stop something else from working."""
        found = [f"{load.line}, also loads {load.name}. Delete it if it uses the same pins."
                 for load in self._settings.loads() if OTHER_DISPLAYS.match(load.name) or (
                     not self._load and self.request.is_loaded_by(load)
                     and not load.line.is_certain)]
        wires, free = dict(self._on_gpios), list(self._free)
        for gpio in sorted({*wires, *self._bus_of}.intersection(self._held)):
            holder, wire = self._held[gpio], wires.get(gpio)
            user = self._bus_of.get(gpio) or wires[gpio].signal
            cure = _cure(wire, free) if wire and wire.parameter else \
                "Use another bus" if gpio in self._bus_of else "Move that"
            found.append(f"{user} needs {in_words(gpio)}, but {holder.line}, gives it to "
                         f"{holder.what}. {cure}, or delete that line.")
        return found + self._address_warnings() + self._bus_warnings() + self._i2c_warnings()

    def _other_address(self, bus: str, number: int) -> str:
        if self.request.i2c_bus:
            return f"Use addr={number ^ 1:#x}, and set the module to that address"
        for place in (("spi0", 0), ("spi0", 1), ("spi1", 0), ("spi1", 1)):
            if place not in self._held:
                return "Use another chip select, with {}-{}".format(*place)
        return "Use another chip select"

    def _address_warnings(self) -> list[str]:
        found = []
        for user, (bus, number) in self.request.addresses.items():
            if holder := self._held.get((bus, number)):
                place = f"chip select {number}" if bus.startswith("spi") else f"address {number:#x}"
                cure = self._other_address(bus, number) if user == "panel" else \
                    "Leave the ROM out with no_font, or give it another chip select"
                found.append(f"the {'font ROM' if user == 'font' else user} needs {place} of {bus}"
                             f", but {holder.line}, gives it to {holder.what}. {cure}.")
        return found

    def _bus_warnings(self) -> list[str]:
        """The firmware goes down the file once, so a software bus must come before its panel."""
        lines, found = self._settings.lines, []
        own = [self._load.line] if self._load else [line for line in lines if line.is_ours]
        for name, bus in self._buses.items():
            if name.startswith("/") and bus.source and own \
                    and lines.index(bus.source.line) > lines.index(own[0]):
                found.append(f"{bus.source.line}, makes the panel's bus too late. Move it above "
                             "the panel's line, and above the nhd-oled block.")
        if (software := buses.on_software_bus(self.request, self._settings)) != self.request:
            found.append(f"the panel is on the hardware's {self.request.i2c_bus}, not on the "
                         f"software bus of that number. For that, use i2c-path={software.i2c_bus}.")
        return found

    def _i2c_warnings(self) -> list[str]:
        given = self._settings.parameter("i2c_arm_baudrate", "i2c_baudrate", "i2c1_baudrate")
        if (self.request.i2c_bus != "i2c1" or self.board.chip == 2712 or not given
                or not given[1].isdecimal() or int(given[1]) <= FASTEST_I2C_HZ):
            return []
        return [f"{given[0]}, runs I2C at {given[1]} Hz, where the Pi holds data for less than "
                "the 300 ns that the panel needs. 200000 is safe."]
