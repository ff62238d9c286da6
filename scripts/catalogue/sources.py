# SPDX-License-Identifier: GPL-2.0-only
"""Puts each overlay together from the pieces in dt-bindings/overlays/include, and compiles it."""

import functools
import re
import shutil
import subprocess
from pathlib import Path

from . import TOP, Overlay, overlays

DIRECTORY = TOP / "dt-bindings/overlays"
TREES = ("raspberrypi", "mainline")


def _pieces(overlay: Overlay) -> list[str]:
    if overlay.is_on_spi:
        pieces = ["bus-spi-dc" if overlay.has_dc_pin else "bus-spi"]
        pieces += ["spi-mode"] if overlay.part.is_graphic else []
    elif overlay.bus == "i2c":
        pieces = ["bus-i2c"]
    else:
        pieces = [f"bus-{overlay.bus[:4]}", "data-4bit" if "4bit" in overlay.bus else "data-8bit"]
    pieces.append(overlay.part.chip.kind)
    if any(part.has_spare_frame for part in overlay.sharers or [overlay.part]):
        pieces.append("tear-free")
    if overlay.part.has_font_rom:
        pieces.append("font-rom-default" if overlay.is_on_spi else "font-rom-optional")
    return pieces


def _text_of(piece: str) -> str:
    text = (DIRECTORY / "include" / f"{piece}.dtsi").read_text().partition("\n")[2]
    return re.sub(r'/include/ "(.*)\.dtsi"\n', lambda match: _text_of(match[1]), text)


def _flags(overlay: Overlay) -> str:
    flags = "".join(f'\t\t{part.flag} = <&panel>, "compatible=newhaven,{part.number}";\n'
                    for part in overlay.sharers)
    return f"\n/ {{\n\t__overrides__ {{\n{flags}\t}};\n}};\n" if flags else ""


def source(overlay: Overlay, tree: str = TREES[0]) -> str:
    body = "\n".join(map(_text_of, _pieces(overlay)))
    if tree == "mainline" and "&spi0" in body:
        ending = _text_of("mainline-panel" if overlay.is_on_spi else "mainline")
        body = f"{body.replace('&spi0', '&spi')}\n{ending}"
    clock = f"\tspi-max-frequency = <{overlay.part.chip.top_clock_hz}>;\n"
    return ("// SPDX-License-Identifier: GPL-2.0-only\n/dts-v1/;\n/plugin/;\n\n"
            f'{body}\n&panel {{\n\tcompatible = "newhaven,{overlay.part.number}";\n'
            f"{clock if overlay.is_on_spi else ''}}};\n{_flags(overlay)}")


@functools.cache
def parameters(overlay: Overlay) -> dict[str, str]:
    """The declarations that suit its part. It needs no dtc, which may not be installed yet."""
    blocks = re.findall(r"__overrides__ \{(.*?)\n\t\};", source(overlay), re.S)
    others = {part.flag for part in overlay.sharers} - {overlay.part.flag}
    others |= set() if overlay.part.has_spare_frame else {"tear_free"}
    return {name: declaration for name, declaration in re.findall(
        r"^\t\t([\w-]+) = (<[^;]*)", "".join(blocks), re.M) if name not in others}


def _compile(text: str, output: Path) -> None:
    subprocess.run(["dtc", "-@", "-Wno-unit_address_vs_reg", "-O", "dtb", "-o", output],
                   input=text, text=True, check=True)


def write_compiled(directory: Path) -> None:
    """Fills a folder for each kind of tree with all that a boot partition needs."""
    for tree in TREES:
        folder = directory / tree
        folder.mkdir(parents=True, exist_ok=True)
        for overlay in overlays():
            compiled = folder / f"{overlay.name}.dtbo"
            _compile(source(overlay, tree), compiled)
            if overlay.dotted_name != overlay.name:
                # The firmware looks for the first, and the dtoverlay command for the second.
                for name in (overlay.dotted_name, f"{overlay.dotted_name}.dtbo"):
                    shutil.copyfile(compiled, folder / name)
    _compile((DIRECTORY / "nhd-oled-spi1.dts").read_text(),
             directory / "mainline/nhd-oled-spi1.dtbo")


def write_sources(directory: Path) -> None:
    """Names them as Raspberry Pi's kernel tree does."""
    directory.mkdir(parents=True, exist_ok=True)
    for overlay in overlays():
        (directory / f"{overlay.name}-overlay.dts").write_text(source(overlay))
