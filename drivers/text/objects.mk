# SPDX-License-Identifier: GPL-2.0-only

nhd-text := chardev.o charmap.o display.o frame.o parser.o screen.o settings.o us2066.o
