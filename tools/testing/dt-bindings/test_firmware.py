# SPDX-License-Identifier: GPL-2.0-only
"""The simulator's rules for config.txt, each as Raspberry Pi's documentation gives it."""

import pytest

import overlays
from boot_folder import NAME, PART, BootFolder, panels
from nhdsim import SimulatorError, firmware

LINE = f"dtoverlay={NAME},no_font"


@pytest.fixture
def folder(tmp_path):
    return BootFolder(tmp_path)


def panel(folder, config, model="pi3", place=f"overlays/{NAME}.dtbo"):
    folder.write("config.txt", config)
    folder.write(place, overlays.compiled(NAME))
    return next(iter(panels(folder.boot(model)).values()), None)


@pytest.mark.parametrize("name, file, loads", [
    (NAME, f"{NAME}.dtbo", True), (NAME.upper(), f"{NAME}.dtbo", True), (NAME, NAME, False),
    (PART, f"{PART}.dtbo", False), (PART, PART, True), (f"{PART}.dtbo", f"{PART}.dtbo", True),
])
def test_a_name_with_a_dot_is_a_whole_file_name(folder, name, file, loads):
    assert bool(panel(folder, f"dtoverlay={name}\r\n", place=f"overlays/{file}")) == loads
    assert bool(folder.log) != loads


def test_a_line_ends_after_98_characters(folder):
    line = LINE + ",invert" * 8 + ",fps=123"
    assert len(line) == 100
    assert panel(folder, line).cells("newhaven,fps") == [1]


@pytest.mark.parametrize("before, model, loads", [
    ("#", "pi3", False), ("[pi3]\n", "pi3", True), ("[pi3]\n", "pi3+", True),
    ("[pi3+]\n", "pi3", False), ("[pi4]\n", "pi400", True), ("[pi4]\n", "pi5", False),
    ("[pi0]\n", "pi02", True), ("[cm4]\n[pi3]\n", "pi3", True), ("[none]\n[pi3]\n", "pi3", False),
    ("[none]\n[all]\n", "pi3", True), ("[EDID=DEL-U2422H]\n[pi3]\n", "pi3", False),
    ("[board-type=0x11]\n", "pi4", True), ("[tryboot]\n", "pi4", False),
])
def test_filters(folder, before, model, loads):
    assert bool(panel(folder, before + LINE, model)) == loads


def test_parameters_belong_to_the_last_overlay_until_its_scope_ends(folder):
    node = panel(folder, f"dtparam=fps=5\n{LINE},colour=red\ndtparam=rotate=180,invert\n"
                         "[pi4]\ndtparam=dither\n[all]\ndtoverlay=\ndtparam=tear_free\n")
    assert node.cells("rotation") == [180]
    assert [name for name in node.properties if "newhaven" in name] == ["newhaven,invert"]
    assert [line.split()[-1] for line in folder.log] == ["fps=5", "colour=red", "tear_free"]


def test_an_included_file_stands_where_it_is_named(folder):
    folder.write("more.txt", f"{LINE}\ninclude more.txt\n[none]\n")
    assert not panel(folder, "[pi5]\ninclude more.txt\n")
    assert not panel(folder, "include absent.txt\ninclude more.txt\ndtparam=fps=9").cells(
        "newhaven,fps")


@pytest.mark.parametrize("files, place", [
    (["os/kernel8.img", "os/dt-README"], "os/dt-"), (["os/kernel8.img"], "dt-"),
    (["os/dt-README"], "dt-"),
])
def test_os_prefix_needs_a_kernel_and_a_readme(folder, files, place):
    for name in files:
        folder.write(name, "")
    assert panel(folder, f"os_prefix=os/\noverlay_prefix=dt-\n{LINE}", place=f"{place}{NAME}.dtbo")


def test_an_overlay_for_the_other_kind_of_tree_is_skipped(folder):
    assert not panel(folder, f"upstream_kernel=1\n{LINE}")
    assert "no label 'spi0'" in folder.log[0]


def test_a_folder_without_config_txt_is_an_error(tmp_path):
    with pytest.raises(SimulatorError, match="no config.txt"):
        firmware.boot_tree(tmp_path, overlays.board())
