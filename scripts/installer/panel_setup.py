# SPDX-License-Identifier: GPL-2.0-only
"""The part of an install that is about the panel: checked first, written last, then explained."""

from pathlib import Path

from . import InstallError, boot, overlay_files, request, wiring
from .board import LIVE_TREE
from .boot_settings import BootSettings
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
        self._kept = boot.panels_in_block(settings)
        self._new: Plan | None = None
        if wanted and not self._by_hand and (
                wanted.parameters or all(old.overlay != wanted.overlay for old in self._kept)):
            self._new, self._kept = Plan(wanted, settings), []
        if self._by_hand:
            own = request.from_config(self._by_hand.name, self._by_hand.parameters)
            self._kept += [own] if own else []

    def write(self, transaction: Transaction) -> None:
        if self._new:
            boot.write_block(transaction, self._settings, self._new.lines)
        else:
            boot.upgrade_block(transaction, self._settings)

    def advice(self) -> list[str]:
        plans, warnings = [self._new] if self._new else [], self._system_warnings()
        for panel in self._kept:
            try:
                plans.append(Plan(panel, self._settings))
            except InstallError as error:
                warnings.append(f"{panel.overlay.name} will not work as config.txt has it: {error}")
        warnings += [warning for plan in plans for warning in plan.warnings()]
        said = [wiring.describe(plan.request, plan.wires) for plan in plans
                if self._wanted and plan.request.overlay == self._wanted.overlay]
        if self._by_hand:
            said.append(f"{self._by_hand.line}, already loads this panel, and is left as it is.")
        return said + [f"Warning: {warning}" for warning in warnings]

    def _system_warnings(self) -> list[str]:
        found = [f"{load.line}, loads {load.name} by its old name. Write "
                 f"{load.name.replace('.', '_')} there." for load in self._settings.loads()
                 if "." in load.name and request.from_config(load.name, {})]
        if LIVE_TREE.is_dir() and not (LIVE_TREE / "__symbols__").is_dir() \
                and overlay_files.boots_mainline(self._settings):
            found.append("this kernel's device tree has no labels, so no overlay will apply. "
                         "See Documentation/bindings.md.")
        if FLASH_KERNEL.exists():
            found.append("flash-kernel may replace the overlays' folder. Ours are put back after "
                         f"apt, but if you run it yourself, then run: sudo {COPY_OVERLAYS}")
        if any(line.value == "volumioconfig.txt" for line in self._settings.lines):
            found.append("a Volumio update keeps userconfig.txt, but brings a kernel without "
                         "these drivers. Run sudo make install again after each one.")
        return found
