# SPDX-License-Identifier: GPL-2.0-only
"""The Raspberry Pi's header, and each module's as headers.ini has it."""

import configparser
import functools
from dataclasses import dataclass, field
from pathlib import Path

GROUND, SUPPLY, FIVE_VOLTS = "ground", "3.3 V", "5 V"
# What each pin is, from pin 1 up. A number is a GPIO.
PI: tuple[int | str, ...] = (
    SUPPLY, FIVE_VOLTS, 2, FIVE_VOLTS, 3, GROUND, 4, 14, GROUND, 15,
    17, 18, 27, GROUND, 22, 23, SUPPLY, 24, 10, GROUND,
    9, 25, 11, 8, GROUND, 7, 0, 1, 5, GROUND,
    6, 12, 13, GROUND, 19, 16, 26, 20, GROUND, 21)
# Of the two pins with 3.3 V, this is the one where a slip cannot reach 5 V.
POWER_PINS: dict[int | str, int] = {SUPPLY: 17, GROUND: 20, FIVE_VOLTS: 2}


def pi_pin(what: int | str) -> int | None:
    return POWER_PINS.get(what, PI.index(what) + 1 if what in PI else None)


def pi_name(what: int | str) -> str:
    return f"GPIO {what}" if isinstance(what, int) else what


def in_words(what: int | str) -> str:
    """The one way in which a pin of the Pi is written."""
    return pi_name(what) + (f" (pin {pin})" if (pin := pi_pin(what)) else "")


@dataclass(frozen=True)
class Header:
    pins: list[str] = field(default_factory=list)
    levels: dict[str, str] = field(default_factory=dict)
    source: str = ""
    form: str = ""
    milliamps: int = 0
    current_source: str = ""
    note: str = ""


@functools.cache
def by_part() -> dict[str, Header]:
    sections = configparser.ConfigParser(interpolation=None)
    sections.read_string(Path(__file__).with_name("headers.ini").read_text())
    found: dict[str, Header] = {}
    for parts in sections.sections():
        keys = {key: " ".join(value.split()) for key, value in sections[parts].items()}
        like = found[keys.pop("like")] if "like" in keys else Header()
        pins = keys.pop("pins", "").split() or like.pins
        levels = dict(word.split("=") for word in keys.pop("levels", "").split()) or like.levels
        milliamps, _, current_source = keys.pop("current", "0").partition(" ")
        header = Header(pins, levels, milliamps=int(milliamps), current_source=current_source,
                        **keys)
        found |= dict.fromkeys(parts.split(), header)
    return found


def of(part_number: str) -> Header:
    return by_part().get(part_number, Header())
