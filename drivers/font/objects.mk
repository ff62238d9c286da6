# SPDX-License-Identifier: GPL-2.0-only

nhd-font := device.o map.o rom.o
