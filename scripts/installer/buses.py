# SPDX-License-Identifier: GPL-2.0-only
"""A board's SPI and I2C buses: which it has, their pins, and the lines that switch them on."""

import re
from dataclasses import dataclass, replace

from . import InstallError
from .board import MODULE_GPIOS
from .boot_settings import BootSettings, Load
from .request import Request

# SCLK, MOSI and MISO, then the chip selects.
SPI0, SPI1 = (11, 10, 9, 8, 7), (21, 20, 19, 18, 17, 16)
SPI2_OF_PI_5, SPI2_OF_MODULES = (3, 2, 1, 0, 24), (42, 41, 40, 43, 44, 45)
# The GPIO of SDA. That of SCL is the next.
I2C = {"i2c0": 0, "i2c1": 2}
MORE_I2C = {2711: {"i2c3": 4, "i2c4": 8, "i2c5": 12, "i2c6": 22}, 2712: {"i2c2": 4, "i2c3": 6}}
MAINLINE_SPI1 = "nhd-oled-spi1"


@dataclass(frozen=True)
class Bus:
    gpios: dict[str, int]  # by signal; empty if they are not known
    line: str = ""  # what config.txt still needs
    source: Load | None = None  # the owner's line that sets it up


def _spi_gpios(name: str, settings: BootSettings) -> tuple[int, ...]:
    if name != "spi2":
        return {"spi0": SPI0, "spi1": SPI1}.get(name, ())
    if settings.board.chip == 2712:
        return SPI2_OF_PI_5
    return SPI2_OF_MODULES if settings.board.gpios == MODULE_GPIOS else ()


def _by_signal(gpios: tuple[int, ...], selects: int) -> dict[str, int]:
    return dict(zip(["SCLK", "MOSI", "MISO", *(f"CE{n}" for n in range(selects))], gpios))


def _i2c_gpios(name: str, settings: BootSettings) -> dict[str, int]:
    data = (I2C | MORE_I2C.get(settings.board.chip or 0, {})).get(name)
    return {} if data is None else {"SDA": data, "SCL": data + 1}


def _software_path(number: int) -> str:
    """The node that i2c-gpio makes. Linux numbers the bus after it, but it gets no alias."""
    return f"/i2c@{number:x}"


def set_up_by(load: Load, settings: BootSettings) -> tuple[str, dict[str, int]] | None:
    """The bus that an overlay such as spi1-2cs or i2c3 is for, and the pins that it gives it."""
    name = load.plain_name
    if name == MAINLINE_SPI1:
        name = "spi1-" + max(["1cs", *load.parameters.keys() & {"2cs", "3cs"}])
    if match := re.fullmatch(r"(spi\d)-(\d)cs", name):
        gpios = _by_signal(_spi_gpios(match[1], settings), int(match[2]))
        if "no_miso" in load.parameters:
            gpios.pop("MISO", None)
        return match[1], {signal: load.number(f"cs{signal[2:]}_pin", gpio)
                          for signal, gpio in gpios.items()}
    if name == "i2c-gpio":
        return _software_path(load.number("bus", 0)), {"SDA": load.number("i2c_gpio_sda", 23),
                                                       "SCL": load.number("i2c_gpio_scl", 24)}
    if re.fullmatch(r"i2c\d", name):
        moved = re.findall(r"pins_(\d+)_(\d+)", " ".join(load.parameters))
        return name, (dict(zip(("SDA", "SCL"), map(int, moved[-1]))) if moved
                      else _i2c_gpios(name, settings))
    return None


def _as_configured(name: str, settings: BootSettings) -> tuple[Load, dict[str, int]] | None:
    found = [(load, bus[1]) for load in settings.loads()
             if load.line.is_certain and (bus := set_up_by(load, settings)) and bus[0] == name]
    return found[-1] if found else None


def on_software_bus(request: Request, settings: BootSettings) -> Request:
    """Leads i2c4 to the owner's i2c-gpio bus of that number, where the overlay would lead it to
    the hardware's."""
    named = re.fullmatch(r"i2c(\d)", request.i2c_bus)
    if not named or _as_configured(request.i2c_bus, settings):
        return request
    path = _software_path(int(named[1]))
    configured = _as_configured(path, settings)
    if not configured or "bus" not in configured[0].parameters:
        return request
    others = {name: value for name, value in request.parameters.items()
              if not name.startswith("i2c")}
    return replace(request, parameters=others | {"i2c-path": path})


def spi1_line(selects: int, mainline: bool) -> str:
    if mainline:
        return f"dtoverlay={MAINLINE_SPI1}" + (f",{selects}cs" if selects > 1 else "")
    return f"dtoverlay=spi1-{selects}cs"


def _spi(name: str, selects: int, settings: BootSettings, mainline: bool) -> Bus:
    board, gpios = settings.board, _spi_gpios(name, settings)
    instead = "Use spi0-0 (chip select on GPIO 8), spi0-1 (GPIO 7) or spi1-0 (GPIO 18)"
    if name == "spi2" and not board.chip:
        raise InstallError("spi2 is not on the header of a Pi 3 or 4, and can take a Pi 5's USB "
                           f"power and fan pins, but this board is unknown. {instead}")
    if not gpios:
        raise InstallError(f"{name} is not on the header of {board.name}. {instead}")
    if selects > len(gpios) - 3:
        raise InstallError(f"{name}-{selects - 1} needs the overlay {name}-{selects}cs, which "
                           f"takes the USB power and fan pins of {board.name}. {instead}")
    if name == "spi2" and mainline:
        raise InstallError(f"this kernel has no overlay for spi2. {instead}")
    if configured := _as_configured(name, settings):
        load, given = configured
        if f"CE{selects - 1}" not in given:
            raise InstallError(f"{load.line}, loads {load.name}, so there is no {name}-"
                               f"{selects - 1}. Give it {selects} chip selects, or, if that one "
                               "is the font ROM's, leave the ROM out with no_font")
        return Bus(given, source=load)
    if name == "spi0":
        return Bus(_by_signal(gpios, 2))
    line = (spi1_line(selects, mainline) if name == "spi1" else
            f"dtoverlay=spi2-{selects}cs" + ("-pi5" if board.chip == 2712 else ""))
    return Bus(_by_signal(gpios, selects), line)


def _i2c(name: str, settings: BootSettings, mainline: bool) -> Bus:
    if configured := _as_configured(name, settings):
        return Bus(configured[1], source=configured[0])
    board, gpios = settings.board, _i2c_gpios(name, settings)
    instead = f"Leave {name} out, and use i2c1 on GPIO 2 and 3"
    if name == "i2c1" or not re.fullmatch(r"i2c[02-6]", name):
        return Bus(gpios)
    if board.chip and not gpios:
        raise InstallError(f"{name} is not on the header of {board.name}. {instead}")
    if mainline and (name != "i2c0" or board.chip == 2711):
        raise InstallError(f"this kernel has no overlay for {name}. {instead}")
    if name == "i2c0":
        return Bus(gpios, "" if mainline else "dtparam=i2c_vc=on")
    return Bus(gpios, f"dtoverlay={name}")


def needed(request: Request, settings: BootSettings, mainline: bool) -> dict[str, Bus]:
    """The buses of the panel and its font ROM. One that cannot work is an error."""
    if mainline and settings.board.chip == 2712:
        raise InstallError("mainline's device tree for the Pi 5 lacks what the overlays need. Use "
                           "Raspberry Pi's kernel, or see Documentation/user/bindings.md")
    places = request.spi_places
    has_mode_3 = "panel" not in places or places["panel"][0] == "spi0" \
        or settings.board.chip == 2712
    if request.is_on("cpha") and not has_mode_3:
        raise InstallError(f"{places['panel'][0]} has no SPI mode 3 before the Pi 5: "
                           "leave cpha and cpol out")
    selects = {name: select + 1 for name, select in sorted(places.values())}
    found = {name: _spi(name, count, settings, mainline) for name, count in selects.items()}
    if request.i2c_bus:
        found[request.i2c_bus] = _i2c(request.i2c_bus, settings, mainline)
    return found
