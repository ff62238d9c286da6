# SPDX-License-Identifier: GPL-2.0-only
"""/dev/charoledN under careless use: each call fails cleanly, or does what the reference says."""

import os
import random

import numpy as np
import pytest

import two_clients
from charoled import segments
from charoled_reference import Screen, random_edits
from nhdsim import parts, wiring
from two_clients import Call, store

MODES = [os.O_RDWR] * 8 + [os.O_RDONLY, os.O_WRONLY | os.O_APPEND, os.O_RDWR | os.O_NONBLOCK]
GOOD = {"character_rom": "ABC", "scroll": "01", "raw": "0001", "reinit": "1",
        "refresh_interval": ["0", "3600"], "brightness": ["0", "1", "63", "200", "255"]}
BAD = ["-1", "x", "99999999999", "\n"]


class Display(two_clients.Device):
    def __init__(self, part):
        super().__init__()
        self.part = part
        self.start_afresh()

    def start_afresh(self):
        self.screen, self.brightness = Screen(self.part), 127

    def open_bound(self, call):
        file = self.files[call.file] = two_clients.File(call.a)
        file.pending, file.text = bytearray(), b""
        return call.gave(0)

    def set(self, call, name, value):
        if value in BAD:
            return call.result in ("EINVAL", "ERANGE")
        if name == "character_rom":
            self.screen.rom = value
        elif name == "brightness":
            self.brightness = int(value)
        elif name in ("scroll", "raw"):
            self.screen.switch(*(("S", value == "1") if name == "scroll" else ("U", value == "0")))
        return call.gave(0)

    def write(self, call, file):
        for meaning in call.meaning:
            self.screen.apply(meaning, file.pending)
        return call.gave(len(call.data))

    def bad_write(self, call, file):
        return call.gave("EFAULT")

    def text_at(self, file, position, count):
        if not position or not file.text:
            file.text = self.screen.text().encode()
        return file.text[position:position + count]

    def pread(self, call, file, position=None):
        text = self.text_at(file, call.b if position is None else position, call.a)
        return call.gave(len(text), text)

    def read(self, call, file):
        start = file.position
        file.position += len(call.answer)
        return self.pread(call, file, start)

    def bad_read(self, call, file):
        self.text_at(file, 0, 0)
        return call.gave("EFAULT")

    def seek(self, call, file):
        target = call.a + file.position * (call.b == os.SEEK_CUR)
        if call.b > os.SEEK_CUR or target < 0:
            return call.gave("EINVAL")
        file.position = target
        return call.gave(target)

    def ioctl(self, call, file):
        return call.gave("ENOTTY", call.data)

    def shows(self, seen):
        if not (self.bound and "D" in self.screen.switches and self.brightness):
            return not seen.lit
        return (seen.lit and seen.scale[0, 1] == (self.brightness + 1) / 256
                and np.array_equal(segments(seen), self.screen.picture()))


class Clients(two_clients.Clients):
    """A write can stop inside a code, and the file's next write then ends it."""

    def __init__(self, panel, rng):
        super().__init__(panel, "/dev/charoled0", MODES, rng)
        self.unsent = {}

    def invent(self, file):
        rng = self.rng
        name = rng.choice(list(GOOD))
        value = rng.choice(GOOD[name] if rng.random() < 0.8 else BAD)
        path = self.panel.brightness if name == "brightness" else f"{self.panel.sysfs}/{name}"
        return rng.choice([
            *[Call("write", file)] * 8, *[store(path, value, name, value)] * 2,
            Call("read", file, rng.choice([0, 1, 30, 500])),
            Call("pread", file, rng.randrange(500), rng.choice([0, 0, 7, -1, 1 << 40])),
            rng.choice([Call("seek", file, rng.choice([0, 0, 9, -3, 1000]), rng.randrange(6)),
                        Call("bad_write", file, rng.randrange(9000)), Call("bad_read", file, 9),
                        Call("ioctl", file, rng.getrandbits(32) & ~0xFF00 | 0x6100, data=b"?")])])

    def fill(self, call):
        rng = self.rng
        edits = [*self.unsent.pop(call.file, []), *random_edits(rng), *random_edits(rng)]
        cut = rng.randrange(len(edits)) if rng.random() < 0.4 else len(edits)
        call.data = b"".join(code for code, _ in edits[:cut])
        call.meaning = [meaning for _, meaning in edits[:cut]]
        if edits[cut:]:
            (code, meaning), inside = edits[cut], rng.randrange(len(edits[cut][0]))
            call.data += code[:inside]
            self.unsent[call.file] = [(code[inside:], meaning), *edits[cut + 1:]]
        call.a = rng.choice([0, rng.randint(0, len(call.data))])

    def next_call(self, other=None):
        call = super().next_call(other)
        if call.name == "open":
            self.unsent.pop(call.file, None)
        elif call.name == "write":
            self.fill(call)
        return call


def one_round(board, seed, count):
    rng = random.Random(seed)
    part = rng.choice([parts.CHARACTER, parts.CHARACTER, *parts.CHARACTER_SIBLINGS])
    panel = board.attach(wiring.usual(part, rng.choice(part.buses), reset=rng.choice([25, None])))
    return two_clients.judge(Clients(panel, rng), Display(part), count)


def test_careless_clients(board):
    outcomes = one_round(board, 2, 250)
    assert outcomes["write"] > 60 and outcomes["ENODEV"] and outcomes["EFAULT"], outcomes


@pytest.mark.fuzz
def test_careless_clients_at_length(board):
    for seed in two_clients.long_form_seeds():
        one_round(board, seed, 600)
        board.detach_all()
