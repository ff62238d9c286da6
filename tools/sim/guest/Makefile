# SPDX-License-Identifier: GPL-2.0-only
# Builds each .c file here as a program for the guest: make O=<directory> SYSROOT=<guest root>
# Static, because loading libraries over 9p is slow.

CC := aarch64-linux-gnu-gcc
CFLAGS := -O2 -Wall -Wextra -Wno-unused-parameter -Werror -D_GNU_SOURCE -static -s \
	-I$(SYSROOT)/usr/include/libdrm -idirafter $(SYSROOT)/usr/include -I../../../drivers/uapi

all: $(patsubst %.c,$(O)/%,$(wildcard *.c)) $(O)/draw

$(O)/%: %.c $(wildcard ../../../drivers/uapi/*.h)
	$(CC) $(CFLAGS) -o $@ $<

$(O)/draw: $(wildcard draw/*)
	$(CC) $(CFLAGS) -o $@ $(filter %.c,$^)
