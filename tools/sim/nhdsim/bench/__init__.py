# SPDX-License-Identifier: GPL-2.0-only
"""The benchmark: our drivers beside ssd130x, fbtft and luma.oled, on the same frames."""
