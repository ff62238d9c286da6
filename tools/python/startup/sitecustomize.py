# SPDX-License-Identifier: GPL-2.0-only
"""`nhd-oled luma` puts this folder on PYTHONPATH, so Python runs this file as it starts.

It loads nothing more until the program imports luma or a GPIO library.
"""

from __future__ import annotations

import importlib
import os
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

HERE = os.path.dirname(os.path.abspath(__file__))
PATCHES = {
    "luma.core.interface.serial": "nhd_oled.luma_shim.link",
    "luma.core.interface.parallel": "nhd_oled.luma_shim.link",
    "luma.oled.device": "nhd_oled.luma_shim.screens",
    "RPi.GPIO": "nhd_oled.luma_shim.gpio",
    "lgpio": "nhd_oled.luma_shim.gpio",
}


class PatchingLoader:
    def __init__(self, loader: Any) -> None:
        self._loader = loader

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)

    def exec_module(self, module: ModuleType) -> None:
        self._loader.exec_module(module)
        importlib.import_module(PATCHES[module.__name__]).patch(module)


class PatchingFinder:
    def find_spec(self, name: str, path: Sequence[str] | None,
                  target: ModuleType | None = None) -> ModuleSpec | None:
        if name not in PATCHES:
            return None
        for finder in sys.meta_path:
            if isinstance(finder, PatchingFinder) or not hasattr(finder, "find_spec"):
                continue
            spec: Any = finder.find_spec(name, path, target)
            if spec and spec.loader:
                spec.loader = PatchingLoader(spec.loader)
                return spec  # type: ignore[no-any-return]
        return None


def run_the_hidden_sitecustomize() -> None:
    """The system's or the user's own, which this one is in front of."""
    others = [folder for folder in sys.path if os.path.abspath(folder) != HERE]
    spec = PathFinder.find_spec(__name__, others)
    if spec and spec.loader:
        sys.modules[__name__] = importlib.import_module("importlib.util").module_from_spec(spec)
        spec.loader.exec_module(sys.modules[__name__])


sys.meta_path.insert(0, PatchingFinder())
# Last, so that whatever is really installed comes first.
sys.path.append(os.path.join(HERE, "fallback"))
run_the_hidden_sitecustomize()
