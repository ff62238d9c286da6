# SPDX-License-Identifier: GPL-2.0-only
"""What a DRM plane shows, from drm_fourcc.h and the kernel's description of its properties."""

import struct
from dataclasses import dataclass

import numpy as np

BITS = {"XR24": 32, "AR24": 32, "RG16": 16, "R8  ": 8, "R1  ": 1}
REFLECT_X, REFLECT_Y = 16, 32
ROTATIONS = [1 << turn | mirror for turn in range(4) for mirror in (0, 16, 32, 48)]
TEST_ONLY, NONBLOCK, ALLOW_MODESET = 0x100, 0x200, 0x400
FRAME_PACKING = 1 << 14


def fourcc(name):
    return struct.unpack("<I", name.encode())[0]


def is_sideways(rotation):
    return bool(rotation & 0b1010)


def noise(offset, length, seed):
    """What the guest's draw program writes."""
    mixed = (np.arange(offset, offset + length) + seed).astype(np.uint32) * np.uint32(2654435761)
    return ((mixed ^ mixed >> 15) * np.uint32(2246822519) >> 24).astype(np.uint8)


@dataclass(eq=False)
class Framebuffer:
    memory: np.ndarray
    format: str
    width: int
    height: int
    pitch: int
    offset: int = 0

    def picture(self):
        starts = self.offset + np.arange(self.height) * self.pitch
        # The guest rounds a buffer up, by as much as a page.
        memory = np.pad(self.memory, (0, 4096))
        rows = memory[starts[:, None] + np.arange((self.width * BITS[self.format] + 7) // 8)]
        if self.format == "RG16":
            bits = np.array([5, 6, 5])
            kept = rows.view("<u2")[..., None] >> [11, 5, 0] & (1 << bits) - 1
            return (kept << 8 - bits | kept >> 2 * bits - 8).astype(np.uint8)
        if BITS[self.format] == 32:
            return rows.reshape(self.height, -1, 4)[..., 2::-1]
        grey = rows if self.format == "R8  " else np.unpackbits(rows, axis=1)[:, :self.width] * 255
        return grey[..., None].repeat(3, axis=2)


def compose(image, source, target, rotation, size):
    """A screen of `size` with the `source` box of the image, reflected and then turned
    anticlockwise, at the `target` box. A plane must cover all of the screen or none."""
    (x, y, width, height), (left, top, across, down) = source, target
    if min(left + across, size[0]) <= max(left, 0) or min(top + down, size[1]) <= max(top, 0):
        return np.zeros((size[1], size[0], *image.shape[2:]), image.dtype)
    part = image[y:y + height, x:x + width]
    part = part[::-1 if rotation & REFLECT_Y else 1, ::-1 if rotation & REFLECT_X else 1]
    part = np.rot90(part, (rotation & 15).bit_length() - 1)
    assert part.shape[:2] == (down, across), "the plane is scaled, or outside its buffer"
    screen = part[-top:size[1] - top, -left:size[0] - left]
    assert max(left, top) <= 0 and screen.shape[1::-1] == size, "the plane does not fill the screen"
    return screen
