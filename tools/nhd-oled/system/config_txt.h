/* SPDX-License-Identifier: GPL-2.0-only */
/* A Raspberry Pi's config.txt and the files that it includes, as its firmware reads them. */
#ifndef SYSTEM_CONFIG_TXT_H
#define SYSTEM_CONFIG_TXT_H

#include <stdbool.h>
#include <stddef.h>

#define CONFIG_LONGEST_LINE	98

struct config_line {
	/* Its file and number. */
	char *place;
	/* Without blanks at its ends, but not cut short. */
	char *text;
	bool is_too_long;
	/* A filter above it that this board fails, or NULL. */
	const char *failed_filter;
};

struct config {
	/* NULL if this machine has none. */
	char *path;
	char *directory;
	/* All but comments, filters and includes. */
	struct config_line *lines;
	size_t count;
};

struct config config_read(void);
void config_free(struct config *config);
char *config_overlay_file(const struct config *config, const char *name);

#endif
