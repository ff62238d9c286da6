// SPDX-License-Identifier: GPL-2.0-only

#include <endian.h>
#include <stdlib.h>
#include <string.h>

#include "system/dtbo.h"
#include "util/file.h"

#define MAGIC		0xd00dfeed
#define CELL		sizeof(uint32_t)

enum header_offset { STRUCTURE_OFFSET = 8, STRINGS_OFFSET = 12 };
enum token { BEGIN_NODE = 1, END_NODE, PROPERTY, NOP, END = 9 };

/* 0, which is no token, beyond the end. */
static uint32_t cell_at(const struct blob *blob, uint64_t offset)
{
	uint32_t cell = 0;

	if (offset + CELL <= blob->size)
		memcpy(&cell, blob->data + offset, CELL);
	return be32toh(cell);
}

static const char *string_at(const struct blob *blob, uint64_t offset)
{
	if (offset >= blob->size || !memchr(blob->data + offset, 0, blob->size - offset))
		return "";
	return (const char *)blob->data + offset;
}

/* Those of the nodes with this name, and then NULL. NULL itself if the file is damaged. */
char **dtbo_property_names(const char *path, const char *node)
{
	struct blob blob = read_input(path, MIB);
	uint64_t at = cell_at(&blob, STRUCTURE_OFFSET), strings = cell_at(&blob, STRINGS_OFFSET);
	uint32_t token = cell_at(&blob, 0) == MAGIC ? NOP : 0;
	bool is_wanted = false;
	char **names = NULL;
	size_t count = 0;

	while (token >= BEGIN_NODE && token <= NOP) {
		token = cell_at(&blob, at);
		at += CELL;
		if (token == BEGIN_NODE) {
			is_wanted = !strcmp(string_at(&blob, at), node);
			at += roundup(strlen(string_at(&blob, at)) + 1, CELL);
		} else if (token == PROPERTY) {
			const char *name = string_at(&blob, strings + cell_at(&blob, at + CELL));

			if (is_wanted) {
				names = make_room(names, count, sizeof(*names));
				names[count++] = formatted("%s", name);
			}
			at += 2 * CELL + roundup((uint64_t)cell_at(&blob, at), CELL);
		}
	}
	names = make_room(names, count, sizeof(*names));
	names[count] = NULL;
	if (token != END || cell_at(&blob, CELL) > blob.size) {
		dtbo_free_names(names);
		names = NULL;
	}
	free(blob.data);
	return names;
}

void dtbo_free_names(char **names)
{
	for (char **name = names; name && *name; name++)
		free(*name);
	free(names);
}
