# SPDX-License-Identifier: GPL-2.0-only
"""Each command in the users' pages, taken from its page and run.

A line that no pattern here claims runs on the simulated Pi, so a new one cannot be left out.
"""

import io
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import manual
from manual_lines import HOME, PATIENCE, SYSTEMCTL, SYSTEMD, guest, put, running
from nhdsim import TOP, build, parts
from scratch_root import PI_4, ScratchRoot, needs_root

PLACES = {
    "system": r"make (un)?install|make deb|apt |dkms |/stage|copy-overlays",
    "host": r"^make wiring", "simulator": r"^scripts/simulate",
    "slow board": r"nhd-oled (luma|wiring|doctor|bench|report)|\.py|systemctl|slide"
                  r"|^while[^>]*$|screens/",
    "board": ""}
ENDLESS = r"--follow|--marquee|^while|screens/|enable --now|^\./slide"
FOR_CHARACTERS = r"charoled|status\.sh|doctor"
FONT = Path("/usr/share/fonts/X11/misc/4x6.pcf.gz")
MAIN_PY = b"""\
from luma.core.interface.serial import spi
from luma.oled.device import ssd1322
ssd1322(spi()).clear()
"""


def place_of(line):
    return next(place for place, pattern in PLACES.items() if re.search(pattern, line))


def lines(place, pages=manual.USER_PAGES):
    return [line for page in pages for line in manual.commands(page) if place_of(line) == place]


def pages_for(place):
    return pytest.mark.parametrize("page", [page for page in manual.USER_PAGES
                                            if lines(place, [page])], ids=lambda page: page.name)


def picture(kind):
    file = io.BytesIO()
    Image.radial_gradient("L").resize((64, 64)).save(file, kind)
    return file.getvalue()


@pytest.fixture(scope="module")
def pi():
    """With the files that the pages take their reader to have."""
    overlays = parts.WIDE.overlay("spi"), parts.CHARACTER.overlay("i2c", "no_reset")
    with guest(*overlays, packages=(), writable=True) as board:
        board.text, board.graphic = sorted(board.panels, key=lambda panel: panel.part.name)
        files = board.work / "files"
        for source, target in (("Documentation/examples", f"{HOME}/Documentation/examples"),
                               ("tools/screens", "/usr/local/share/nhd-oled/screens")):
            shutil.copytree(TOP / source, files / target[1:])
        for name, content in {
                f"{HOME}/cover.jpg": picture("JPEG"), f"{HOME}/black-icon.png": picture("PNG"),
                f"{HOME}/main.py": MAIN_PY, f"{HOME}/start.sh": b"#!/bin/sh\npython3 main.py\n",
                f"{HOME}/.venv/bin/python": b'#!/bin/sh\nexec python3 "$@"\n',
                "/usr/bin/mpc": b"#!/bin/sh\necho A song\n", str(FONT): FONT.read_bytes(),
                "/boot/firmware/config.txt": f"dtoverlay={overlays[0]}\n".encode()}.items():
            (files / name[1:]).parent.mkdir(parents=True, exist_ok=True)
            (files / name[1:]).write_bytes(content)
            (files / name[1:]).chmod(0o755)
        board.run("cp -r /work/files/* /; udevadm trigger --settle -c add -s spi")
        yield board


def plug_in_the_character_display(pi, wanted):
    """The other lines are written for a machine with one panel."""
    pi.run(f"cd {pi.text.driver}; [ {'' if wanted else '!'} -e {pi.text.device} ] || "
           f"{{ echo {pi.text.device} >{'bind' if wanted else 'unbind'}; udevadm settle; }}")


def run_on_the_pi(pi, line):
    """It must end well, or if it never ends, draw. Neither may bring a warning."""
    is_for_characters = bool(re.search(FOR_CHARACTERS, line))
    plug_in_the_character_display(pi, is_for_characters)
    if re.search(ENDLESS, line):
        panel = pi.text if is_for_characters else pi.graphic
        pi.run("nhd-oled clear --panel spi0.0")
        before = panel.look().levels

        def has_drawn(seen):
            return not np.array_equal(seen.levels, before)

        with running(pi, f"export TERM=linux\n{line}") as output:
            assert has_drawn(panel.wait_for(has_drawn, PATIENCE)) and not output(), line
    else:
        user = "" if "sudo " in line else "setpriv --reuid=1000 --regid=1000 --groups=44"
        said = pi.run(f"export HOME={HOME}; cd\n"
                      f"{user} bash -eo pipefail -c {shlex.quote(line)} 2>&1 >/tmp/said || "
                      "{ cat /tmp/said; exit 1; }", PATIENCE)
        assert not said, line


@pages_for("board")
def test_on_the_pi(pi, page):
    for line in lines("board", [page]):
        run_on_the_pi(pi, line)


@pytest.fixture(scope="module")
def installed_pi(pi):
    """With the scripts, the overlays and systemd too."""
    prefix = pi.work / "prefix"
    for folder in ("scripts", "drivers", "dt-bindings", "tools/nhd-oled/system"):
        shutil.copytree(TOP / folder, prefix / "share/nhd-oled" / folder)
    shutil.copytree(build.overlays(), pi.work / "overlays")
    unit = TOP / "tools/screens/nhd-oled-screen@.service"
    put(pi, f"/etc/systemd/system/{unit.name}",
        unit.read_bytes().replace(b"@PREFIX@", b"/usr/local"))
    put(pi, "/usr/sbin/systemctl", f'#!/bin/sh\nPATH=/usr/bin {SYSTEMCTL} -q "$@"\n'.encode())
    pi.run("cp -r /work/prefix/share /opt/sim/share /usr/local\n"
           "mount --bind /usr/local/share /opt/sim/share; ln -s /opt/sim/bin/nhd-oled /usr/bin\n"
           f"ln -s /work/overlays /boot/firmware\n{SYSTEMD}")
    yield pi
    pi.run("kill -KILL $(pgrep -ox systemd)")


@pytest.mark.clients
@pages_for("slow board")
def test_on_the_pi_slowly(installed_pi, page, tmp_path):
    pi = installed_pi
    for line in lines("slow board", [page]):
        if line.startswith("cc "):
            cross_compile(pi, line, tmp_path)
        else:
            run_on_the_pi(pi, line)


def cross_compile(pi, line, folder):
    """The guest has no compiler."""
    root = build.guest_root("full")
    (folder / "Documentation").symlink_to(TOP / "Documentation")
    (folder / "libdrm.so").symlink_to(root / "usr/lib/aarch64-linux-gnu/libdrm.so")
    run_here(f'cc() {{ aarch64-linux-gnu-gcc "$@" -L. -idirafter {root}/usr/include; }}; {line}',
             folder)
    put(pi, f"{HOME}/slide", (folder / "slide").read_bytes())


def run_here(line, folder):
    done = subprocess.run(line, shell=True, cwd=folder, capture_output=True, text=True)
    assert not done.returncode, f"{line}\n{done.stderr}"


@pytest.mark.parametrize("place", ["host", pytest.param("simulator", marks=pytest.mark.clients)])
def test_in_a_clone(place, tmp_path):
    for name in ("Makefile", "scripts"):
        (tmp_path / name).symlink_to(TOP / name)
    (tmp_path / "main.py").write_bytes(b"import nhd_oled; nhd_oled.Device().clear()")
    assert lines(place)
    for line in lines(place):
        run_here(line, tmp_path)


@pytest.mark.clients
@needs_root
def test_the_lines_that_change_the_system(tmp_path):
    root = ScratchRoot(tmp_path, system="packaging")
    root.build_fewer_modules("/src")
    root.add_kernel(PI_4)
    root.offer_headers(PI_4)
    root.publish()
    root.write("/etc/apt/apt.conf.d/yes", 'APT::Get::Assume-Yes "true";\n')
    for name, script in (("sudo", 'exec "$@"'),
                         ("uname", f'[ "$1" = -r ] && echo {PI_4} || /usr/bin/uname "$@"')):
        root.write(f"/usr/sbin/{name}", f"#!/bin/sh\n{script}\n")
        root.path(f"/usr/sbin/{name}").chmod(0o755)
    # The page for a first installation comes before the one that upgrades and removes it.
    for line in lines("system", sorted(manual.USER_PAGES, key=lambda page: page.stem != "start")):
        root.run("sh", "-c", line)
    assert root.modules(PI_4) and root.overlays()
