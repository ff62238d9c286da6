# SPDX-License-Identifier: GPL-2.0-only
"""The rules of Documentation/developer/architecture.md that the compiler does not keep."""

import ast
import graphlib
import re

import pytest

from nhdsim import TOP, build

DEFINITION = re.compile(r"^(?!static\b)[\w \*]*?(\w+)\([^;{]*\)\n\{", re.MULTILINE)
COMMENT = re.compile(r"/\*.*?\*/", re.DOTALL)


@pytest.mark.parametrize("folder", ["drivers", "tools/nhd-oled", "tools/sim/models"])
def test_calls_between_files_go_one_way(folder):
    texts = {path: COMMENT.sub("", path.read_text())
             for path in build.files(TOP / folder, suffixes=[".c"])}
    homes = {name: path for path, text in texts.items() for name in DEFINITION.findall(text)}
    callees = {path: {homes[name] for name in re.findall(r"(?<![.>\w])(\w+)\(", text)
                      if name in homes and not re.search(rf"^static .*\b{name}\(", text, re.M)}
               - {path} for path, text in texts.items()}
    assert sum(map(len, callees.values())) >= len(texts) - 1
    graphlib.TopologicalSorter(callees).prepare()


def test_the_simulators_python_files_import_one_way():
    def imported(path):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level:
                base = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
                for name in node.names:
                    yield next(place for place in (
                        base / f"{name.name}.py", base / name.name / "__init__.py",
                        base.with_suffix(".py"), base / "__init__.py") if place.exists())

    imports = {path: set(imported(path)) for path in (build.SIM / "nhdsim").rglob("*.py")}
    assert sum(map(len, imports.values())) > len(imports)
    graphlib.TopologicalSorter(imports).prepare()


@pytest.mark.parametrize("folder, forbidden", [
    ("picture", r"drm/|core/|panels/|transport\.h|linux/(device|slab|mutex)\.h"),
    ("panels", r"drm/|transport\.h"), ("core", r"drm/|panels/|picture/|text/"),
    ("bus", r"drm/|core/|panels/|picture/|text/")])
def test_a_folder_knows_only_what_lies_below_it(folder, forbidden):
    includes = [line for path in build.files(TOP / "drivers" / folder)
                for line in re.findall(r"#include .*", path.read_text())]
    assert includes and not [line for line in includes if re.search(forbidden, line)]
