# SPDX-License-Identifier: GPL-2.0-only
"""`make deb`, and its packages' life in a scratch root with a real kernel's headers."""

import re
import subprocess

import numpy as np
import pytest

import overlays
from nhdsim import character
from nhdsim.board import Board
from reference import Sketch
from scratch_root import CONFIG, MODULES, OLD, PI_4, PI_5, TOP, ScratchRoot, needs_root

pytestmark = needs_root

APT = ("apt-get", "--yes", "--no-install-recommends")
PACKAGING = TOP / "scripts/packaging"


def build_packages(root):
    root.run("make", "deb")
    return [f"/src/build/deb/{path.name}" for path in root.path("/src/build/deb").iterdir()]


@pytest.fixture(scope="module")
def debs(tmp_path_factory):
    root = ScratchRoot(tmp_path_factory.mktemp("builder"))
    root.publish()
    return [root.path(name) for name in build_packages(root)]


def offer_debs(root, debs):
    for deb in debs:
        root.write(f"/archive/{deb.name}", deb.read_bytes())
    root.publish()


def draw_with(modules):
    assert list(modules) == MODULES
    with Board("nhd-3.12-25664umy3", "nhd-0420cw-ar3-i2c,reset_pin=17", kernel="6.12") as board:
        text, graphic = sorted(board.panels, key=lambda panel: panel.part.name)
        names = " ".join(MODULES)
        board.run(f"modprobe -a {names}; for _ in 1 2 3; do rmmod {names} || true; done")
        assert board.run("ls /sys/module | grep ^nhd_").split() == ["nhd_sim_board"]
        for name in sorted(MODULES, key=lambda name: (not name.startswith("nhd-oled"), name)):
            board.run(f"insmod {board.share(modules[name])}")

        sketch = Sketch(graphic)
        sketch.do(f"dirty 0 {sketch.scribble(np.random.default_rng(1), sketch.whole)}")
        sketch.expect()
        sketch.run()
        board.run("echo DKMS >/dev/charoled0")
        assert character.read(text.wait_for(lambda seen: character.read(seen)[0]))[0] == "DKMS"


def test_lists_that_stand_twice_agree():
    control = (PACKAGING / "debian/control").read_text()
    assert set((TOP / "tools/nhd-oled/build-depends").read_text().split()) <= set(
        re.findall(r"^ (\S+),$", control, re.M))
    version = re.search('PACKAGE_VERSION="(.*)"', (TOP / "dkms.conf").read_text())[1]
    assert (PACKAGING / "debian/changelog").read_text().startswith(f"nhd-oled ({version})")
    built = re.findall(r"^obj-\$\(CONFIG_(?!\w*KUNIT)\w+\) \+= ([\w-]+)\.o",
                       (TOP / "Kbuild").read_text(), re.M)
    assert sorted(built) == MODULES


def test_packages_are_lintian_clean(debs):
    assert sorted(deb.name.partition("_")[0] for deb in debs) == ["nhd-oled", "nhd-oled-dkms"]
    result = subprocess.run(["lintian", "--allow-root", "--fail-on=error,warning", *debs],
                            capture_output=True, text=True)
    assert (result.returncode, result.stdout) == (0, "")


def test_install_upgrade_and_purge(debs, tmp_path):
    root = ScratchRoot(tmp_path)
    for release in (OLD, PI_4, PI_5):
        root.add_kernel(release)
        root.offer_headers(release)
    real = root.offer_real_headers()
    offer_debs(root, debs)
    root.run(*APT, "install", "dkms", "device-tree-compiler",
             *(f"linux-headers-{release}" for release in (OLD, PI_4, PI_5)))
    before = root.state()

    root.run(*APT, "install", "nhd-oled", "nhd-oled-dkms")
    old = root.modules(PI_5)
    assert [list(root.modules(release)) for release in (OLD, PI_4, PI_5)] == [[], MODULES, MODULES]
    assert "0.1.0" in root.run("nhd-oled", "--version")
    assert not list(root.path("/etc").glob("systemd/system/*.wants/nhd-*"))
    assert "installed from packages" in root.run("make", "install", "PANEL=0420cw-ar3",
                                                 succeeds=False)

    # The next release changes a driver and drops an overlay.
    root.run("sh", "-ec", """
        cp -r /src /tmp/next && cd /tmp/next
        sed -i 's/0\\.1\\.0/0.2.0/' dkms.conf scripts/packaging/debian/changelog
        echo >>drivers/core/driver.c
        rm dt-bindings/overlays/nhd-0420cw-ar3.dts
        make deb
        dpkg --install build/deb/*.deb""")
    assert not root.path("/var/lib/dkms/nhd-oled/0.1.0").exists()
    for release in (PI_4, PI_5):
        assert list(root.modules(release)) == MODULES and root.modules(release) != old
    assert {path.stem: path.read_bytes() for path in root.path(CONFIG).parent.glob("overlays/*")} \
        == {name: overlays.compiled(name) for name in overlays.NAMES if name != "nhd-0420cw-ar3"}

    # The next kernel is a real one, and what DKMS builds for it has to work.
    root.run(*APT, "install", f"linux-headers-{real}")
    draw_with(root.modules(real))

    root.run(*APT, "purge", "nhd-oled", "nhd-oled-dkms", f"linux-headers-{real}")
    assert {name: value for name, value in root.state().items()
            if f"/modules/{real}" not in name} == before
    assert not root.modules(real)

    root.write("/var/lib/nhd-oled/installed.json", "{}")
    assert "sudo make uninstall" in root.run(*APT, "install", "nhd-oled-dkms", succeeds=False)
