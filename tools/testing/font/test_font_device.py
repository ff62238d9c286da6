# SPDX-License-Identifier: GPL-2.0-only
"""/dev/multifontN on the simulated board."""

import errno
import functools
import random
import subprocess

import numpy as np
import pytest

import command
from nhdsim import TOP, build, parts
from nhdsim.wiring import usual
from reference import Sketch

DEVICE = "/dev/multifont0"
UAPI = TOP / "drivers/uapi/multifont.h"
COMPILERS = {64: "aarch64-linux-gnu-gcc", 32: "arm-linux-gnueabihf-gcc"}
# No two slots are alike, so a glyph tells where it was read.
NOISE = random.Random(4).randbytes(1 << 20)

# Bytes in a slot, and the cell. A proportional glyph has a width of its own.
SMALL, MEDIUM, FIXED, WIDE, LCM = (8, 6, 8), (8, 8, 8), (16, 8, 16), (32, 16, 16), (10, 6, 10)
VARIABLE = (34, 16, 16)
ASCII = [(0x20, 0x7F)]
EUROPEAN = [ASCII, [(0xA0, 0xFF)], [(0x100, 0x17F)],
            [(0x1A0, 0x1CF), (0x1F0, 0x1FF), (0x210, 0x21F)], [(0x1EA0, 0x1EFF)],
            [(0x370, 0x3CF)], [(0x400, 0x45F), (0x490, 0x4FF)]]
# The datasheet's addresses and counts, but for the Korean count, which cannot fit.
ADDRESSES = [0, 768, 1536, 3072, 6336, 7872, 9408, 11456, 12736, 14272, 15808, 19136, 20928, 22976,
             26240, 29504, 33856, 36576, 39840, 43104, 50176, 69760, 379744, 490624, 946992, 961328]
COUNTS = [96, 96, 96, 96, 96, 96, 128, 80, 96, 96, 208, 112, 128, 96, 96, 128, 80, 96, 96, 208, 576,
          7614, 3465, 7999, 1792, 1792]
FORMATS = [SMALL, MEDIUM, FIXED, VARIABLE, *9 * [FIXED], *8 * [VARIABLE], *3 * [WIDE], SMALL, LCM]
RANGES = [
    *4 * [ASCII], *EUROPEAN, [(0x590, 0x5FF)], [(0xE00, 0xE7F)], *EUROPEAN,
    [(0x600, 0x6FF), (0xFB50, 0xFBFF), (0xFE70, 0xFEFF)],
    [(0xA1A1, 0xA9FE), (0xB0A1, 0xF7FE)], [(0xA1A1, 0xACF1), (0xB0A1, 0xC8FE)],
    [(0xA1A1, 0xAFCE), (0xB0A1, 0xCFD3), (0xD0A1, 0xF4A6), (0xF5A1, 0xF5FE), (0xF8A1, 0xF9FE)],
    [(part << 8 | 0x80, part << 8 | 0xFF) for part in range(1, 17) if part not in (6, 12)],
    [(number << 8, number << 8 | 0xFF) for number in (1, 2, 3, 8, 11, 12, 13)],
]
WORKED_ADDRESSES = [
    (1, 0x41, 264), (1, 0x42, 272), (3, 0x41, 2064), (4, 0x41, 4194), (4, 0x42, 4228),
    (8, 0x1F0, 12224), (8, 0x210, 12480), (11, 0x490, 17344), (17, 0x1F0, 35488),
    (17, 0x210, 36032), (20, 0x490, 46368), (21, 0xFB50, 58880), (21, 0xFE70, 64864),
    (22, 0xB0A1, 96832), (22, 0xD6D0, 212640), (22, 0xF7FE, 313376),
    (23, 0xB0A1, 415424), (23, 0xC7D1, 486144), (23, 0xC8FE, 490592),
    (24, 0xA4A2, 499680), (24, 0xB0A1, 534208), (24, 0xCFD3, 629056), (24, 0xD0A1, 629088),
    (24, 0xF4A6, 737536),
]


@functools.cache
def client_program(bits):
    source = TOP / "tools/testing/font/font-client.c"
    return build.product(f"font-client-{bits}", [source, UAPI], lambda directory: build.call(
        COMPILERS[bits], "-O1", "-Wall", "-Werror", "-static", "-s", "-D_GNU_SOURCE",
        "-D_FILE_OFFSET_BITS=64", "-o", directory / "client", source)) / "client"


def client(board, bits=64):
    """The start of a command line."""
    copy = board.work / f"font-client-{bits}"
    if not copy.exists():
        copy.write_bytes(client_program(bits).read_bytes())
        copy.chmod(0o755)
    return f"/work/{copy.name} {DEVICE}"


def answers(output):
    return dict(line.split("=") for line in output.splitlines())


def fetch(board, requests, bits=64):
    """The call's result, and (error, width, height, rows) for each (font, code)."""
    words = " ".join(f"{font}:{code:x}" for font, code in requests)
    result, *lines = board.run(f"{client(board, bits)} glyphs {words}").splitlines()
    numbers = [[int(word) for word in line.split()] for line in lines]
    assert len(numbers) == len(requests)
    return result.removeprefix("call="), [(*glyph[:3], glyph[3:]) for glyph in numbers]


def noise_glyph(font, address):
    size, width, height = FORMATS[font - 1]
    bands = -(-height // 8)
    columns = np.frombuffer(NOISE, np.uint8, size, address)[2 * (size == 34):].reshape(bands, -1)
    dots = np.unpackbits(columns, axis=0, bitorder="little")[:height, :width]
    rows = [sum(int(dot) << 15 - x for x, dot in enumerate(row)) for row in dots]
    return 0, width, height, rows + [0] * (16 - height)


def picture(glyph):
    _, width, height, rows = glyph
    return [f"{row:016b}"[:width].replace("0", ".").replace("1", "#") for row in rows[:height]]


@pytest.fixture
def rom(board):
    return board.attach(usual(parts.FONT_ROM))


def test_the_list_of_fonts(board, rom):
    *lines, end = board.run(f"{client(board)} fonts").splitlines()
    assert end == "end=ENOENT"
    assert len({line.split()[1] for line in lines}) == 26
    for number, line in enumerate(lines, 1):
        size, width, height = FORMATS[number - 1]
        flags = (size == 34) | 2 * (number in (10, 11, 12, 13, 19, 20, 21, 23, 24, 25, 26))
        assert [int(word) for word in line.split()[2:]] == [
            max(number - 20, 1), flags, width, height, ADDRESSES[number - 1], COUNTS[number - 1],
            size]


def test_first_last_and_gap_codes_of_every_font_and_the_worked_addresses(board, rom):
    expected = {}
    for font, ranges in enumerate(RANGES, 1):
        is_euc = font in (22, 23, 24)
        codes = [code for first, last in ranges for code in range(first, last + 1)
                 if not is_euc or 0xA1 <= code & 0xFF <= 0xFE]
        assert len(codes) == COUNTS[font - 1]
        slots = {code: slot for slot, code in enumerate(codes)}
        edges = [code for first, last in ranges for code in (first - 1, first, last, last + 1)]
        row_ends = [0xB0FE, 0xB0FF, 0xB100, 0xB1A0, 0xB1A1, 0xAFFE, 0xCAA1] * is_euc
        for code in (*edges, *row_ends, 0, 0x10000 + codes[0], 0xFFFFFFFF):
            expected[font, code] = noise_glyph(
                font, ADDRESSES[font - 1] + slots[code] * FORMATS[font - 1][0]
            ) if code in slots else (errno.ENOENT, 0, 0, [0] * 16)
    for font, code, address in WORKED_ADDRESSES:
        assert expected.setdefault((font, code), noise_glyph(font, address)) == \
            noise_glyph(font, address)

    board.load_rom(NOISE)
    before = rom.look().counters
    result, glyphs = fetch(board, list(expected))
    assert result == "ENOENT"
    assert dict(zip(expected, glyphs)) == expected
    assert (rom.look().counters - before).messages == sum(not glyph[0] for glyph in glyphs)


def test_known_glyphs(board, rom):
    requests = [(1, 0x42), (3, 0x41), (4, 0x41), (22, 0xD6D0)]
    small, fixed, arial, han = glyphs = fetch(board, requests)[1]
    assert fetch(board, requests, bits=32) == ("0", glyphs)
    assert picture(small) == ["####..", "#...#.", "#...#.", "####..", "#...#.", "#...#.", "####..",
                              "......"]
    assert picture(fixed)[4:15:3] == ["...#....", "..#.#...", ".#####..", "#.....#."]
    assert picture(arial)[3::11] == ["....###....", "##.......##"]
    assert np.array_equal(np.array([list(row) for row in picture(han)]) == "#", command.glyph("中"))


def test_a_stored_width_is_never_trusted(board, rom):
    three_columns = bytes([0xFF] * 3 + [0] * 29)
    slots = [(0, three_columns), (17, three_columns), (0x0105, three_columns), (2, three_columns),
             (0xFFFF, b"\xff" * 32), (0, bytes(32)), (16, bytes(32))]
    board.load_rom((NOISE[:3072] + b"".join(width.to_bytes(2, "big") + bitmap
                                            for width, bitmap in slots)).ljust(1 << 20))
    _, glyphs = fetch(board, [(4, 0x20 + slot) for slot in range(len(slots))])
    assert [(width, rows[0]) for _, width, _, rows in glyphs] == [
        (4, 0xE000), (4, 0xE000), (4, 0xE000), (2, 0xC000), (16, 0xFFFF), (4, 0), (16, 0)]


def test_rules_of_the_interface(board, rom):
    native, compatible = (answers(board.run(f"{client(board, bits)} rules")) for bits in COMPILERS)
    assert native == compatible == {
        "open for writing": "EROFS", "size": "1048576", "read at the end": "0",
        "seek past the end": "EINVAL", "seek before the start": "EINVAL",
        "read across the end": "7", "read far past the end": "0", "seek": "264",
        "byte": str(0x7E), "position": "265", "read into constants": "EFAULT",
        "unknown ioctl": "ENOTTY", "font 0": "ENOENT", "font reserved": "EINVAL",
        "font at null": "EFAULT", "glyph": "0", "glyph of font 27": "EINVAL",
        "glyph reserved": "EINVAL", "glyphs reserved": "EINVAL", "no glyphs": "0",
        "glyphs at null": "EFAULT", "most glyphs, all lacking": "ENOENT",
        "too many glyphs": "E2BIG"}


def test_the_structures_have_no_padding_on_any_word_size():
    for compiler in COMPILERS.values():
        subprocess.run([compiler, "-fsyntax-only", "-Wpadded", "-Werror", "-xc", UAPI], check=True)


@pytest.mark.parametrize("limit, size, share", [(0, 1 << 20, 0.998), (8, 1 << 12, 0.98)])
def test_reading_spends_its_clocks_on_data(board, limit, size, share):
    board.load_rom(NOISE)
    board.control(f"set spi0 max_transfer {limit}")
    rom = board.attach(usual(parts.FONT_ROM))
    before = rom.look().counters
    reader = f"dd bs={size} count=1 status=none <" if limit else "cat"
    board.run(f"{reader} {DEVICE} >/work/dump")
    after = rom.look().counters
    assert (board.work / "dump").read_bytes() == NOISE[:size]
    assert size / (after - before).bytes >= share

    assert fetch(board, [(4, 0x41)]) == ("0", [noise_glyph(4, 4194)])
    assert (rom.look().counters - after).messages == 1


def test_a_controller_with_short_messages(board):
    board.load_rom(NOISE)
    board.control("set spi0 max_message 64")
    board.attach(usual(parts.FONT_ROM))
    board.run(f"dd bs=1000 count=1 status=none <{DEVICE} >/work/dump")
    assert (board.work / "dump").read_bytes() == NOISE[:1000]


def test_the_clock(board):
    settings = ["", "spi-max-frequency = <50000000>;", "spi-max-frequency = <2000000>;"]
    roms = [board.attach(usual(parts.FONT_ROM, unit=unit), setting)
            for unit, setting in enumerate(settings)]
    assert [rom.look().counters.fastest_hz for rom in roms] == [30_000_000, 30_000_000, 2_000_000]


@pytest.mark.parametrize("level", [0x00, 0xFF])
def test_a_silent_rom_gets_one_warning_that_names_the_wiring(board, level):
    board.load_rom(bytes([level]) * (1 << 20))
    board.attach(usual(parts.FONT_ROM))
    fetch(board, [(1, 0x41), (22, 0xB0A1)])
    warning, = board.take_complaints("answers all")
    assert f"answers all {level:02X}" in warning and "22 (MF_SO to MISO)" in warning


@pytest.mark.parametrize("part, bus", [(parts.WIDE, "spi"), (parts.MONO, "i2c"),
                                       (parts.MONO, "8080")], ids=str)
def test_reads_while_a_panel_is_drawn_on(board, part, bus):
    board.load_rom(NOISE)
    board.control("set spi0 timed 1", "set i2c1 timed 1")
    rom = board.attach(usual(parts.FONT_ROM), "spi-max-frequency = <500000>;")
    sketch = Sketch(board.attach(usual(part, bus)))
    rng = np.random.default_rng(4)
    for _ in range(8):
        sketch.do(f"dirty 0 {sketch.scribble(rng, (0, 0, 64, 32))}")
        sketch.expect()

    board.run(f"""until [ -e /tmp/drawn ]; do
            dd if={DEVICE} bs=601 count=40 status=none; done >/tmp/dump &
        until [ -s /tmp/dump ]; do sleep 0.05; done
        {sketch.command()}; : >/tmp/drawn; wait $!; rm /tmp/drawn; mv /tmp/dump /work""")
    sketch.judge()
    marks = rom.take_marks()
    assert (marks[-1].counters - marks[0].counters).messages > 3
    assert not (board.work / "dump").read_bytes().replace(NOISE[:601 * 40], b"")


def test_two_roms_and_a_failed_transfer(board, rom):
    other = board.attach(usual(parts.FONT_ROM, port=1, unit=0))
    read = "dd if=/dev/multifont1 bs=4 skip=66 count=1 status=none"
    board.control(other.fail(skip=1))
    status, output = board.attempt(read)
    assert status and "timed out" in output
    assert board.run(read) == "\x7e\x11\x11\x11"
    assert rom.look().counters.messages == 1

    board.run(f"echo {other.device} >{other.driver}/unbind")
    board.control(other.fail())
    assert board.attempt(f"echo {other.device} >{other.driver}/bind")[0]
    assert board.take_refusal("cannot read the font ROM")
    assert board.run("echo /dev/multifont*") == f"{DEVICE}\n"


def test_unbinding_under_busy_readers(board, rom):
    board.control("set spi0 timed 1")
    output = board.run(f"""for reader in 1 2 3; do
            {client(board)} busy >/tmp/reader$reader &
            until [ -s /tmp/reader$reader ]; do sleep 0.002; done
        done
        exec 3<{DEVICE}; echo {rom.device} >{rom.driver}/unbind; wait
        if rmmod nhd-multifont 2>/dev/null; then echo unloaded while open; fi
        echo {rom.device} >{rom.driver}/bind; exec 3<&-
        rmmod nhd-multifont; modprobe spi:multi-font
        cat /tmp/reader?; rm /tmp/reader?""")
    assert output.splitlines() == 3 * [
        "before=1", "stopped by=ENODEV", "read=ENODEV", "read at the end=ENODEV", "seek=ENODEV",
        "font=ENODEV", "glyph=ENODEV", "close=0"]
    assert fetch(board, [(1, 0x41)])[0] == "0"


def test_every_allocation_in_probe_may_fail(board, record_property):
    rom = board.attach(usual(parts.FONT_ROM, supply=17))
    tried, refused, supply_users = map(int, board.run(f"""echo {rom.device} >{rom.driver}/unbind
        starve-probe {rom.driver} {rom.device}; test ! -e {DEVICE}
        cat /sys/kernel/debug/regulator/*supply17/use_count
        echo {rom.device} >{rom.driver}/bind""").split())
    record_property("allocations", tried)
    assert refused >= 8 and not supply_users
    assert fetch(board, [(1, 0x41)])[0] == "0"
    board.take_complaints("")


def test_the_supply_is_cut_during_suspend(board):
    # A spare panel with /RES on the same pin counts its pulses.
    watcher = board.wire(usual(parts.GREY, port=2, dc=None, reset=17))
    board.attach(usual(parts.FONT_ROM, supply=17))
    before = watcher.look().counters
    board.run("""echo 0 >/sys/module/suspend/parameters/pm_test_delay; cd /sys/power
        echo devices >pm_test; echo freeze >state; echo none >pm_test""")
    assert (watcher.look().counters - before).resets == 1
    assert fetch(board, [(1, 0x41)])[0] == "0"
