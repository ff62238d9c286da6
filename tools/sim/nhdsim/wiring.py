# SPDX-License-Identifier: GPL-2.0-only
"""Which of the board's pins a module is on: read from a device tree, or written as an overlay."""

from dataclasses import dataclass

from . import parts
from .firmware import flat_tree

EXPANDER = 64
BCM2835_PORTS = {"spi@7e215080": 1, "spi@7e2150c0": 2, "i2c@7e804000": 1, "i2c@7e805000": 2}
HEADER_DATA_PINS = (5, 6, 12, 13, 16, 19, 20, 21)


@dataclass(frozen=True)
class Wiring:
    """Pins from EXPANDER up are on the GPIO expander. `write` is module pin 5, `enable` pin 6."""

    part: parts.Part
    bus: str = "spi"
    port: int = 0
    unit: int = 0
    dc: int | None = None
    reset: int | None = None
    supply: int | None = None
    cs: int | None = None
    write: int | None = None
    enable: int | None = None
    data: tuple[int, ...] = ()
    node: str = ""

    @property
    def is_parallel(self) -> bool:
        return self.bus[:4] in parts.PARALLEL

    @property
    def controller(self) -> str:
        return f"{'i2c' if self.bus == 'i2c' else 'spi'}{self.port}"

    @property
    def device(self) -> str:
        """The kernel's name for it."""
        if self.is_parallel:
            return self.node or f"oled-dc{self.dc}"
        return f"{self.port}-{self.unit:04x}" if self.bus == "i2c" else \
            f"spi{self.port}.{self.unit}"

    @property
    def subsystem(self) -> str:
        return "platform" if self.is_parallel else self.controller[:3]


def usual(part: parts.Part, bus: str = "spi", **changes: object) -> Wiring:
    """The overlays' default wiring, with any changes."""
    pins: dict[str, object] = {} if part == parts.FONT_ROM else {"reset": 25}
    if bus == "i2c":
        pins.update(port=1, unit=0x3C)
    elif bus[:4] in parts.PARALLEL:
        pins.update(dc=24, write=22, enable=23, cs=27,
                    data=HEADER_DATA_PINS[4 if bus.endswith("4bit") else 0:])
    elif part == parts.FONT_ROM:
        pins.update(unit=1)
    elif bus == "spi" and part.chip != "us2066":
        pins.update(dc=24)
    return Wiring(part, bus, **{**pins, **changes})  # type: ignore[arg-type]


def _gpios(name: str, pins: tuple[int | None, ...], active_low: bool = False) -> str:
    cells = [f"<&{'expander' if pin >= EXPANDER else 'gpio'} {pin % EXPANDER} {int(active_low)}>"
             for pin in pins if pin is not None]
    return f"{name}-gpios = {', '.join(cells)};" if cells else ""


def node_source(wiring: Wiring, properties: str = "", compatible: str = "") -> str:
    """The least that a node needs, and then `properties`."""
    is_8080 = wiring.bus.startswith("8080")
    body = f'compatible = "{compatible or "newhaven," + wiring.part.name}";' + "".join([
        _gpios("dc", (wiring.dc,)), _gpios("data", wiring.data),
        _gpios("reset", (wiring.reset,), True), _gpios("cs", (wiring.cs,), True),
        _gpios("wr" if is_8080 else "rw", (wiring.write,), is_8080),
        _gpios("rd" if is_8080 else "enable", (wiring.enable,), is_8080), properties])
    source = ""
    if wiring.supply is not None:
        name = f"supply{wiring.supply}"
        source += (f'&{{/}} {{ {name}: {name} {{ compatible = "regulator-fixed"; '
                   f'regulator-name = "{name}"; enable-active-high; '
                   f'gpio = <&gpio {wiring.supply} 0>; }}; }};')
        body += f"vdd-supply = <&{name}>;"
    if wiring.is_parallel:
        return f"{source} &{{/}} {{ {wiring.device} {{ {body} }}; }};"
    return (f"{source} &{wiring.controller} {{ "
            f"module@{wiring.unit:x} {{ reg = <{wiring.unit}>; {body} }}; }};")


def overlay_source(wiring: Wiring, properties: str = "") -> str:
    return "/dts-v1/; /plugin/;" + node_source(wiring, properties)


def _port(controller: flat_tree.Node) -> int:
    return BCM2835_PORTS.get(controller.name, sum(controller.cells("port")))


def _read_node(part: parts.Part, parent: flat_tree.Node, node: flat_tree.Node,
               first_pins: dict[int, int]) -> Wiring:
    def pins(name: str) -> tuple[int, ...]:
        cells = node.cells(f"{name}-gpios")
        return tuple(first_pins[chip] + line for chip, line in zip(cells[::3], cells[1::3]))

    def pin(*names: str) -> int | None:
        return next((found for name in names for found in pins(name)), None)

    controller = "".join(parent.strings("compatible")[:1])
    if controller.endswith("i2c"):
        bus = "i2c"
    elif controller.endswith("spi"):
        bus = "3wire" if "3wire" in part.buses and not pins("dc") else "spi"
    else:
        bus = ("8080" if pins("wr") else "6800") + ("-4bit" if len(pins("data")) == 4 else "")
    return Wiring(part, bus, _port(parent), sum(node.cells("reg")), dc=pin("dc"),
                  reset=pin("reset"), cs=pin("cs"), write=pin("wr", "rw"),
                  enable=pin("rd", "enable"), data=pins("data"), node=node.name)


def in_tree(blob: bytes) -> list[Wiring]:
    """Wires up each module just as its node says."""
    nodes = [node for _, node in flat_tree.parse(blob).walk()]
    first_pins = {node.cells("phandle")[0]: EXPANDER * _port(node) for node in nodes
                  if node.strings("compatible") in (["nhd-sim,gpio"], ["brcm,bcm2835-gpio"])}
    return [_read_node(part, parent, node, first_pins)
            for parent in nodes for node in parent.children
            for part in (*parts.PANELS, parts.FONT_ROM)
            if node.strings("compatible")[:1] == [f"newhaven,{part.name}"]
            and node.strings("status") in ([], ["okay"])]
