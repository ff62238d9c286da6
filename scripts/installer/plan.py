# SPDX-License-Identifier: GPL-2.0-only
"""Fits a panel to this board: refuses what cannot work, and warns of what may not."""

import re

from . import InstallError, buses, held_pins, overlay_files, wiring
from .boot_settings import BootSettings
from .config_txt import overlay_lines
from .request import Request

# Those that are least often wanted for anything else come first.
SPARE_GPIOS = (17, 27, 22, 23, 24, 25, 26, 16, 5, 6, 12, 13, 4, 20, 21, 19, 18, 14, 15,
               7, 8, 9, 10, 11, 2, 3)
OTHER_DISPLAYS = re.compile(r"nhd-\d|ssd13|sh1106|fbtft|mipi-dbi-spi|hd44780")
# Before the Pi 5, data is held for a sixteenth of a clock period, and the chips need 300 ns.
FASTEST_I2C_HZ = 208_000


class Plan:
    def __init__(self, request: Request, settings: BootSettings) -> None:
        self.request, self._settings = request, settings
        self._buses = buses.needed(request, settings, overlay_files.boots_mainline(settings))
        self.wires = wiring.wires(request, {name: bus.gpios for name, bus in self._buses.items()})
        self._on_gpios = [(wire.to, wire) for wire in self.wires if isinstance(wire.to, int)]
        self._held = {gpio: holder for gpio, holder in held_pins.find(settings).items()
                      if holder.what not in self._buses and not request.is_loaded_by(
                          re.split("[,:]", holder.line.value)[0])}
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

    def _cure(self, wire: wiring.Wire) -> str:
        if not wire.parameter:
            return "Use another bus or chip select"
        if not self._free:
            return f"No GPIO is free for {wire.parameter}: use a bus with fewer wires"
        return f"GPIO {self._free[0]} is free: use {wire.parameter}={self._free.pop(0)}"

    def _refuse_bad_pins(self) -> None:
        board, faults = self._settings.board, []
        users: dict[int, wiring.Wire] = {}
        # Of two wires on one pin, blame the one that can move, or that the user moved.
        for gpio, wire in sorted(self._on_gpios, key=lambda pair: (
                bool(pair[1].parameter), pair[1].parameter in self.request.parameters)):
            other = users.setdefault(gpio, wire)
            if gpio not in board.gpios:
                fault = f"GPIO {gpio}, for {wire.signal}, is not on the header of {board.name}"
                if wire.parameter in self.request.parameters and gpio in wiring.HEADER:
                    fault += (f" (parameters take GPIO numbers, and header pin {gpio} is GPIO "
                              f"{wiring.HEADER.index(gpio)})")
            elif wire.parameter and gpio in self._bus_of:
                fault = f"{wire.signal} cannot be on GPIO {gpio}, which {self._bus_of[gpio]} holds"
            elif other is not wire and not (wire.role and wire.role == other.role):
                fault = f"{other.signal} and {wire.signal} would both be on GPIO {gpio}"
            else:
                continue
            faults.append(f"{fault}. {self._cure(wire)}")
        if faults:
            raise InstallError("\n  ".join(faults))

    def warnings(self) -> list[str]:
        """What may still keep the panel dark, or stop something else from working."""
        found = [f"{load.line}, also loads {load.name}. Delete it if it uses the same pins."
                 for load in self._settings.loads() if OTHER_DISPLAYS.match(load.name)
                 and not (self.request.is_loaded_by(load.name) and load.line.is_certain)]
        wires = dict(self._on_gpios)
        for gpio in sorted(self._held.keys() & {*wires, *self._bus_of}):
            holder, wire = self._held[gpio], wires.get(gpio)
            user = wire.signal if wire and wire.parameter else self._bus_of[gpio]
            cure = self._cure(wire) if wire and wire.parameter else "Use another bus"
            found.append(f"{user} needs GPIO {gpio}, but {holder.line}, gives it to {holder.what}. "
                         f"{cure}, or delete that line.")
        return found + self._i2c_warnings()

    def _i2c_warnings(self) -> list[str]:
        given = self._settings.parameter("i2c_arm_baudrate", "i2c_baudrate", "i2c1_baudrate")
        if (self.request.i2c_bus != "i2c1" or self._settings.board.chip == 2712 or not given
                or not given[1].isdecimal() or int(given[1]) <= FASTEST_I2C_HZ):
            return []
        return [f"{given[0]}, runs I2C at {given[1]} Hz, where the Pi holds data for less than "
                "the 300 ns that the panel needs. 200000 is safe."]
