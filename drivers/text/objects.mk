# SPDX-License-Identifier: GPL-2.0-only

# These need no kernel, and the nhd-oled command compiles them too.
nhd-text-shared := us2066.o
nhd-text := $(nhd-text-shared) chardev.o charmap.o display.o driver.o frame.o \
	parser.o screen.o settings.o
