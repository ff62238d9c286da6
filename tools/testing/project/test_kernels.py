# SPDX-License-Identifier: GPL-2.0-only
"""The other kernels, and the other ways to build."""

import shutil
from pathlib import Path

import numpy as np
import pytest

from nhdsim import TOP, build, parts
from nhdsim.board import Board
from nhdsim.views import character
from reference import Sketch, assert_shows, encode, levels, random_picture

# The shipped overlays, moved apart by their own parameters.
EVERY_PANEL = (
    "nhd-3.12-25664umy3,fps=1", "nhd-2.23-12832umy3-i2c,reset_pin=4",
    "nhd-2.7-12864umy3-8080,dc_pin=17,reset_pin=18", "nhd-1.27-12896ugc3-3wire,spi1-0,reset_pin=26",
    "nhd-0420cw-ar3-i2c,addr=0x3d,no_reset")


def skip_without(kernel):
    try:
        build.kernel(kernel)
    except build.Unavailable:
        pytest.skip(f"Debian's archive no longer has Linux {kernel}")


def check_slow_fbdev_and_its_pages(board, panel):
    """Each kernel's fbdev waits in its own way. 6.12 also spins for ever on a page that has been
    moved while it had the mapping that an mmap leaves on it."""
    picture = random_picture(np.random.default_rng(2), 256, 64)
    board.draw([f"fb {panel.fb}", "fb-vsync", "fb-vsync", "fb-write", "sleep 2500",
                "board mark written", "fb-close"], encode(picture))
    assert_shows(panel.take_marks()[-1], levels(parts.WIDE, picture))
    board.draw([f"fb {panel.fb}", "fb-grab", "fb-close", f"card {panel.card}",
                f"store {panel.driver}/unbind {panel.device}", "move-pages 300", "card-close"])
    assert not panel.look().lit


@pytest.mark.parametrize("kernel, page_size", [
    ("6.12", 4096), ("7.3-16k", 16384), pytest.param("6.12-16k", 16384, marks=pytest.mark.long),
    pytest.param("7.3", 4096, marks=pytest.mark.long)])
def test_a_frame_on_every_panel(kernel, page_size):
    skip_without(kernel)
    rng = np.random.default_rng(1)
    with Board(*EVERY_PANEL, kernel=kernel, virtual_time=True) as board:
        release, page = board.run("uname -r; getconf PAGESIZE").split()
        assert release.startswith(kernel[:3]) and int(page) == page_size
        panels = {panel.part: panel for panel in board.panels}
        for part in parts.GRAPHIC:
            panel, picture = panels[part], random_picture(rng, part.width, part.height)
            sketch = Sketch(panel)
            sketch.scribble(rng, sketch.whole)
            sketch.do("flip 0", "dirty 0")
            sketch.expect()
            sketch.run()
            board.draw([f"fb {panel.fb}", f"fb-put 0 0 {part.width} {part.height}", "sleep 3000"],
                       encode(picture))
            assert_shows(panel.look(), levels(part, picture))
        board.run("printf Hello >/dev/charoled0")
        assert character.read(panels[parts.CHARACTER].look())[0].rstrip() == "Hello"
        assert board.run("od -An -tx1 -j264 -N5 /dev/multifont0").split() == \
            "7e 11 11 11 7e".split()
        check_slow_fbdev_and_its_pages(board, panels[parts.WIDE])
        board.run("modprobe -ra nhd-ssd1305 nhd-ssd1322 nhd-ssd1325 nhd-ssd1351 nhd-us2066")
        assert not any(panel.look().lit for panel in board.panels)


@pytest.mark.long
def test_32_bit_arm_links():
    modules = sorted(build.modules("6.12-armhf").glob("*.ko"))
    assert [path.name for path in modules] == \
        sorted(path.name for path in build.modules("debug").glob("*.ko"))
    for path in modules:
        header = path.read_bytes()[:20]
        assert (header[4], header[18]) == (1, 40), "not 32-bit ARM"


def build_inside_a_kernel_tree(scratch):
    """The kernel's own Kconfig reads ours, and its own make rules then pick the objects."""
    source, tree, objects = build.set_up("kernel-source"), scratch / "linux", scratch / "objects"
    shutil.rmtree(tree, ignore_errors=True)
    drm = tree / "drivers/gpu/drm"
    for directory in (*reversed(drm.relative_to(tree).parents), drm.relative_to(tree)):
        (tree / directory).unlink(missing_ok=True)
        (tree / directory).mkdir()
        for entry in (source / directory).iterdir():
            (tree / directory / entry.name).symlink_to(entry)
    shutil.copytree(TOP / "drivers", drm / "nhd-oled/drivers")
    for name in ("Kbuild", "Kconfig"):
        shutil.copy(TOP / name, drm / "nhd-oled")
    for path, addition in ((drm / "Kconfig", 'source "drivers/gpu/drm/nhd-oled/Kconfig"\n'),
                           (drm / "Makefile", "obj-y += nhd-oled/\n"), (tree / "Makefile", "")):
        text = path.read_text()
        path.unlink()
        path.write_text(text + addition)

    (scratch / "wanted").write_text("".join(f"CONFIG_{name}=y\n" for name in (
        "DRM", "SPI", "I2C", "GPIOLIB", "NHD_OLED_SSD1322")))
    make = ("-C", tree, f"O={objects}", "ARCH=arm64", "CROSS_COMPILE=aarch64-linux-gnu-")
    build.make(*make, f"KCONFIG_ALLCONFIG={scratch}/wanted", "allnoconfig")
    build.make(*make, "drivers/gpu/drm/nhd-oled/")
    built = (objects / "drivers/gpu/drm/nhd-oled").rglob("*.o")
    (scratch / "outcome").write_text((objects / ".config").read_text()
                                     + "".join(f"{path.name}\n" for path in built))


@pytest.mark.long
def test_kconfig_and_kbuild_inside_a_kernel_tree():
    sources = build.files(TOP / "drivers", TOP / "Kbuild", TOP / "Kconfig")
    outcome = build.kept("in-tree", [*sources, Path(__file__)], "outcome",
                         build_inside_a_kernel_tree)
    lines = set((outcome / "outcome").read_text().splitlines())
    assert lines >= {f"CONFIG_{name}=y" for name in (
        "NHD_OLED_CORE", "NHD_OLED_DRM", "DRM_MIPI_DBI", "DRM_GEM_SHMEM_HELPER")}
    assert lines >= {"ssd1322.o", "kms.o", "parallel.o"} and "ssd1351.o" not in lines
