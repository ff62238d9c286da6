/* SPDX-License-Identifier: GPL-2.0-only */
/* The modules, as drivers/panels/ has them. The Makefile puts this before each file there. */
#ifndef SYSTEM_PARTS_H
#define SYSTEM_PARTS_H

#include "drivers/panels/chip.h"

struct part {
	const char *number;
	/* NULL for a character display, which has columns and rows instead. */
	const struct nhd_module *module;
	int columns;
	int rows;
};

struct family {
	/* Of the kernel module and its driver. */
	const char *name;
	const struct nhd_chip *chip;
	/* Ends with an empty one. */
	const struct part *parts;
	struct family *next;
};

#define PART_ROW(number, module) { number, module },

#define module_nhd_family(controller, list)					\
	static const struct part this_parts[] = { list(PART_ROW) { } };		\
	static struct family this_family = { "nhd-" #controller, &(controller), this_parts }; \
	__attribute__((constructor)) static void add_this_family(void)		\
	{									\
		parts_add_family(&this_family);					\
	}									\
	struct family

void parts_add_family(struct family *family);
const struct part *part_find(const char *number, const struct family **family);
const struct part *part_from_user(const char *number, const struct family **family);
bool part_matches(const char *number, const char *given);

#endif
