# SPDX-License-Identifier: GPL-2.0-only
"""Runs clients' steps and judges the glass after each. It keeps its own copy of every buffer and
setting, and takes from the DRM core which buffer is on the plane, and where."""

import re
from collections import namedtuple

import numpy as np

from reference import assert_shows, levels
from scanout import BITS, TEST_ONLY, Framebuffer, compose, fourcc, noise

State = namedtuple("State", "active fb source target rotation")
UNBOUND = State(False, None, None, None, None)
DEFAULTS = {"invert": 0, "dither": 0, "threshold": 80, "orbit_step": 0, "brightness": 1}
FORMATS = {fourcc(name): name for name in BITS}
SHIFTS = [(x, y) for x in (0, -1, 1) for y in (0, -1, 1)]


class Worker:
    def __init__(self):
        self.memory, self.ids, self.fbdev = {}, {}, None


class Onlooker:
    def __init__(self, panel, rotation=0, fps=60, fbdev_bits=32):
        self.panel, self.rotation, self.fps, self.fbdev_bits = panel, rotation, fps, fbdev_bits
        size = panel.part.width, panel.part.height
        self.size = size[::-1] if rotation % 180 else size
        self.workers = [Worker(), Worker()]
        self.state = None
        # Pixels that were drawn and never reported may show either way.
        self.unreported = np.zeros(self.size[::-1], bool)
        self.pictures = set()
        self.bound()

    def bound(self):
        pitch = self.size[0] * self.fbdev_bits // 8
        self.fbdev = Framebuffer(np.zeros(pitch * self.size[1], np.uint8),
                                 "RG16" if self.fbdev_bits == 16 else "XR24", *self.size, pitch)
        self.framebuffers, self.settings = {}, dict(DEFAULTS)

    def script(self, steps):
        is_bound = True
        for step in steps:
            for worker, commands in step:
                yield f"kill {worker}" if commands == "kill" else f"start {worker} {commands}"
                is_bound = "/bind " in commands or is_bound and "/unbind " not in commands
            for worker, commands in step:
                yield "say outcome 0" if commands == "kill" else f"join {worker}"
            yield f"sleep {40 + 3000 // self.fps}"
            if is_bound:
                yield f"cat /sys/kernel/debug/dri/{self.panel.device}/state"
            # The second look is for when the first falls inside a step of the orbit.
            yield from ("board mark first", "sleep 60", "board mark second", "say end of step")
        yield from ("kill 0", "kill 1")

    def read_state(self, text):
        if "crtc-pos" not in text:
            return UNBOUND

        def numbers(pattern):
            return [int(float(word)) for word in re.search(pattern, text).groups()]

        def box(name):
            width, height, x, y = numbers(name + r"=([\d.]+)x([\d.]+)([+-][\d.]+)([+-][\d.]+)")
            return x, y, width, height

        fb_id, = numbers(r"\tfb=(\d+)")
        fb = self.fbdev if "allocated by = [fbcon]" in text else fb_id and self.framebuffers[fb_id]
        return State("\tactive=1" in text, fb or None, box("src-pos"), box("crtc-pos"),
                     int(re.search(r"rotation=(\w+)", text)[1], 16))

    def compose(self, image):
        return compose(image, *self.state[2:], self.size)

    def picture(self):
        if not self.state or not self.state.fb:
            return np.zeros((*self.size[::-1], 3), np.uint8)
        return self.compose(self.state.fb.picture())

    def draw(self, memory, offset, length, seed):
        if memory is not None and offset + length <= len(memory):
            before = self.picture()
            memory[offset:offset + length] = noise(offset, length, seed)
            if memory is not self.fbdev.memory:
                self.unreported |= (self.picture() != before).any(axis=2)

    def report(self, boxes):
        mask = np.zeros((self.state.fb.height, self.state.fb.width), bool)
        for x, y, width, height in np.reshape(boxes or [0, 0, *mask.shape[::-1]], (-1, 4)):
            mask[y:y + height, x:x + width] = True
        self.unreported &= ~self.compose(mask)

    def note(self, number, commands, outcome, is_alone):
        """Follows what a worker did. A command that draws does so even if a later one fails."""
        worker, worked = self.workers[number], outcome >= 0
        calls = {name: words for name, *words in map(str.split, commands.split(";"))}
        given = {name: [int(word) for word in words] for name, words in calls.items()
                 if name not in ("card", "fb", "store")}
        if "kill" in calls:
            self.workers[number] = Worker()
        if calls.keys() & {"card", "card-close"}:
            worker.memory.clear()
        if calls.keys() & {"fb", "fb-close"}:
            worker.fbdev = self.fbdev.memory if "fb" in calls and worked else None
        if "memory" in calls:
            worker.memory[given["memory"][0]] = np.zeros(given["memory"][1], np.uint8)
        if "noise" in calls:
            self.draw(worker.memory.get(given["noise"][0]), *given["noise"][1:])
        if not worked:
            return
        if "addfb" in calls:
            slot, code, *layout = given["addfb"]
            worker.ids[slot] = outcome
            self.framebuffers[outcome] = Framebuffer(worker.memory[slot], FORMATS[code], *layout)
        if "fb-noise" in calls:
            self.draw(worker.fbdev, *given["fb-noise"])
        if "fb-write-noise" in calls:
            self.draw(worker.fbdev, given["fb-write-noise"][0], outcome, given["fb-write-noise"][2])
        if "store" in calls:
            name, value = calls["store"][0].split("/")[-1], calls["store"][1]
            if name == "bind":
                self.bound()
            elif name in self.settings:
                self.settings[name] = int(value)
        if is_alone and self.state and self.state.fb:
            if "dirty" in calls:
                if self.framebuffers.get(worker.ids.get(given["dirty"][0])) is self.state.fb:
                    self.report(given["dirty"][1:])
            elif calls.keys() & {"flip", "show", "plane"} and \
                    not given.get("begin", [0])[0] & TEST_ONLY:
                self.report(given.get("clips", [])[1:])

    def allowed(self):
        """Each glass that would be right, and which of its pixels may be anything."""
        part, settings = self.panel.part, self.settings
        picture = np.rot90(self.picture(), -self.rotation // 90)
        unsure = np.rot90(self.unreported, -self.rotation // 90)
        if settings["dither"]:
            unsure = unsure | (picture.any(axis=2) & (picture < 255).any(axis=2))
        picture, unsure = np.pad(picture, ((1, 1), (1, 1), (0, 0))), np.pad(unsure, 1)
        glass = levels(part, picture, threshold=settings["threshold"])
        is_visible = self.state.fb and self.compose(
            np.ones((self.state.fb.height, self.state.fb.width), bool)).any()
        if settings["invert"] and is_visible:
            glass = levels(part, np.full((1, 1, 3), 255, np.uint8)) - glass
        for x, y in SHIFTS if settings["orbit_step"] else SHIFTS[:1]:
            window = np.s_[1 + y:1 + y + part.height, 1 + x:1 + x + part.width]
            yield glass[window], unsure[window]

    def judge(self, looks):
        if not self.state.active or not self.settings["brightness"]:
            assert not any(seen.lit for seen in looks), "the panel is lit"
            return
        misses = []
        for glass, unsure in self.allowed():
            for seen in looks if self.settings["orbit_step"] else looks[:1]:
                expected = np.where(unsure[..., None], seen.levels, glass)
                if seen.lit and np.array_equal(seen.levels, expected):
                    self.pictures.add(hash(expected.tobytes()))
                    return
                misses.append((seen, expected))
        assert_shows(*misses[0])

    def follow(self, step, text, looks):
        outcomes = [int(word) for word in re.findall(r"^outcome (-?\d+)", text, re.MULTILINE)]
        for (worker, commands), outcome in zip(step, outcomes, strict=True):
            self.note(worker, commands, outcome, len(step) == 1)
        state = self.read_state(text)
        # Opening the card closes it first.
        if self.state and max(outcomes) < 0 and not step[0][1].startswith("card "):
            assert state == self.state, "a call that failed has changed the state"
        if self.state and state[1:2] != self.state[1:2]:
            self.unreported[:] = False
        elif self.state and state[2:] != self.state[2:] and self.unreported.any():
            self.unreported[:] = len(step) > 1
        self.state = state
        self.judge(looks)
        return outcomes

    def run(self, steps):
        """Returns the outcomes of each step."""
        self.panel.take_marks()
        board = self.panel.board
        output = board.run(board.draw_command(self.script(steps)), timeout=600)
        texts, marks = output.split("end of step\n")[:-1], self.panel.take_marks()
        outcomes = []
        for number, (step, text) in enumerate(zip(steps, texts, strict=True)):
            try:
                outcomes.append(self.follow(step, text, marks[2 * number:2 * number + 2]))
            except AssertionError as error:
                story = "\n".join(f"{step} -> {result}" for step, result in
                                  [*zip(steps, outcomes), (step, text.split("\n")[:2])][-8:])
                raise AssertionError(f"step {number}: {error}\n{story}\n{self.state}") from None
        return outcomes
