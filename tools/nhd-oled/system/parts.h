/* SPDX-License-Identifier: GPL-2.0-only */
/* The modules, as drivers/panels/ has them. The Makefile puts this before each file there. */
#ifndef SYSTEM_PARTS_H
#define SYSTEM_PARTS_H

#include "drivers/core/part.h"
#include "drivers/panels/chip.h"

struct us2066_module;

struct part {
	const char *number;
	/* One of these is NULL. */
	const struct nhd_module *module;
	const struct us2066_module *characters;
	struct nhd_part row;
};

struct family {
	/* Of the kernel module and its driver. */
	const char *name;
	/* NULL for the character displays. */
	const struct nhd_chip *chip;
	const struct nhd_bus_spec *spec;
	/* Ends with an empty one. */
	const struct part *parts;
	struct family *next;
};

#define PART_ROW(name, glass, ...) \
	{ .number = (name), .module = (glass), .row = NHD_PART(name, glass, __VA_ARGS__) },

#define module_nhd_family(controller, list)					\
	static const struct part this_parts[] = { list(PART_ROW) { } };		\
	static struct family this_family = {					\
		"nhd-" #controller, &(controller), &(controller).bus, this_parts	\
	};									\
	__attribute__((constructor)) static void add_this_family(void)		\
	{									\
		parts_add_family(&this_family);					\
	}									\
	struct family

void parts_add_family(struct family *family);
const struct part *part_named(const char *number, const struct family **family);
const struct part *part_find(const char *number, const struct family **family);
const struct part *part_from_user(const char *number, const struct family **family);
/* Allocated. What to say of a name that is no part's, to follow that name. */
char *part_advice(const char *given);

#endif
