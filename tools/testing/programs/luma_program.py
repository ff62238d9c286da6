# SPDX-License-Identifier: GPL-2.0-only
"""An ordinary luma.oled program. The tests run it in the guest, and straight into a model."""

import json
import random
import sys

from luma.core.interface import parallel, serial
from luma.core.render import canvas
from luma.core.virtual import terminal, viewport
from luma.oled import device as devices
from PIL import Image


def noise(device):
    colours = random.Random(1).randbytes(device.width * device.height * 3)
    device.display(Image.frombytes("RGB", device.size, colours).convert(device.mode))


def shapes(device, dither=False):
    with canvas(device, dither=dither) as draw:
        draw.rectangle(device.bounding_box, outline="white")
        for place, colour in enumerate(["red", "green", "blue", "navy", "yellow", "grey", 1]):
            draw.rectangle((2 + place * 4, 14, 5 + place * 4, 28), fill=colour)
        draw.text((2, 1), "Fjord", fill="white")


def dithered(device):
    shapes(device, dither=True)


def scrolled(device):
    wide = viewport(device, device.width * 2, device.height * 2)
    noise(wide)
    wide.set_position((13, 7))


def typed(device):
    lines = terminal(device, animate=False)
    for number in range(12):
        lines.println(f"\033[33m{number}\033[0m ok")


def hidden_while_drawing(device):
    device.hide()
    shapes(device)


def persist(device):
    device.persist = True


STEPS = {step.__name__: step for step in
         (noise, shapes, dithered, scrolled, typed, hidden_while_drawing, persist)}


def take_step(device, step):
    """One of STEPS, or a method and its arguments, such as "contrast 5"."""
    name, *numbers = step.split()
    if name in STEPS:
        STEPS[name](device)
    else:
        getattr(device, name)(*map(int, numbers))


def main():
    """Does what each line of standard input says, and answers with a line."""
    device, names = None, {}
    for line in sys.stdin:
        order = json.loads(line)
        try:
            if order == "exit":
                break
            elif isinstance(order, str):
                take_step(device, order)
            elif isinstance(order, dict):
                names.update(globals(), device=device)
                exec(order["code"], names)
            else:
                bus, wiring, kind, options = order
                interface = getattr(parallel if "6800" in bus else serial, bus)(**wiring)
                device = getattr(devices, kind)(interface, **options)
        except Exception as error:
            print(f"{type(error).__name__}: {error}")
        print("done", flush=True)


if __name__ == "__main__":
    main()
