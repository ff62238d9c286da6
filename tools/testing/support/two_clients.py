# SPDX-License-Identifier: GPL-2.0-only
"""Property tests of a character device: random calls from two processes, against a reference.

Two calls that race may take effect in either order, so a test carries every state of the reference
that explains all that it has seen. It fails when none is left.
"""

import copy
import itertools
import os
import pickle
import time
from collections import Counter
from dataclasses import dataclass

FILES = 3
# Their outcome is not defined if two use one open file at once.
USE_POSITION = {"read", "seek", "write", "bad_write"}
GONE = ("ENOENT", "ENODEV")


@dataclass
class Call:
    """As in sim/guest/two-clients.c. `meaning` is for the reference."""

    name: str
    file: int = 0
    a: int = 0
    b: int = 0
    data: bytes = b""
    meaning: object = None
    result: str = ""
    answer: bytes = b""
    raced: bool = False

    def line(self, delay):
        return f"{self.name} {delay} {self.file} {self.a} {self.b:d} x{self.data.hex()}"

    def gave(self, result, answer=None):
        return self.result == str(result) and answer in (None, self.answer)


def store(path, text, *meaning):
    return Call("store", data=f"{path}\0{text}".encode(), meaning=meaning)


def clash(call, other):
    names = {call.name, other.name}
    return call.file == other.file and "store" not in names and (
        "open" in names or names <= USE_POSITION)


class Clients:
    """Makes up calls: those of invent(), and opening, closing, mapping, unbinding and binding."""

    def __init__(self, panel, node, modes, rng):
        self.panel, self.node, self.modes, self.rng = panel, node, modes, rng
        self.usable, self.bound = set(), True

    def binding(self, action):
        return store(f"{self.panel.driver}/{action}", self.panel.device, action)

    def choose(self):
        """Mostly mends what is closed or unbound, so that most calls get far."""
        rng = self.rng
        file = rng.randrange(FILES)
        opening = Call("open", file, rng.choice(self.modes), data=self.node.encode())
        if not self.bound and rng.random() < 0.3:
            return self.binding("bind")
        if self.bound and file not in self.usable and rng.random() < 0.7:
            return opening
        if rng.random() < 0.1:
            return rng.choice([opening, Call("close", file), Call("map", file, 4096),
                               self.binding("unbind"), self.binding("bind")])
        return self.invent(file)

    def next_call(self, other=None):
        while clash(call := self.choose(), other or store("", "")):
            pass
        if call.meaning in (("bind",), ("unbind",)):
            self.bound = call.meaning == ("bind",)
        if call.name == "open" and self.bound and call.a == self.modes[0]:
            self.usable.add(call.file)
        elif call.name in ("open", "close"):
            self.usable.discard(call.file)
        elif not self.bound:
            self.usable.clear()
        return call

    def step(self):
        first = self.next_call()
        second = self.next_call(first) if self.rng.random() < 0.3 else None
        if second:
            first.raced = second.raced = True
        return self.rng.sample([first, second], 2)


@dataclass
class File:
    mode: int
    position: int = 0
    stale: bool = False

    @property
    def readable(self):
        return self.mode & os.O_ACCMODE != os.O_WRONLY


class Device:
    """What both devices do. A method for each call says whether its result is right."""

    NEED_DEVICE = {"read", "pread", "bad_read", "write"}

    def __init__(self):
        self.files, self.bound = {}, True

    def explains(self, call):
        if call.name in ("open", "store"):
            return getattr(self, call.name)(call)
        if call.name == "pread" and call.b < 0:
            return call.gave("EINVAL")
        file = self.files.get(call.file)
        if not file or (call.name.endswith("read") and not file.readable) \
                or (call.name.endswith("write") and file.mode & os.O_ACCMODE == os.O_RDONLY):
            return call.gave("EBADF")
        if call.name == "seek" and call.b > os.SEEK_HOLE:
            return call.gave("EINVAL")
        if file.stale and call.name in self.NEED_DEVICE:
            return call.gave("ENODEV")
        return getattr(self, call.name)(call, file)

    def open(self, call):
        self.files.pop(call.file, None)
        return self.open_bound(call) if self.bound else call.result in GONE

    def close(self, call, file):
        del self.files[call.file]
        return call.gave(0)

    def map(self, call, file):
        return call.gave("ENODEV" if file.readable else "EACCES")

    def store(self, call):
        name = call.meaning[0]
        if name not in ("bind", "unbind"):
            return self.set(call, *call.meaning) if self.bound else call.result in GONE
        if self.bound == (name == "bind"):
            # The driver core reports success to both of two racing unbinds.
            return call.result in ("EBUSY", "ENODEV") or (
                call.raced and name == "unbind" and call.gave(0))
        self.bound = not self.bound
        for file in self.files.values():
            file.stale = True
        self.start_afresh()
        return call.gave(0)

    def start_afresh(self):
        pass

    def shows(self, seen):
        return True


def judge(clients, device, count):
    """Takes that many steps, and counts the outcomes. `device` is the reference, freshly bound."""
    panel, board, rng = clients.panel, clients.panel.board, clients.rng
    steps = [clients.step() for _ in range(count)]
    script = "".join("|".join(call.line(rng.choice([0, 0, 100, 3000])) if call else "-"
                              for call in step) + "\n" for step in steps)
    output = board.run(f"""echo {panel.device} >{panel.driver}/unbind 2>/dev/null || true
        echo {panel.device} >{panel.driver}/bind
        two-clients {board.share(script.encode())} >/work/answers""", timeout=600)
    assert not output
    for line in (board.work / "answers").read_text().splitlines():
        step, process, result, answer = line.split()
        call = steps[int(step)][int(process)]
        call.result, call.answer = result, bytes.fromhex(answer[1:])

    states = [device]
    for number, (step, seen) in enumerate(zip(steps, panel.take_marks(), strict=True)):
        trials = [(copy.deepcopy(state), order) for state in states
                  for order in itertools.permutations(filter(None, step))]
        states = list({pickle.dumps(state): state for state, order in trials
                       if all(map(state.explains, order)) and state.shows(seen)}.values())
        assert states, f"nothing explains step {number}: {step}"
    board.check()
    return Counter(call.result if call.result[0] == "E" else call.name
                   for step in steps for call in step if call)


def long_form_seeds():
    """From $SEED on, for $FUZZ_SECONDS. The output of a test that fails ends with its seed."""
    end = time.monotonic() + float(os.environ.get("FUZZ_SECONDS", 300))
    for seed in itertools.count(int(os.environ.get("SEED", 1))):
        print("seed", seed)
        yield seed
        if time.monotonic() > end:
            return
