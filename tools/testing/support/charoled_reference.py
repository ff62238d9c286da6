# SPDX-License-Identifier: GPL-2.0-only
"""The manual's rules for the character display, applied to meanings instead of escape codes."""

import numpy as np

from charoled import DRAWN, L, define
from nhdsim.standins.standin_characters import ROMS, dots
from nhdsim.views.character import BLINKING

# So few that the slots never run out.
ALPHABET = "abcXYZ019 éć°\\~`|$_\0\1\2\7"
HEIGHTS = [(1, 1, 1, 1), (2, 1, 1), (1, 2, 1), (1, 1, 2), (2, 2)]
HARMLESS = ["\x1b[38;5;1m", f"{L}q", f"{L}x1z;", f"{L}y{'7' * 40};", f"{L}*", f"{L}P2;", f"{L}O0;",
            f"{L}T49;", f"{L}H5;", "\x1b]0;title\x07"]


def random_edit(rng):
    """An escape code or a control, and the method of Screen with its arguments."""
    x, y, number = rng.randint(0, 24), rng.randint(0, 5), rng.choice([0, 1, 1, 2, 3, 19])
    rows, letter, glyph = rng.randrange(16), rng.choice("CBJVWESUD"), rng.randbytes(8)
    on, step = rng.random() < (0.9 if letter in "UD" else 0.3), rng.choice([-1, 1])
    tall, far, part = rng.choice([0] * 5 + [1, 2, 3, 4]), max(number, 1), rng.randrange(3)
    return rng.choice([
        *[("\n", ("newline",))] * 3, ("\r", ("go_back",)), ("\b", ("backspace",)),
        rng.choice([("\f", ("clear",)), ("\x1bc", ("reset", "")), (f"{L}I", ("reset", "CB"))]),
        (f"{L}y{y}x{x};", ("place", x, y)), (f"\x1b[{y + 1};{x + 1}H", ("go_to", x, y)),
        (L + "lr"[step > 0], ("move", step, 0)),
        (f"\x1b[{number}{'AB'[step > 0]}", ("step", 0, step * far)),
        (f"\x1b[{number}{'DC'[step > 0]}", ("step", step * far, 0)),
        (f"{L}k", ("erase_line", 0)), (f"\x1b[{part}K", ("erase_line", part)),
        (f"\x1b[{part % 2}J", ("erase_display", part % 2)),
        *[(L + "RL"[step > 0], ("shift", step))] * 3,
        *[(L + (letter if on else letter.lower()), ("switch", letter, on))] * 3,
        (f"\x1b[?25{'lh'[on]}", ("show_cursor", on)), (f"{L}H{tall};", ("set_tall", tall)),
        (f"{L}M{rows};", ("choose", rows)), (f"{L}T{2 * x};", ("scroll_dots", 2 * x)),
        (define(part, glyph), ("define", part, glyph)), (rng.choice(HARMLESS), ("nothing",)),
    ])


def random_edits(rng):
    """Pairs of bytes and their meaning."""
    edits = []
    for _ in range(rng.randint(1, 5)):
        if rng.random() < 0.4:
            text = "".join(rng.choices(ALPHABET, k=rng.randint(1, 15))).encode()
            text += b"\xb0" * (rng.random() < 0.1)
            edits += [(bytes([byte]), ("byte", byte)) for byte in text]
        else:
            code, meaning = random_edit(rng)
            edits.append((code.encode(), meaning))
    return edits


class Screen:
    """`switches` has the capital of each code that is on. A cell is text, or a ROM code."""

    def __init__(self, part):
        self.width, self.height = part.width // 6, part.height // 9
        self.rom, self.switches, self.glyphs = "B", {"U"}, [bytes(8)] * 8
        self.reset("")

    def apply(self, meaning, pending):
        """`pending` is the writer's unfinished character."""
        name, *arguments = meaning
        getattr(self, name)(*arguments, *[pending] * (name == "byte"))

    @property
    def columns(self):
        return self.width * 5 // (5 + ("W" in self.switches))

    @property
    def heights(self):
        return HEIGHTS[self.tall] if self.height == 4 else (2,) if self.tall else (1, 1)

    def nothing(self):
        pass

    def reset(self, cursors):
        self.switches = self.switches & {"S", "U"} | {"D", *cursors}
        self.tall, self.moving, self.hidden = 0, 15, False
        self.clear()

    def clear(self):
        self.lines = [[" "] * (80 // self.height) for _ in range(self.height)]
        self.shifts, self.dots, self.scrolled = [0] * self.height, 0, 0
        self.place(0, 0)

    def place(self, x, y):
        self.x, self.y = min(x, self.columns), y % len(self.heights)
        self.kept, self.due = 0, False

    def go_to(self, x, y):
        self.place(min(x, self.columns - 1), min(y, len(self.heights) - 1))

    def make_room(self):
        if self.due and "S" in self.switches:
            self.lines.insert(len(self.heights) - 1, [" "] * len(self.lines.pop(0)))
        if self.due:
            self.place(0, -1 if "S" in self.switches else 0)

    def move(self, right, down):
        if self.due and "S" in self.switches and down < 0:
            self.x, self.due, down = 0, False, down + 1
        self.make_room()
        self.place(max(self.x + right, 0), min(max(self.y + down, 0), len(self.heights) - 1))

    def step(self, right, down):
        self.move(right, down)
        self.x, self.kept = min(self.x, self.columns - bool(right)), self.width

    def blank(self, y, start=0, end=40):
        self.lines[y][start:end] = " " * len(self.lines[y][start:end])

    def newline(self):
        self.make_room()
        self.blank(self.y, max(self.x, self.kept))
        if "S" in self.switches and self.y == len(self.heights) - 1:
            self.due = True
        else:
            self.place(0, self.y + 1)

    def go_back(self):
        self.x = 0

    def backspace(self):
        self.move(-1, 0)
        self.lines[self.y][self.x] = " "

    def erase_line(self, part):
        if not self.due:
            self.blank(self.y, *[(self.x, 40), (0, self.x + 1), (0, 40)][part])

    def erase_display(self, back):
        self.erase_line(back)
        for y in range(self.y + self.due) if back else range(self.y + self.due + 1, self.height):
            self.blank(y)

    def put(self, cell):
        self.make_room()
        if self.x == self.columns and "S" in self.switches:
            self.newline()
            self.make_room()
        if self.x < self.columns:
            self.lines[self.y][self.x] = cell
            self.x = self.kept = self.x + 1

    def byte(self, byte, pending):
        if not pending and byte >= 8 and "U" not in self.switches:
            self.put(byte)
        elif byte >= 0xC0:
            pending.append(byte)
        else:
            self.put(bytes([*pending, byte]).decode(errors="replace"))
            pending.clear()

    def shift(self, left):
        self.shifts = [(shift + left * (self.moving >> y & 1)) % len(self.lines[0])
                       for y, shift in enumerate(self.shifts)]

    def switch(self, letter, on):
        self.switches = self.switches | {letter} if on else self.switches - {letter}
        self.hidden &= not (on and letter in "CBJ")
        self.x = min(self.x, self.columns)

    def show_cursor(self, on):
        self.hidden = not on
        if on and not self.switches & set("CBJ"):
            self.switch("C", True)

    def set_tall(self, tall):
        tall = min(tall, 1) if self.height == 2 else tall
        if tall != self.tall:
            self.tall = tall
            self.place(self.x, self.y if self.y < len(self.heights) else 0)

    def choose(self, rows):
        self.moving = rows

    def scroll_dots(self, count):
        self.dots, self.scrolled = count, self.moving

    def define(self, number, rows):
        self.glyphs[number] = rows

    def row(self, y):
        """The chip's 20 cells."""
        cells = (self.lines[y] * 2)[self.shifts[y]:][:20 if self.scrolled else self.columns]
        return cells + [" "] * (20 - len(cells))

    def text(self):
        return "".join("".join(ROMS[self.rom][cell] if isinstance(cell, int) else cell
                               for cell in self.row(y)[:self.columns]) + "\n"
                       for y in range(len(self.heights)))

    def cursor_column(self):
        return (min(self.x, self.columns - 1) - self.shifts[self.y]) % len(self.lines[0])

    def shows(self, cursor):
        return cursor in self.switches and not self.hidden and self.cursor_column() < self.columns

    def cell_levels(self, cell):
        if isinstance(cell, int):
            rows = dots(ROMS[self.rom][cell])
        elif cell < " ":
            rows = self.glyphs[ord(cell)]
        elif cell in ROMS[self.rom][8:]:
            rows = dots(cell.replace("\ufffd", "?"))
        else:
            rows = next((rows for rows, name in DRAWN.items() if name == cell), dots("?"))
        bits = np.unpackbits(np.frombuffer(rows, np.uint8)[:, None], axis=1)
        levels = bits[:, 3 - ("W" in self.switches):].copy()
        if "E" in self.switches:
            levels[:, 0] <<= bits[:, 1] & ~bits[:, 0]
            levels <<= bits[:, :1]
        return levels

    def picture(self):
        """As charoled.segments() gives it."""
        strips = []
        for y, height in enumerate(self.heights):
            cells = [self.cell_levels(cell) for cell in self.row(y)]
            if y == self.y and self.cursor_column() < self.columns:
                cursor = cells[self.cursor_column()]
                cursor[(cursor == 0) & self.shows("B")] = BLINKING
                cursor[7] = 1 if self.shows("C") and not self.shows("J") else cursor[7]
            moves = self.scrolled if self.tall else self.scrolled >> y & 1
            strips.append(np.roll(np.hstack(cells), -self.dots * bool(moves), 1).repeat(height, 0))
        levels = np.vstack(strips)[:, :5 * self.width]
        levels ^= (levels != BLINKING) & ("V" in self.switches)
        levels[:, 96:] *= "W" not in self.switches
        return levels
