# SPDX-License-Identifier: GPL-2.0-only
"""Our block on the Raspberry Pi's boot partition: which file has it, and what it says."""

import re
from collections.abc import Sequence
from pathlib import Path

import catalogue

from . import InstallError, buses, overlay_files
from .boot_settings import BootSettings, Load
from .config_txt import ConfigTxt
from .request import Request
from .transaction import Transaction

# Debian writes config.txt afresh at each kernel upgrade, and appends this file to it.
DEBIAN_ADDITIONS = Path("/etc/default/raspi-firmware-custom")
DEBIAN_REMARK = f"# nhd-oled: make any change in {DEBIAN_ADDITIONS} too, or it will be lost"
# Volumio and older Ubuntu replace config.txt, and keep the file of this name that it includes.
OWNERS_FILES = ("userconfig.txt", "usercfg.txt")


def homes(settings: BootSettings) -> list[Path]:
    """The files that should have our block. A second one is made afresh from the first."""
    config = settings.config
    for line in settings.lines:
        if line.key == "include" and line.value in OWNERS_FILES and line.is_certain:
            return [config.with_name(line.value)]
    is_generated = DEBIAN_ADDITIONS.name.encode() in config.read_bytes()
    additions = settings.root / DEBIAN_ADDITIONS.relative_to("/")
    return [additions, config] if is_generated else [config]


def _files(settings: BootSettings) -> list[Path]:
    """Those that may have it."""
    found = [*homes(settings), settings.config, *(line.path for line in settings.lines
                                                  if line.is_ours)]
    return list(dict.fromkeys(found))


def _read(path: Path) -> ConfigTxt:
    return ConfigTxt(path.read_bytes() if path.exists() else b"", str(path))


def check_editable(settings: BootSettings) -> None:
    for path in _files(settings):
        _read(path)


def passing_change(settings: BootSettings) -> str:
    """What to say if a kernel upgrade would undo a change that was made to our block."""
    lasting, *others = homes(settings)
    if others and _read(others[0]).own_settings() != _read(lasting).own_settings():
        return (f"the nhd-oled block in {others[0]} differs from that in {lasting}, which will "
                "replace it at the next kernel upgrade. Make the same change in both.")
    return ""


def _backup(path: Path) -> Path:
    return path.with_name(path.name + ".nhd-oled-backup")


def loaded_by_hand(settings: BootSettings, wanted: Request) -> Load | None:
    for load in settings.loads():
        if load.line.is_certain and wanted.is_loaded_by(load):
            if wanted.has_own_parameters:
                raise InstallError(f"{load.line}, already loads {load.name}: "
                                   "put the parameters there, or delete that line")
            return load
    return None


def _brought_up_to_date(line: str, mainline: bool) -> str:
    """Release 0.1.0 wrote names with dots, and knew only the Raspberry Pi kernel's spi1."""
    if match := re.match(r"dtoverlay=(nhd-[^,:\s]+)", line):
        overlay = catalogue.overlay_for(match[1], ())
        return line.replace(match[1], overlay.name, 1) if overlay else line
    match = re.fullmatch(r"dtoverlay=spi1-(\d)cs", line)
    return buses.spi1_line(int(match[1]), mainline) if match else line


def _save(transaction: Transaction, path: Path, old: ConfigTxt, content: bytes) -> None:
    if path.exists() and path.read_bytes() == content:
        return
    if path.exists() and not old.has_block:
        transaction.write(_backup(path), path.read_bytes())
        print(f"Copied {path} to {_backup(path)}")
    transaction.write(path.resolve(), content)
    print(f"Changed {path}:", *(f"- {line}" for line in old.own_settings()),
          *(f"+ {line}" for line in ConfigTxt(content).own_settings()), sep="\n  ")


def write_block(transaction: Transaction, settings: BootSettings, lines: Sequence[str]) -> None:
    for path in _files(settings):
        text = _read(path)
        if path not in homes(settings):
            _remove_from(transaction, path)
        elif text.own_settings() != lines:
            remarks = [DEBIAN_REMARK] if path in homes(settings)[1:] else []
            _save(transaction, path, text, text.with_block([*remarks, *lines]))


def upgrade_block(transaction: Transaction, settings: BootSettings) -> None:
    """Keeps the owner's parameters, and all else that they put there."""
    mainline = overlay_files.boots_mainline(settings)
    texts = {path: text for path in _files(settings) if (text := _read(path)).has_block}
    for path, text in texts.items():
        _save(transaction, path, text,
              text.with_each_setting(lambda line: _brought_up_to_date(line, mainline)))
    if texts and texts.keys().isdisjoint(homes(settings)):
        write_block(transaction, settings, _read(next(iter(texts))).own_settings())


def _remove_from(transaction: Transaction, path: Path) -> None:
    text, backup = _read(path), _backup(path)
    if not text.has_block:
        return
    content = text.without_block()
    original = backup.read_bytes() if backup.exists() else None
    if original is not None and content in (original, original + text.newline.encode()):
        content = original
        transaction.remove(backup)
    elif original is not None:
        print(f"{path} has other changes since the install, so {backup} is kept.")
    if path.name != "config.txt" and original is None and not content:
        transaction.remove(path)
    else:
        transaction.write(path.resolve(), content)
    print(f"Changed {path}:", *(f"- {line}" for line in text.own_settings()), sep="\n  ")


def remove_block(transaction: Transaction, settings: BootSettings) -> None:
    for path in _files(settings):
        _remove_from(transaction, path)
