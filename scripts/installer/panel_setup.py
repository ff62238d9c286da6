# SPDX-License-Identifier: GPL-2.0-only
"""The part of an install that is about the panel: checked first, written last, then explained."""

from pathlib import Path

from . import InstallError, boot, overlay_files, printable, request, wiring_text
from .boot_settings import BootSettings
from .config_txt import MARK_CURE, MARK_DOUBT
from .plan import Plan
from .request import Request
from .transaction import Transaction

FLASH_KERNEL = Path("/usr/sbin/flash-kernel")
COPY_OVERLAYS = "/usr/local/share/nhd-oled/copy-overlays"


class PanelSetup:
    """With no request, or one for the same panel with no parameters, it is an upgrade."""

    def __init__(self, settings: BootSettings, wanted: Request | None) -> None:
        boot.check_editable(settings)
        self._settings, self._wanted = settings, wanted
        self._by_hand = boot.loaded_by_hand(settings, wanted) if wanted else None
        self._kept = settings.loads(ours=True)
        self._new: Plan | None = None
        if wanted and not self._by_hand and (
                wanted.has_own_parameters or not any(map(wanted.is_loaded_by, self._kept))):
            self._new, self._kept = Plan(wanted, settings), []
        self._kept += [self._by_hand] if self._by_hand else []

    def write(self, transaction: Transaction) -> None:
        if self._new:
            boot.write_block(transaction, self._settings, self._new.lines)
        else:
            boot.upgrade_block(transaction, self._settings)

    def advice(self) -> list[str]:
        plans, warnings = [self._new] if self._new else [], self._system_warnings()
        for load in self._kept:
            try:
                if panel := request.from_config(load):
                    plans.append(Plan(panel, self._settings, load))
            except InstallError as error:
                warnings.append(f"{load.name} will not work as config.txt has it: {error}")
        warnings += [warning for plan in plans for warning in plan.warnings()]
        said = [wiring_text.describe(plan) + "\n" for plan in plans
                if self._wanted and plan.request.overlay == self._wanted.overlay]
        said.append("To see the wiring again, with a picture: nhd-oled wiring -o wiring.svg")
        if self._by_hand:
            said.append(f"{self._by_hand.line}, already loads this panel, and is left as it is.")
        lasting, *others = boot.homes(self._settings)
        if others and not self._by_hand:
            said.append(f"Each kernel upgrade makes {others[0]} afresh from {lasting}, so make any "
                        "change to the nhd-oled block in both.")
        return said + [printable(f"Warning: {warning}") for warning in warnings]

    def _system_warnings(self) -> list[str]:
        found, tree = [], self._settings.live_tree
        for load in self._settings.loads():
            panel = request.from_config(load)
            if panel and "." in load.name:
                found.append(f"{load.line}, loads {load.name} by its old name. Write "
                             f"{panel.overlay.name} there.")
            if panel and load.line.follows_mark:
                found.append(f"{load.line}: {MARK_DOUBT}. To be sure, {MARK_CURE}.")
        if not self._new and (change := boot.passing_change(self._settings)):
            found.append(change)
        if tree.is_dir() and not (tree / "__symbols__").is_dir() \
                and overlay_files.boots_mainline(self._settings):
            found.append("this kernel's device tree has no labels, so no overlay will apply. "
                         "See Documentation/user/bindings.md.")
        if FLASH_KERNEL.exists():
            found.append("flash-kernel may replace the overlays' folder. Ours are put back after "
                         f"apt, but if you run it yourself, then run: sudo {COPY_OVERLAYS}")
        if any(line.value == "volumioconfig.txt" for line in self._settings.lines):
            found.append("a Volumio update keeps userconfig.txt, but brings a kernel without "
                         "these drivers. Run sudo make install again after each one.")
        return found
