# SPDX-License-Identifier: GPL-2.0-only
"""The Raspberry Pi's boot partition: where config.txt is, and what to put in it."""

import re
from pathlib import Path

from . import InstallError, wiring
from .config_txt import ConfigTxt, overlay_lines
from .request import Request
from .transaction import Transaction, run

# Debian writes config.txt afresh at each kernel upgrade, and appends this file to it.
DEBIAN_ADDITIONS = Path("/etc/default/raspi-firmware-custom")
LIVE_LABELS = Path("/sys/firmware/devicetree/base/__symbols__")
OTHER_DISPLAYS = re.compile(r"nhd-|ssd13|sh1106|fbtft|mipi-dbi-spi|hd44780")


def find_config() -> Path | None:
    if Path("/boot/firmware/config.txt").exists():
        return Path("/boot/firmware/config.txt")
    if Path("/boot/config.txt").exists():
        # Where there is a /boot/firmware, this is only a notice that points there.
        if Path("/boot/firmware").is_dir() and not Path("/boot/overlays").is_dir():
            raise InstallError("/boot/firmware has no config.txt: mount the boot partition")
        return Path("/boot/config.txt")
    return None


def _files(config: Path) -> list[Path]:
    is_generated = DEBIAN_ADDITIONS.name.encode() in config.read_bytes()
    return [DEBIAN_ADDITIONS, config] if is_generated else [config]


def read(path: Path) -> ConfigTxt:
    return ConfigTxt(path.read_bytes() if path.exists() else b"", str(path))


def _backup(path: Path) -> Path:
    return path.with_name(path.name + ".nhd-oled-backup")


def settings_for(config: Path, request: Request) -> list[str] | None:
    """What our block should say, or None if the file already loads this panel."""
    text = read(config)
    loaded = {name: line for line, name, section in text.other_overlays() if section == "[all]"}
    if request.overlay in loaded:
        if request.parameters:
            raise InstallError(f"{config}, line {loaded[request.overlay]}, already loads "
                               f"{request.overlay}: put the parameters there, or delete that line")
        return None
    own = [setting.partition(",")[0] for setting in text.own_settings()]
    if f"dtoverlay={request.overlay}" in own and not request.parameters:
        return None
    selects = {bus: select + 1 for bus, select in sorted(wiring.spi_places(request).values())}
    buses = [f"dtoverlay={bus}-{count}cs" for bus, count in selects.items()
             if bus != "spi0" and not any(name.startswith(f"{bus}-") for name in loaded)]
    return buses + overlay_lines(request.overlay, request.words)


def add_panel(transaction: Transaction, config: Path, settings: list[str]) -> None:
    for path in _files(config):
        text = read(path)
        if text.own_settings() == settings:
            continue
        if path.exists() and not text.has_block:
            transaction.write(_backup(path), path.read_bytes())
            print(f"Copied {path} to {_backup(path)}")
        transaction.write(path.resolve(), text.with_block(settings))
        print(f"Changed {path}:", *(f"- {line}" for line in text.own_settings()),
              *(f"+ {line}" for line in settings), sep="\n  ")


def remove_panel(transaction: Transaction, config: Path) -> None:
    for path in _files(config):
        text, backup = read(path), _backup(path)
        if not text.has_block:
            continue
        content = text.without_block()
        original = backup.read_bytes() if backup.exists() else None
        if original is not None and content in (original, original + text.newline.encode()):
            content = original
            transaction.remove(backup)
        elif original is not None:
            print(f"{path} has other changes since the install, so {backup} is kept.")
        if path == DEBIAN_ADDITIONS and original is None and not content:
            transaction.remove(path)
        else:
            transaction.write(path.resolve(), content)
        print(f"Changed {path}:", *(f"- {line}" for line in text.own_settings()), sep="\n  ")


def warnings(config: Path, request: Request) -> list[str]:
    """What may still keep the panel dark."""
    text = read(config)
    found = [f"{config}, line {line}, also loads {name}. Delete it if it uses the same pins."
             for line, name, section in text.other_overlays()
             if OTHER_DISPLAYS.match(name) and (name, section) != (request.overlay, "[all]")]
    overlay = config.with_name("overlays") / f"{request.overlay}.dtbo"
    if any(re.match(r"\s*(os|overlay)_prefix=\S", line) for line in text.lines):
        found.append(f"{config} moves the overlays' directory. Copy {overlay} there.")
    if LIVE_LABELS.parent.is_dir():
        missing = [label for label in run("fdtget", "-p", overlay, "/__fixups__").split()
                   if not (LIVE_LABELS / label).exists()]
        if missing:
            found.append(f"this kernel's device tree lacks the labels {', '.join(missing)}, so "
                         "the overlay will not apply. See Documentation/bindings.md.")
    return found
