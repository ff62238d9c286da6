# SPDX-License-Identifier: GPL-2.0-only
"""The part of `nhd-oled doctor` that is about config.txt.

It names each line of ours that the firmware would skip, and gives the right one.
"""

import os
import re
from collections.abc import Iterator
from contextlib import suppress

import catalogue

from . import InstallError, boot, buses, dtbo, overlay_files, request
from .boot_settings import BootSettings, Load, Setting, name_and_parameters, parameters_in
from .config_txt import LONGEST_LINE, MARK_CURE, MARK_DOUBT, overlay_lines

# "problem", "do" or "note", and its words.
Finding = tuple[str, str]

INSTALL_AGAIN = "run 'sudo make install' again, or 'sudo dpkg-reconfigure nhd-oled-dkms'"
# A line that is meant for one of our overlays, however it is typed.
ATTEMPT = re.compile(r"""(dtoverlay|device_tree_overlay)[\s=:"']+(?P<value>(nhd-|spi1-)[^#]*)""",
                     re.I)
BUS_SUFFIX = re.compile(r"(.*?)(?:-(spi|3wire|i2c|(?:6800|8080)(?:-4bit)?))?(?:\.dtbo)?$")


def _fault(line: Setting, cause: str, *cures: str) -> list[Finding]:
    return [("problem", f"{line}, '{line.text}': {cause}"), *(("do", cure) for cure in cures)]


def _right_lines(load: Load) -> list[str]:
    """For a name that is a part's, in any spelling, but not an overlay's."""
    name, bus = BUS_SUFFIX.findall(load.name)[0]
    for typed in (name, name.removeprefix("nhd-")):
        with suppress(catalogue.UnknownPart):
            overlay = catalogue.Overlay(catalogue.find(typed), bus or "spi")
            given = parameters_in(name_and_parameters(load.line.value)[1])
            return overlay_lines(overlay.name,
                                 request.Request(overlay, overlay.with_defaults(given)).words)
    return []


def _explain_no_file(load: Load, settings: BootSettings) -> list[Finding]:
    right = _right_lines(load)
    right_name = name_and_parameters(right[0].partition("=")[2])[0] if right else load.name
    cures = [f"write: {line}" for line in right if right_name != load.name]
    if match := re.fullmatch(r"spi1-([123])cs", load.name):
        cures = ["this kernel has no such overlay, so write: "
                 + buses.spi1_line(int(match[1]), mainline=True)]
    elif not right and load.name != buses.MAINLINE_SPI1 and not request.from_config(load):
        cures = ["check the part number; 'make install' with no PANEL lists them"]
    elif not os.path.exists(overlay_files.loaded_file(settings, right_name)):
        cures.append(f"check that the module has that bus; if so, {INSTALL_AGAIN}")
    path = overlay_files.loaded_file(settings, load.name)
    return _fault(load.line, f"the firmware skips it, as there is no {path}", *cures)


def _check_length(line: Setting) -> list[Finding]:
    setting = line.text.partition("#")[0].rstrip()
    if not line.is_too_long or setting.endswith(f"={line.value}"):
        return []
    start = setting[:LONGEST_LINE + 1].rpartition(",")[0]
    cures = [f"write: {start}", f"and below it: dtparam={setting[len(start) + 1:]}"]
    return _fault(line, f"the firmware reads only {LONGEST_LINE} characters of a line",
                  *(cures if start else []))


def _check_parameters(load: Load, overlay: dtbo.Overlay,
                      settings: BootSettings) -> Iterator[Finding]:
    boards = settings.live_tree / "__overrides__"
    for line in (load.line, *load.continuations):
        too_long = _check_length(line)
        yield from too_long
        # Mainline's trees take no parameters, and a line for the board is not our concern.
        if too_long or (line is not load.line and not boards.is_dir()):
            continue
        given = name_and_parameters(line.value)[1] if line is load.line else line.value
        for name in parameters_in(given):
            if name not in overlay.parameters and not os.path.exists(f"{boards}/{name}"):
                yield from _fault(
                    line, f"the firmware skips {name}, which is not a parameter of this overlay",
                    "see the README in /usr/local/share/nhd-oled/overlays or "
                    "/usr/share/nhd-oled/overlays")


def _check_load(load: Load, settings: BootSettings, has_panel: bool) -> list[Finding]:
    path = overlay_files.loaded_file(settings, load.name)
    if not os.path.exists(path):
        return _explain_no_file(load, settings)
    replace_it = f"put the overlays for this kernel in place: {INSTALL_AGAIN}"
    try:
        overlay = dtbo.read(path)
    except (OSError, ValueError):
        return _fault(load.line, f"the firmware skips it, as {path} is damaged", replace_it)
    labels = settings.live_tree / "__symbols__"
    for label in overlay.labels.values():
        if labels.is_dir() and not (labels / label).exists():
            return _fault(load.line, "the firmware skips it, as this kernel's device tree has no "
                                     f"label {label}", replace_it)
    found = list(_check_parameters(load, overlay, settings))
    if "." in load.name and not has_panel:
        found += [("note", f"{load.line}, has a name with a dot. This is surer: {line}")
                  for line in _right_lines(load)[:1]]
    return found


def _check_line(line: Setting, load: Load | None, settings: BootSettings,
                has_panel: bool) -> list[Finding]:
    attempt = ATTEMPT.match(line.text)
    if not attempt:
        is_for_a_part = load and not line.failed_filter and _right_lines(load) \
            and not os.path.exists(overlay_files.loaded_file(settings, load.name))
        return _explain_no_file(load, settings) if load and is_for_a_part else []
    if line.failed_filter:
        is_missed = not has_panel and attempt["value"].lower().startswith("nhd-")
        return _fault(line, f"the firmware skips it, as it is under {line.failed_filter}",
                      "put a line with [all] above it") if is_missed else []
    meant = re.sub(r"""[\s"']""", "", attempt["value"])
    if not load or not (line.value == meant or line.is_too_long and meant.startswith(line.value)):
        return _fault(line, "the firmware needs a key in lower case, then =, and no spaces or "
                            "quotes", f"write: dtoverlay={meant}")
    found = _check_load(load, settings, has_panel)
    if line.follows_mark and not has_panel:
        found += _fault(line, MARK_DOUBT, MARK_CURE)
    return found


def check(settings: BootSettings, has_panel: bool) -> list[Finding]:
    """has_panel says whether the running kernel was told of one."""
    found: list[Finding] = []
    for path, fault in settings.unreadable.items():
        found += [("problem", f"{path} {fault}"), ("do", "save it as plain text")]
    loads = {load.line: load for load in settings.every_load()}
    for line in settings.typed_lines:
        found += _check_line(line, loads.get(line), settings, has_panel)
    with suppress(InstallError):
        found += [("note", change)] if (change := boot.passing_change(settings)) else []
    return found


def advice_with_no_panel(settings: BootSettings, findings: list[Finding]) -> str:
    panels = [load.line for load in settings.every_load() if request.from_config(load)]
    if any(label == "problem" for label, _ in findings):
        return "mend config.txt as below, and reboot"
    if panels:
        return (f"{panels[-1]}, has '{panels[-1].text}': reboot. If you have, check the [section] "
                "above that line, and 'sudo vclog --msg'")
    return (f"run 'sudo make install PANEL=<part>', or add its dtoverlay= line to "
            f"{settings.config}, and reboot")
