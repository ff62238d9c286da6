# SPDX-License-Identifier: GPL-2.0-only
"""/dev/multifontN under careless use: each call fails cleanly, or gives what the ROM holds."""

import errno
import functools
import os
import random
import struct

import pytest

import two_clients
from nhdsim import parts
from nhdsim.wiring import usual
from test_font_device import ADDRESSES, COUNTS, DEVICE, FORMATS, NOISE, RANGES, noise_glyph
from two_clients import Call, store

MODES = [os.O_RDONLY] * 8 + [os.O_RDONLY | os.O_NONBLOCK, os.O_WRONLY, os.O_RDWR]
GET_FONT = 0xC050BF40
FONT, GLYPH = struct.Struct("<8I32s4I"), struct.Struct("<3I18H2I")


@functools.cache
def slots(font):
    codes = (code for first, last in RANGES[font - 1] for code in range(first, last + 1)
             if font not in (22, 23, 24) or 0xA1 <= code & 0xFF <= 0xFE)
    return {code: slot for slot, code in enumerate(codes)}


def glyph(font, code):
    if code not in slots(font):
        return GLYPH.pack(font, code, errno.ENOENT, *[0] * 20)
    address = ADDRESSES[font - 1] + slots(font)[code] * FORMATS[font - 1][0]
    _, width, height, rows = noise_glyph(font, address)
    if FORMATS[font - 1][0] == 34:
        stored = int.from_bytes(NOISE[address:address + 2], "big")
        inked = max(len(f"{row:016b}".rstrip("0")) for row in rows)
        width = stored if 1 <= stored <= 16 else min(inked + 1, 16)
    return GLYPH.pack(font, code, 0, width, height, *(row & ~(0xFFFF >> width) for row in rows),
                      0, 0)


class Rom(two_clients.Device):
    NEED_DEVICE = {*two_clients.Device.NEED_DEVICE, "seek", "ioctl", "glyphs"}

    def open_bound(self, call):
        if call.a & os.O_ACCMODE:
            return call.gave("EROFS")
        self.files[call.file] = two_clients.File(call.a)
        return call.gave(0)

    def store(self, call):
        """The bus's own files outlive the driver."""
        return call.gave(0) if call.meaning == ("power",) else super().store(call)

    def pread(self, call, file):
        wanted = NOISE[call.b:call.b + call.a]
        # An unbind can cut a read short.
        if call.raced and call.answer:
            wanted = wanted[:len(call.answer)]
        return call.gave(len(wanted), wanted)

    def read(self, call, file):
        call.b = file.position
        file.position += len(call.answer)
        return self.pread(call, file)

    def bad_read(self, call, file):
        return call.gave("EFAULT")

    def seek(self, call, file):
        target = call.a + [0, file.position, len(NOISE)][call.b] if call.b < 3 else -1
        if not 0 <= target <= len(NOISE):
            return call.gave("EINVAL")
        file.position = target
        return call.gave(target)

    def ioctl(self, call, file):
        number, *_, reserved = FONT.unpack(call.data)
        error = ("ENOTTY" if call.a != GET_FONT else "EFAULT" if call.b else "EINVAL" if reserved
                 else None if 1 <= number <= 26 else "ENOENT")
        if error:
            return call.gave(error, call.data)
        size, width, height = FORMATS[number - 1]
        return call.gave(0) and FONT.unpack(call.answer)[3:8] == (
            width, height, ADDRESSES[number - 1], COUNTS[number - 1], size)

    def glyphs(self, call, file):
        requests = list(GLYPH.iter_unpack(call.data))
        if call.b or call.a > 1024:
            return call.gave("EINVAL" if call.b else "E2BIG", call.data)
        if any(request[-1] or not 1 <= request[0] <= 26 for request in requests):
            return call.gave("EINVAL")
        lacking = any(code not in slots(font) for font, code, *_ in requests)
        return call.gave("ENOENT" if lacking else 0,
                         b"".join(glyph(font, code) for font, code, *_ in requests))


def rarely(rng, usual_value):
    return usual_value if rng.random() < 0.95 else rng.getrandbits(32) | 0x800


def glyph_request(rng):
    font = rng.randint(1, 26)
    first, last = rng.choice(RANGES[font - 1])
    return GLYPH.pack(rarely(rng, font), rarely(rng, rng.randint(first - 1, last + 1)),
                      *[rng.getrandbits(16)] * 19, 0, rarely(rng, 0))


class Clients(two_clients.Clients):
    def invent(self, file):
        rng = self.rng
        count, size = rng.choice([0, 1, 2, 6]), rng.choice([0, 1, 34, 500, rng.randrange(9000)])
        offset = rng.choice([rng.randrange(len(NOISE))] * 5 + [len(NOISE) - 9, -1, 1 << 40])
        return rng.choice([
            *[Call("read", file, size), Call("pread", file, size, offset)] * 2,
            Call("seek", file, offset * rng.choice([1, 1, -1]), rng.choice([0, 0, 1, 2, 3, 7])),
            *[Call("glyphs", file, rarely(rng, count), rarely(rng, 0),
                   b"".join(glyph_request(rng) for _ in range(count)))] * 4,
            Call("ioctl", file, GET_FONT ^ rng.choice([0, 0, 0, 2, 8 << 16, 1 << 30]),
                 rng.random() < 0.1,
                 FONT.pack(rng.randrange(29), *[7] * 7, b"?", 0, 0, 0, rarely(rng, 0))),
            rng.choice([Call("bad_read", file, 9), Call("write", file, data=b"?"),
                        store(f"{self.panel.sysfs}/power/control", rng.choice(["on", "auto"]),
                              "power")])])


def one_round(board, seed, count):
    rng = random.Random(seed)
    board.load_rom(NOISE)
    board.control("set spi0 timed 1", f"set spi0 max_transfer {rng.choice([0, 0, 16])}")
    rom = board.attach(usual(parts.FONT_ROM, supply=rng.choice([None, 17])))
    return two_clients.judge(Clients(rom, DEVICE, MODES, rng), Rom(), count)


def test_careless_clients(board):
    outcomes = one_round(board, 1, 500)
    assert outcomes["glyphs"] > 15 and outcomes["read"] > 15 and outcomes["ENODEV"], outcomes


@pytest.mark.fuzz
def test_careless_clients_at_length(board):
    for seed in two_clients.long_form_seeds():
        one_round(board, seed, 800)
        board.detach_all()
