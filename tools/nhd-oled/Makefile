# SPDX-License-Identifier: GPL-2.0-only
# The nhd-oled command. build-depends lists the Debian packages that this needs.

TOP := ../..
VERSION := 0.3.0

O ?= $(TOP)/build/nhd-oled
PREFIX ?= /usr/local
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g
# Built in, for a panel with no font ROM: any PSF fonts that are 8, 12 and 16 pixels high.
# MORE_8 has the letters that FONT_8 lacks; font/psf.c mends some glyphs in those two.
FONT_8 ?= /usr/share/consolefonts/Lat15-VGA8.psf.gz
MORE_8 ?= /usr/share/consolefonts/Uni2-VGA8.psf.gz
FONT_12 ?= /usr/share/consolefonts/Uni2-Terminus12x6.psf.gz
FONT_16 ?= /usr/share/consolefonts/Uni2-Fixed16.psf.gz
BUILT_IN := FONT_8 MORE_8 FONT_12 FONT_16
BUILT_IN_FILES := $(foreach font,$(BUILT_IN),$($(font)))

LINKED := fribidi libexif libjpeg libpng stb zlib
# The command loads these when it needs them, so it takes only their headers.
LOADED := fontconfig freetype2 libwebpdemux
library_flags = $(or $(shell $(PKG_CONFIG) $(1)), \
	$(error install these packages first: $(shell cat build-depends)))

# Each is worked out once, and only if something has to be built.
OWN_FLAGS = $(eval OWN_FLAGS := -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 \
	-DVERSION='"$(VERSION)"' -iquote . -iquote $(TOP) -I$(TOP)/tools/include \
	$(patsubst -I%,-isystem %,$(call library_flags,--cflags $(LINKED) $(LOADED))) \
	-Wall -Wextra -Wno-unused-parameter -Wno-missing-field-initializers -Wno-sign-compare \
	-Wmissing-prototypes -Wshadow)$(OWN_FLAGS)
LIBS = $(call library_flags,--libs $(LINKED)) -lunistring

include $(TOP)/drivers/text/objects.mk

SOURCES := $(sort $(wildcard *.c */*.c))
# The init tables, the pixel formats and the font map are the drivers' own.
DRIVER_SOURCES := drivers/font/map.c drivers/picture/convert.c \
	$(nhd-text-shared:%.o=drivers/text/%.c) \
	$(sort $(patsubst $(TOP)/%,%,$(wildcard $(TOP)/drivers/panels/*.c)))
OBJECTS := $(patsubst %.c,$(O)/%.o,$(SOURCES) $(DRIVER_SOURCES)) $(O)/font/built_in.o

SCREENS := clock now-playing status
UNIT := nhd-oled-screen@.service

.PHONY: all install uninstall tidy clean

all: $(O)/nhd-oled

$(O)/nhd-oled: $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS)

define compile
@mkdir -p $(@D)
$(CC) $(OWN_FLAGS) $(FILE_FLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<
endef

$(O)/%.o: %.c Makefile
	$(compile)

$(O)/drivers/panels/ssd%.o: FILE_FLAGS = -include system/parts.h
$(O)/drivers/%.o: $(TOP)/drivers/%.c Makefile
	$(compile)

$(O)/font/built_in.o: FILE_FLAGS = $(foreach font,$(BUILT_IN),-D$(font)=$($(font)))
$(O)/font/built_in.o: font/built_in.S $(BUILT_IN_FILES) Makefile
	$(compile)

$(BUILT_IN_FILES):
	$(error $@ is missing: install console-setup-linux, or set each of $(BUILT_IN))

install: all
	install -D -m 755 $(O)/nhd-oled $(DESTDIR)$(PREFIX)/bin/nhd-oled
	install -D -m 644 nhd-oled.1 $(DESTDIR)$(PREFIX)/share/man/man1/nhd-oled.1
	for file in $$(cd ../python && find . -name '*.py' -o -name py.typed); do \
		install -D -m 644 ../python/$$file $(DESTDIR)$(PREFIX)/share/nhd-oled/python/$$file || \
			exit; \
	done
	install -m 644 -t $(DESTDIR)$(PREFIX)/share/nhd-oled ../programs/*.conf
	install -D -m 755 -t $(DESTDIR)$(PREFIX)/share/nhd-oled/screens $(SCREENS:%=../screens/%)
	install -D -m 644 -t $(DESTDIR)$(PREFIX)/lib/systemd/system ../screens/$(UNIT)
	sed -i "s|@PREFIX@|$(PREFIX)|" $(DESTDIR)$(PREFIX)/lib/systemd/system/$(UNIT)
	sed -i "s/aarch64-linux-gnu/$$($(CC) -print-multiarch)/" \
		$(DESTDIR)$(PREFIX)/share/nhd-oled/LCDd.conf

uninstall:
	rm -f $(DESTDIR)$(PREFIX)/share/nhd-oled/*.conf
	rm -rf $(DESTDIR)$(PREFIX)/share/nhd-oled/python $(DESTDIR)$(PREFIX)/share/nhd-oled/screens
	rm -f $(DESTDIR)$(PREFIX)/lib/systemd/system/$(UNIT)
	rm -f $(DESTDIR)$(PREFIX)/bin/nhd-oled $(DESTDIR)$(PREFIX)/share/man/man1/nhd-oled.1

tidy: $(SOURCES:%=tidy-%)

$(SOURCES:%=tidy-%): tidy-%: %
	$(TOP)/scripts/lint-once clang-tidy --quiet $< -- $(OWN_FLAGS)

clean:
	rm -f $(O)/nhd-oled $(OBJECTS) $(OBJECTS:.o=.d)

-include $(OBJECTS:.o=.d)
