# SPDX-License-Identifier: GPL-2.0-only
"""Debian packages: what is installed, what apt offers, and adding what is missing."""

import re
import subprocess
from collections.abc import Sequence

from . import InstallError
from .progress import shown_as
from .transaction import Transaction, run


def _installed(fields: str) -> list[str]:
    lines = run("dpkg-query", "-W", f"-f=${{db:Status-Status}} {fields}\n").splitlines()
    return [line.split(" ", 1)[1] for line in lines
            if not line.startswith(("not-installed", "config-files"))]


def installed() -> set[str]:
    return set(_installed("${Package}"))


def offered(name: str) -> bool:
    """Whether apt has it for this architecture. A 32-bit Pi also sees 64-bit packages."""
    native = run("dpkg", "--print-architecture").strip()
    shown = subprocess.run(["apt-cache", "-o", "APT::Cmd::Pattern-Only=true", "show", name],
                           capture_output=True, text=True).stdout
    return any(re.search(f"^Architecture: (all|{native})$", version, re.M)
               and "\nFilename: " in version for version in shown.split("\n\n"))


def refresh() -> None:
    try:
        with shown_as("Updating apt's lists"):
            run("apt-get", "update")
    except InstallError:
        print("apt-get update failed, so apt's lists may be out of date.")


def add(transaction: Transaction, names: Sequence[str]) -> None:
    before = set(_installed("${binary:Package}"))

    def take_back() -> None:
        # Newer headers can bring their kernel, and the boot files may already name it.
        added = [name for name in _installed("${binary:Package}")
                 if name not in before and not name.startswith("linux-image-")]
        if added:
            run("dpkg", "--purge", *added)

    transaction.on_failure(take_back)
    with shown_as(f"Installing {', '.join(names)}"):
        run("apt-get", "install", "--yes", "--no-remove", "--no-install-recommends", *names)
