# SPDX-License-Identifier: GPL-2.0-only
"""What follows from the drivers' rows: both sets of overlays, their names, and the lists."""

import re
import shutil
import subprocess

import pytest

import overlays
import releases
from boot_folder import NAME, mainline_tree, panels
from nhdsim import TOP, build
from nhdsim.firmware import flat_tree, overlay_params

MAINLINE = ["bcm2837-rpi-3-b", "bcm2837-rpi-zero-2-w", "bcm2711-rpi-4-b"]


def on_mainline(board, *lines):
    tree = mainline_tree(board)
    for name, *given in (line.split(",") for line in lines):
        tree = overlay_params.apply(tree, build.overlay(name, "mainline"), given)
    return tree


def spi_pins(tree, alias):
    """The pins that the controller is given, and its chip selects. None while it is off."""
    root = flat_tree.parse(tree)
    bus = root.find(root.child("aliases").strings(alias)[0])
    if bus.strings("status") != ["okay"]:
        return None
    group, = (node for _, node in root.walk() if node.cells("phandle") == bus.cells("pinctrl-0"))
    return group.cells("brcm,pins"), bus.cells("cs-gpios")[1::3]


@releases.needs_history
@pytest.mark.parametrize("tree", ["raspberrypi", "mainline"])
def test_the_released_names_are_the_same_overlays(tree):
    files = {path.name: path.read_bytes() for path in build.overlays(tree).iterdir()}
    released = subprocess.check_output(["git", "-C", TOP, "ls-tree", "--name-only",
                                        f"{releases.FIRST}:dt-bindings/overlays"], text=True)
    names = re.findall(r"(.*)\.dts$", released, re.M)
    assert len(names) == 64
    for name in names:
        assert files[f"{name}.dtbo"] == files[name.replace(".", "_") + ".dtbo"]
        assert "." not in name or files[name] == files[f"{name}.dtbo"]


@pytest.mark.parametrize("board", MAINLINE)
def test_each_overlay_describes_the_same_module_on_mainlines_tree(board):
    def described(tree):
        return [(node.name, {key: node.cells(key)[1::3] if key.endswith("gpios") else value
                             for key, value in node.properties.items() if key != "phandle"})
                for node in panels(tree).values()]

    for name in overlays.NAMES if board == MAINLINE[0] else overlays.MAIN:
        assert overlays.parameters(name, "mainline") == overlays.parameters(name)
        assert described(on_mainline(board, name)) == described(overlays.merged(name)), name


@pytest.mark.parametrize("board", MAINLINE)
@pytest.mark.parametrize("lines, spi0, spi1", [
    ([NAME], True, None), ([f"{NAME},spi0-1"], True, None), (["nhd-0420cw-ar3,spi0-0"], True, None),
    ([f"{NAME}-8080,font_spi0-1"], True, None), ([f"{NAME}-8080"], False, None),
    ([NAME, "nhd-2_23-12832umy3-i2c,reset_pin=17"], True, None),
    (["nhd-oled-spi1", f"{NAME},spi1-0"], False, [18]),
    (["nhd-oled-spi1,3cs", f"{NAME},spi1-2,font_spi0-0"], True, [18, 17, 16]),
])
def test_mainlines_spi_gets_its_pins_when_it_is_used(board, lines, spi0, spi1):
    tree = on_mainline(board, *lines)
    assert spi_pins(tree, "spi0") == (([9, 10, 11], [8, 7]) if spi0 else None)
    assert not spi1 or spi_pins(tree, "spi1") == ([19, 20, 21], spi1)


def test_the_lists_are_up_to_date_and_a_new_part_is_one_row(tmp_path):
    for name in ("scripts", "dt-bindings", "drivers/panels", "drivers/text", "tools/sim/nhdsim",
                 "tools/nhd-oled/system", "Documentation"):
        shutil.copytree(TOP / name, tmp_path / name)

    def run(*command):
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True,
                              env={"PATH": "/usr/bin", "PYTHONPATH": "tools/sim"})

    def new_lines():
        run("scripts/overlays", "--update-lists").check_returncode()
        return "".join(run("diff", "-r", TOP / name, name).stdout
                       for name in ("dt-bindings", "Documentation"))

    assert new_lines() == "", "run scripts/overlays --update-lists"
    driver = tmp_path / "drivers/panels/ssd1322.c"
    row = '\trow("acme-9.9", &nhd_312, NHD_INFERRED, "Acme", .dc_pin = 5) \\\n'
    driver.write_text(driver.read_text().replace('\trow("zjy', row + '\trow("zjy'))
    added = new_lines()
    assert "- newhaven,acme-9.9" in added and "`nhd-ssd1322,acme-9_9,dc_pin=5`" in added
    assert "Name:" not in added
    run("scripts/overlays", "--sources", "out")
    assert '"compatible=newhaven,acme-9.9"' in (
        tmp_path / "out/nhd-ssd1322-3wire-overlay.dts").read_text()
    assert "acme-9.9" in run("scripts/install", "install", "--panel=acme").stderr.lower()
    assert run("python3", "-c", "from nhdsim import parts; part, _ = parts.find('ACME 9.9')\n"
               "print(part.chip, part.width, part.height)").stdout == "ssd1322 256 64\n"
