# SPDX-License-Identifier: GPL-2.0-only
"""Runs the nhd-oled command on this machine, under ASan and UBSan."""

import contextlib
import ctypes
import functools
import io
import os
import struct
import subprocess
from pathlib import Path

import numpy as np
from PIL import Image

from nhdsim import TOP, build
from nhdsim.standins import standin_rom

# Linked statically, they start and end a third sooner.
SANITIZERS = ("-O1 -Werror -fsanitize=address,undefined -fno-sanitize-recover=all "
              "-static-libasan -static-libubsan -no-pie")
USAGE, NO_DEVICE, NO_PERMISSION, BAD_INPUT, PROBLEM_FOUND = range(2, 7)
MONO, GREY, COLOUR = "nhd-2.23-12832umy3", "nhd-3.12-25664umy3", "nhd-1.27-12896ugc3"
CHARACTERS = "nhd-0420cw-ar3"


@functools.cache
def program(name="nhd-oled-sanitized", flags=SANITIZERS):
    source = TOP / "tools/nhd-oled"
    return build.kept(
        name, build.files(source, TOP / "drivers", TOP / "tools/include"),
        "nhd-oled", lambda output: build.make("-C", source, f"O={output}", f"CFLAGS={flags}")
    ) / "nhd-oled"


rom = functools.cache(standin_rom.image_path)


def environment(root="/nonexistent", env=()):
    """Hides this machine's own devices and fonts."""
    return {"NHD_OLED_ROOT": str(root), "ASAN_OPTIONS": "exitcode=99",
            "UBSAN_OPTIONS": "exitcode=99", "XDG_DATA_HOME": "/dev/null",
            "XDG_DATA_DIRS": "/dev/null", "XDG_CACHE_HOME": "/dev/null",
            "FONTCONFIG_FILE": str(Path(__file__).with_name("fonts.conf")), **dict(env)}


def run(*arguments, status=0, stdin=b"", root="/nonexistent", env=(), prefix=()):
    """Standard error comes back as text."""
    result = subprocess.run([*prefix, program(), *arguments], input=stdin,
                            env=environment(root, env), capture_output=True, timeout=60)
    result.stderr = result.stderr.decode(errors="replace")
    assert result.returncode in np.atleast_1d(status), result.stderr
    return result


@contextlib.contextmanager
def opened_in(directory):
    """A set that ends up with the name of each file there that any process opened meanwhile."""
    libc, in_open, names = ctypes.CDLL(None), 0x20, set()
    with open(libc.inotify_init1(os.O_NONBLOCK), "rb", buffering=0) as watch:
        assert libc.inotify_add_watch(watch.fileno(), bytes(directory), in_open) >= 0
        yield names
        events = io.BytesIO(watch.read())
    while header := events.read(16):
        names.add(events.read(struct.unpack("4I", header)[3]).rstrip(b"\0").decode())


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB")).astype(int)


def draw(*arguments, **options):
    """The picture as rows of RGB, from a command that has nothing to warn of."""
    result = run(arguments[0], "--output=-", *arguments[1:], **options)
    assert result.stderr == ""
    return pixels(result.stdout)


def frames(directory):
    return [pixels(path.read_bytes()) for path in sorted(directory.iterdir())]


def lit(picture):
    return picture.any(axis=2)


@functools.cache
def source_font(name="unifont", ascent=14, margin=0):
    """What the stand-in ROM was made from."""
    return standin_rom.SourceFont(name, ascent, margin)


def as_array(shape, height=16, width=None):
    array = np.zeros((height, width or shape.width), bool)
    for x, y in shape.ink:
        array[y, x] = True
    return array


def glyph(char):
    return as_array(source_font().shape(char))


def glyphs(text):
    """Unifont's cells side by side, with no reordering or joining."""
    return np.hstack([glyph(char) for char in text])


def page(*placed, size=(64, 256)):
    """A picture of (left, top, array) pieces."""
    picture = np.zeros((size[0] + 256, size[1] + 1024), bool)
    for left, top, array in placed:
        picture[top:top + array.shape[0], left:left + array.shape[1]] |= array
    return picture[:size[0], :size[1]]
