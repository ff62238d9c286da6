# SPDX-License-Identifier: GPL-2.0-only
"""Seeded steps for two careless clients of one panel. Most are nearly right, so that they reach
the driver. A step is a list of (worker, commands), which run at the same time."""

import random

from scanout import (ALLOW_MODESET, BITS, FRAME_PACKING, NONBLOCK, ROTATIONS, TEST_ONLY, fourcc,
                     is_sideways)

ODD_NUMBERS = (0, 1, -1, 2, 255, 4096, 4097, 32767, 65535, 65536, 2**31 - 1, -2**31, 2**32 - 1)
SLOTS = 3


class StrangeClient:
    def __init__(self, seed, panel, size, fbdev_bits):
        self.rng, self.panel = random.Random(seed), panel
        self.width, self.height = size
        self.fbdev_bits = fbdev_bits
        # What each worker's buffers would be if every call had worked: width, height and bytes.
        self.buffers = [[None] * SLOTS for _ in range(2)]
        self.shown = [0, 0]
        self.master = 0

    def chance(self, probability):
        return self.rng.random() < probability

    def spoil(self, *numbers, probability=0.2):
        """The numbers as text, now and then with one of them wrong."""
        numbers = list(numbers)
        if self.chance(probability):
            index = self.rng.randrange(len(numbers))
            numbers[index] = self.rng.choice((
                self.rng.choice(ODD_NUMBERS), numbers[index] + self.rng.choice((-1, 1, 65536)),
                numbers[index] * 2, numbers[index] // 2))
        return " ".join(map(str, numbers))

    def box(self, width, height):
        x, y = self.rng.randrange(width), self.rng.randrange(height)
        return x, y, self.rng.randint(1, width - x), self.rng.randint(1, height - y)

    def byte_range(self, size):
        length = min(size, int(2 ** self.rng.uniform(0, 17)))
        return f"{self.rng.randint(0, size - length)} {length} {self.rng.getrandbits(24)}"

    def pick(self, worker):
        """A slot, and its buffer. Often the one that was shown last."""
        made = [slot for slot in range(SLOTS) if self.buffers[worker][slot]]
        if made and self.chance(0.3):
            self.shown[worker] = self.rng.choice(made)
        slot = self.shown[worker]
        return slot, self.buffers[worker][slot] or (self.width, self.height, 4096)

    def open_card(self, worker):
        self.buffers[worker] = [None] * SLOTS
        return f"card /dev/dri/ {self.panel.sysfs}/drm/card*"

    def open_fbdev(self, worker):
        return f"fb /dev/ {self.panel.sysfs}/graphics/fb*"

    def make_buffer(self, worker, careless=True):
        name = self.rng.choice([*BITS, "XR24"]) if not careless or self.chance(0.95) else "NV12"
        longest = max(self.width, self.height)
        least = self.rng.choice([(self.width, self.height)] * 3 + [(longest, longest)] * 2)
        width, height = (side + self.rng.choice((0, 0, 1, 13)) for side in least)
        pitch = (width * BITS.get(name, 8) + 7) // 8 + self.rng.choice((0, 0, 1, 6, 64))
        offset = self.rng.choice((0, 0, 1, 2, 100))
        size = -(-(offset + pitch * height) // 4096) * 4096
        slot = self.rng.randrange(SLOTS)
        self.buffers[worker][slot] = width, height, size
        layout = self.spoil(width, height, pitch, offset, probability=0.2 * careless)
        if not careless:
            self.shown[worker] = slot
        return (f"memory {slot} {size} {int(self.chance(0.2))};"
                f"noise {slot} 0 {size} {self.rng.getrandbits(24)};"
                f"addfb {slot} {fourcc(name)} {layout}")

    def timings(self):
        """The mode, and the height that the kernel's helpers take it to have."""
        if self.chance(0.1):
            # The second eye's picture follows the first one's total, in 16 bits.
            height = self.rng.randint(1, self.height - 1)
            return (f"timings {self.width} {self.height} {self.width} "
                    f"{65536 + height - self.height} 1000 {FRAME_PACKING} 0"), height
        flags = self.rng.choice((0, 0, 0, 0, 5, 10, 1 << self.rng.randrange(23)))
        return "timings " + self.spoil(
            self.width, self.height, self.width + self.rng.randrange(99),
            self.height + self.rng.randrange(99), self.rng.randint(100, 9000), flags, 0,
            probability=0.1), self.height

    def set_crtc(self, worker):
        slot, (width, height, _) = self.pick(worker)
        timings, rows = self.timings()
        return f"{timings};show {slot} " + self.spoil(
            self.rng.randint(0, width - self.width), self.rng.randint(0, height - rows))

    def plane(self, worker):
        slot, (width, height, _) = self.pick(worker)
        fits = width >= self.height and height >= self.width
        rotation = self.rng.choice([1] * 8 + [turn for turn in ROTATIONS
                                              if fits or not is_sideways(turn)])
        margins = [self.rng.choice((0, 0, 0, 1)) for _ in range(4)]
        across, down = self.width + margins[0] + margins[1], self.height + margins[2] + margins[3]
        columns, rows = (down, across) if is_sideways(rotation) else (across, down)
        x, y = (self.rng.randint(0, max(room, 0)) << 16 | self.rng.choice((0, 0, 0, 0x8000))
                for room in (width - columns, height - rows))
        return f"plane {slot} " + self.spoil(x, y, columns << 16, rows << 16, -margins[0],
                                             -margins[2], across, down, rotation)

    def clips(self, size):
        boxes = [self.spoil(*self.box(*size), probability=0.05)
                 for _ in range(self.rng.randint(1, 4))]
        return f"clips {self.rng.choice((len(boxes),) * 5 + (256, 257, 5000))} {' '.join(boxes)}"

    def atomic(self, worker):
        flags = self.rng.choice((0, ALLOW_MODESET, ALLOW_MODESET)) | \
            self.rng.choice((0, 0, 0, NONBLOCK, NONBLOCK, TEST_ONLY))
        commands = [f"begin {flags}"]
        if self.chance(0.8):
            commands.append(self.plane(worker) if self.chance(0.9) else "plane -1")
        if self.chance(0.4):
            commands += [self.timings()[0],
                         "output " + self.rng.choice(["1 1"] * 6 + ["1 0", "0 0", "0 1"])]
        if self.chance(0.4):
            commands.append(self.clips(self.pick(worker)[1][:2]))
        return ";".join([*commands, "commit"])

    def draw(self, worker):
        slot, (width, height, size) = self.pick(worker)
        report = self.rng.choice((
            f";dirty {slot}", f";flip {slot}", "",
            f";dirty {slot} " + " ".join(map(str, self.box(width, height))),
            f";begin 0;plane {slot};{self.clips((width, height))};commit"))
        return f"noise {slot} {self.byte_range(size)}{report}"

    def draw_fbdev(self, worker):
        size = self.width * self.height * self.fbdev_bits // 8
        return self.rng.choice((f"fb-noise {self.byte_range(size)}",
                                f"fb-write-noise {self.byte_range(size + 99)}"))

    def use_fbdev(self, worker):
        return self.rng.choice((
            "fb-grab", "fb-vsync", "fb-blank 0", "fb-blank 0", f"fb-blank {self.rng.randrange(6)}",
            f"fb-change {self.rng.randrange(2)} "
            + self.spoil(self.width, self.height, 0, 0, self.fbdev_bits, probability=0.6)))

    def use_card(self, worker):
        slot = self.pick(worker)[0]
        return self.rng.choice((
            f"flip {slot}", f"flip {slot}", f"rmfb {slot}", "plane-off", "vblank 1", "active 0",
            "active 1", "dpms 0", "dpms 0", f"dpms {self.rng.randrange(5)}"))

    def setting(self, worker):
        name, values = self.rng.choice((
            ("invert", (0, 0, 1)), ("dither", (0, 0, 0, 1)), ("threshold", (1, 80, 200, 0)),
            ("tear_free", (0, 1)), ("orbit_step", (0, 0, 1)), ("refresh_interval", (0, 1)),
            ("reinit", (1, 2)), ("grey_table", ("default", "perceptual", "1 2")),
            (f"backlight/{self.panel.device}/brightness", (0, 1, 9, 16, 999))))
        return f"store {self.panel.sysfs}/{name} {self.rng.choice(values)}"

    def bind(self, verb):
        return f"store {self.panel.driver}/{verb} {self.panel.device}"

    def any_call(self, worker):
        return self.rng.choices((self.set_crtc, self.atomic, self.use_card, self.use_fbdev,
                                 self.setting), (3, 6, 5, 2, 3))[0](worker)

    def arrive(self, worker):
        """A program starts, as it should."""
        self.master = worker
        return [[(1 - worker, "master 0")], [(worker, self.open_card(worker))],
                [(worker, "master 1")], [(worker, self.make_buffer(worker))], *self.mend(worker)]

    def mend(self, worker):
        """Without this, mistakes would leave the panel dark for most of a run."""
        size = f"{self.width} {self.height}"
        return [[(worker, commands)] for commands in (
            self.make_buffer(worker, careless=False),
            f"store {self.panel.brightness} 9",
            "begin 0;plane -1 0 0 0 0 0 0 0 0 1;commit",
            f"timings {size} {size} 1000 0 0;show {self.shown[worker]}")]

    def leave(self, worker):
        """A program ends, and fbdev has the panel if the other one has gone too."""
        steps = [[(leaver, self.rng.choice(("card-close", "kill")))]
                 for leaver in (worker, 1 - worker)[:self.rng.randint(1, 2)]]
        steps.append([(worker, self.open_fbdev(worker))])
        return steps + [[(worker, self.rng.choice((self.draw_fbdev, self.use_fbdev))(worker))]
                        for _ in range(self.rng.randrange(6))]

    def some_steps(self):
        worker = self.master if self.chance(0.9) else 1 - self.master
        other = 1 - worker
        kind, = self.rng.choices(*zip(*{
            "call": 40, "draw": 16, "buffer": 6, "race": 12, "fbdev": 4, "off": 3, "hand over": 2,
            "leave": 2, "mend": 6, "unbind": 1}.items()))
        if kind == "race":
            rival = self.rng.choice((self.setting, self.use_fbdev, self.any_call))(other)
            call = self.any_call(worker)
            # Nothing tells which of two writes to one file came last.
            if call.startswith("store") and call.split()[:2] == rival.split()[:2]:
                return []
            return [[(worker, call), (other, rival)]]
        if kind == "fbdev":
            return [[(worker, self.rng.choice((self.draw_fbdev, self.draw_fbdev, self.open_fbdev,
                                               lambda worker: "fb-close"))(worker))]]
        if kind == "off":
            unseen = self.rng.choice((f"rmfb {self.shown[worker]}", self.any_call(worker)))
            return [[(worker, command)] for command in ("dpms 3", unseen, "dpms 0")]
        if kind == "hand over":
            return self.arrive(other)
        if kind == "mend":
            return self.mend(self.master)
        if kind == "leave":
            return self.leave(worker) + self.arrive(self.rng.randrange(2))
        if kind == "unbind":
            too_late = self.any_call, self.draw, self.draw_fbdev
            return [[(worker, self.any_call(worker)), (other, self.bind("unbind"))],
                    *([(worker, self.rng.choice(too_late)(worker))]
                      for _ in range(self.rng.randrange(4))),
                    [(other, self.bind("bind"))], *self.arrive(self.rng.randrange(2))]
        make = {"call": self.any_call, "draw": self.draw, "buffer": self.make_buffer}[kind]
        return [[(worker, make(worker))]]

    def steps(self, count):
        steps = self.arrive(0)
        while len(steps) < count:
            steps += self.some_steps()
        return steps
