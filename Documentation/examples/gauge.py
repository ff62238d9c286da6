#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""usage: gauge.py PERCENT [DEVICE]. Draws a bar with Pillow and shows it on a panel."""

import sys

from nhd_oled import Device
from PIL import Image, ImageDraw

percent = int(sys.argv[1])

with Device(sys.argv[2] if len(sys.argv) > 2 else "/dev/nhd-oled/fb") as device:
    image = Image.new("RGB", device.size)
    draw = ImageDraw.Draw(image)
    draw.text((0, 0), f"Volume {percent}%", fill="white")
    draw.rectangle((0, 16, device.width - 1, 27), outline="white")
    draw.rectangle((0, 16, (device.width - 1) * percent // 100, 27), fill="white")
    device.display(image)
