# SPDX-License-Identifier: GPL-2.0-only
"""A guest in which the manual's lines run as they stand."""

import contextlib
import re
import textwrap
from pathlib import Path

from nhdsim import TOP
from nhdsim.board import Board

# One list for every test, since each different list is another system to unpack.
PACKAGES = """
    ffmpeg mpv gstreamer1.0-tools gstreamer1.0-plugins-base gstreamer1.0-plugins-good
    gstreamer1.0-plugins-bad python3-pygame python3-pyqt5 fbi fim xserver-xorg-core
    xserver-xorg-video-fbdev xinit x11-xserver-utils plymouth plymouth-themes kmscube drm-info
    lcdproc lcdproc-extra-drivers lcd4linux libgl1-mesa-dri libegl1 libgles2 fonts-dejavu-core
    labwc grim
""".split()
HOME = "/tmp/home"
PATIENCE = 300
START_UDEV = "/lib/systemd/systemd-udevd --daemon >/dev/null 2>&1"
# As a reboot does. After a mere reload, an event has been seen to miss a new rule.
RESTART_UDEV = f"udevadm settle; udevadm control --exit; {START_UDEV}"
RETRIGGER = ("udevadm control --reload; rm -f /run/udev/data/c226:* /run/udev/data/c29:*\n"
             "udevadm trigger --settle -c add -s drm -s graphics -s misc -s backlight")
# Programs leave process groups and sessions, but they all keep their environment.
STOP = """
marked() { grep -lsxz STARTED_FOR=$mark /proc/[0-9]*/environ | cut -d/ -f3; }
for signal in TERM TERM TERM TERM TERM TERM TERM TERM KILL; do
    [ "$(marked)" ] || break
    kill -$signal $(marked) 2>/dev/null || true
    sleep 1
done
"""
# Only what the manual's units need. With /sys writable, systemd waits for udev's devices.
SYSTEMD = """
mount -t cgroup2 none /sys/fs/cgroup; echo 0123456789abcdef0123456789abcdef >/etc/machine-id
rm -r /lib/systemd/system/sysinit.target.wants
cd /etc/systemd/system; printf '[Unit]\\n' | tee sysinit.target >basic.target
container=test unshare -pf --mount-proc /lib/systemd/systemd --system --unit=basic.target \
    --log-target=null --default-standard-output=null >/dev/null 2>&1 &
until [ -e /run/systemd/private ]; do sleep 0.2; done
"""
SYSTEMCTL = "nsenter -a -t $(pgrep -ox systemd) systemctl"


def lines():
    """The indented block under each third-level heading."""
    page = (TOP / "Documentation/user/programs.md").read_text()
    sections = re.findall(r"^### (.*)\n((?:(?!#).*\n)*)", page, re.M)
    return {title: textwrap.dedent("".join(re.findall(r"^    .*\n", text, re.M)))
            for title, text in sections}


def put(board, path, content):
    board.run(f"install -D -m 755 {board.share(content)} {path}")


@contextlib.contextmanager
def guest(*overlays, packages=PACKAGES, **options):
    """As after `make install` and a reboot."""
    with Board(*overlays, kernel="6.12", root="full", packages=packages, **options) as board:
        for rules in TOP.glob("scripts/packaging/*.rules"):
            put(board, f"/lib/udev/rules.d/{rules.name}", rules.read_bytes())
        for conf in TOP.glob("tools/programs/*.conf"):
            put(board, f"/usr/local/share/nhd-oled/{conf.name}", conf.read_bytes())
        put(board, "/usr/bin/sudo", b'#!/bin/sh\nexec env "$@"\n')
        board.run(f"echo pi:x:1000:1000::{HOME}:/bin/sh >>/etc/passwd; install -d -o pi {HOME}\n"
                  "install -d -m 1777 /run/lock; chmod 1777 /tmp /dev/shm\n"
                  "ln -sfn /run/lock /var/lock\n"
                  f"{START_UDEV}\n{RETRIGGER}")
        yield board


@contextlib.contextmanager
def running(board, line):
    """Only a line with sudo is root's. What it printed is shown if the test fails."""
    name = Path(board.share(line.encode())).name
    user = "" if "sudo " in line else "setpriv --reuid=1000 --regid=1000 --groups=44"
    # Some programs end when their input does.
    board.run(f"cp /work/{name} /tmp; cd {HOME}; export HOME={HOME} STARTED_FOR={name}\n"
              f"exec >/work/{name}.log 2>&1; sleep 3600 | {user} sh /tmp/{name} &")

    def output():
        return (board.work / f"{name}.log").read_text(errors="replace")

    try:
        yield output
    finally:
        board.run(f"mark={name}{STOP}")
        print(output()[-3000:])
