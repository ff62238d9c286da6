# SPDX-License-Identifier: GPL-2.0-only
"""`make deb`, and its packages' life in a scratch root with a real kernel's headers."""

import re
import subprocess

import numpy as np
import pytest

import releases
from boot_folder import PART, assert_says_hello, emulated_pi, mainline_tree
from nhdsim import build, parts, wiring
from nhdsim.views import character
from reference import Sketch
from scratch_root import (BOOT, CONFIG, MODULES, OLD, PI_4, PI_5, TOP, VERSION, ScratchRoot,
                          contents, needs_root)

pytestmark = needs_root

APT = ("apt-get", "--yes", "--no-install-recommends")
PACKAGING = TOP / "scripts/packaging"


def build_packages(root):
    root.run("make", "deb")
    return [f"/src/build/deb/{path.name}" for path in root.path("/src/build/deb").iterdir()]


@pytest.fixture(scope="module")
def debs(tmp_path_factory):
    root = ScratchRoot(tmp_path_factory.mktemp("builder"), system="packaging")
    root.publish()
    return [root.path(name) for name in build_packages(root)]


def offer_debs(root, debs):
    for deb in debs:
        root.write(f"/archive/{deb.name}", deb.read_bytes())
    root.publish()


def draw_with(boot, modules):
    assert [path.stem for path in modules] == MODULES
    text = wiring.usual(parts.CHARACTER, "i2c", reset=17)
    with emulated_pi(boot, wiring.usual(parts.WIDE), text, modules=modules) as pi:
        assert_says_hello(pi)
        sketch = Sketch(pi.panels[0])
        sketch.do(f"dirty 0 {sketch.scribble(np.random.default_rng(1), sketch.whole)}")
        sketch.expect()
        sketch.run()
        pi.run("echo DKMS >/dev/charoled0")
        seen = pi.panels[1].wait_for(lambda seen: character.read(seen)[0])
        assert character.read(seen)[0] == "DKMS"


def test_lists_that_stand_twice_agree():
    control = (PACKAGING / "debian/control").read_text()
    assert set((TOP / "tools/nhd-oled/build-depends").read_text().split()) <= set(
        re.findall(r"^ (\S+),$", control, re.M))
    assert (PACKAGING / "debian/changelog").read_text().startswith(f"nhd-oled ({VERSION})")
    built = re.findall(r"^obj-\$\(CONFIG_(?!\w*KUNIT)\w+\) \+= ([\w-]+)\.o",
                       (TOP / "Kbuild").read_text(), re.M)
    assert sorted(built) == MODULES


@pytest.mark.long
def test_packages_are_lintian_clean(debs):
    assert sorted(deb.name.partition("_")[0] for deb in debs) == ["nhd-oled", "nhd-oled-dkms"]
    build.set_up("packages", "long")
    result = subprocess.run(["lintian", "--allow-root", "--fail-on=error,warning", *debs],
                            capture_output=True, text=True)
    assert (result.returncode, result.stdout) == (0, "")


@releases.needs_history
@pytest.mark.long
def test_upgrade_from_the_release_and_purge(debs, tmp_path):
    """The lines are as the release's manual had them, and the kernel is Debian's own."""
    root = ScratchRoot(tmp_path, f"upstream_kernel=1\ndtoverlay={PART}\n"
                                 "dtoverlay=nhd-0420cw-ar3-i2c,reset_pin=17\n", "packaging")
    root.write(f"{BOOT}/bcm2837-rpi-3-b.dtb", mainline_tree())
    root.unpack_release(releases.FIRST)
    for release in (OLD, PI_4, PI_5):
        root.add_kernel(release)
        root.offer_headers(release)
    real = root.offer_real_headers()
    offer_debs(root, debs)
    root.run(*APT, "install", "dkms", "device-tree-compiler",
             *(f"linux-headers-{release}" for release in (OLD, PI_4, PI_5)))
    root.run("make", "-C", "/release", "deb")
    before, config = root.state(), root.path(CONFIG).read_bytes()

    root.run("sh", "-c", "dpkg --install /release/build/deb/*.deb")
    old = root.modules(PI_5)
    assert not root.modules(OLD) and list(root.modules(PI_4)) == list(old) != []
    assert "0.1.0" in root.run("nhd-oled", "--version")
    assert not list(root.path("/etc").glob("systemd/system/*.wants/nhd-*"))
    assert "installed from packages" in root.run("make", "install", "PANEL=0420cw-ar3",
                                                 succeeds=False)

    root.run(*APT, "install", "nhd-oled", "nhd-oled-dkms")
    assert VERSION in root.run("nhd-oled", "--version")
    assert not root.path("/var/lib/dkms/nhd-oled/0.1.0").exists()
    for release in (PI_4, PI_5):
        assert list(root.modules(release)) == MODULES and root.modules(release) != old
    assert root.overlays() == contents(build.overlays("mainline"))
    assert root.path(CONFIG).read_bytes() == config
    assert root.run("nhd-oled", "wiring").count("power off") == 2
    root.run("python3", "-m", "compileall", "-q", "/usr/lib/python3/dist-packages/nhd_oled/")

    # The next kernel is a real one, and what DKMS builds for it has to work.
    root.run(*APT, "install", f"linux-headers-{real}")
    draw_with(root.path(BOOT), sorted(root.path(f"/usr/lib/modules/{real}").rglob("nhd-*.ko"),
                                      key=lambda path: path.stem))

    root.run(*APT, "purge", "nhd-oled", "nhd-oled-dkms", f"linux-headers-{real}")
    assert {name: value for name, value in root.state().items()
            if f"/modules/{real}" not in name} == before
    assert not root.modules(real)

    root.write("/var/lib/nhd-oled/installed.json", "{}")
    assert "sudo make uninstall" in root.run(*APT, "install", "nhd-oled-dkms", succeeds=False)
