# SPDX-License-Identifier: GPL-2.0-only

# These need no kernel, and the nhd-oled command compiles them too.
nhd-text-shared := rings.o unicode.o us2066.o
nhd-text := $(nhd-text-shared) alphabet.o chardev.o charmap.o codes.o display.o driver.o frame.o \
	glyph.o parser.o screen.o settings.o terminal.o
