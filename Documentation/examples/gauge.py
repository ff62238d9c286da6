#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""usage: gauge.py PERCENT [DEVICE]. Draws a bar with Pillow and shows it on the framebuffer."""

import sys
from pathlib import Path

from PIL import Image, ImageDraw

percent = int(sys.argv[1])
device = Path(sys.argv[2] if len(sys.argv) > 2 else "/dev/nhd-oled/fb").resolve()
info = Path("/sys/class/graphics", device.name)
width, height = map(int, (info / "virtual_size").read_text().split(","))
stride = int((info / "stride").read_text())

image = Image.new("RGB", (width, height))
draw = ImageDraw.Draw(image)
draw.text((0, 0), f"Volume {percent}%", fill="white")
draw.rectangle((0, 16, width - 1, 27), outline="white")
draw.rectangle((0, 16, (width - 1) * percent // 100, 27), fill="white")

with device.open("r+b") as framebuffer:
    framebuffer.write(image.tobytes("raw", "BGRX", stride))
