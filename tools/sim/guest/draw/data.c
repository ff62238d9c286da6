// SPDX-License-Identifier: GPL-2.0-only
/* Files, pixels and the time, for every kind of command. */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

#include "draw.h"

static uint8_t *data;
static size_t data_length, data_used;

uint64_t now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000000ULL + now.tv_nsec;
}

uint8_t *read_whole(const char *path, size_t *length)
{
	FILE *file = fopen(path, "r");
	struct stat status;
	uint8_t *bytes;

	if (!file || fstat(fileno(file), &status))
		err(1, "%s", path);
	*length = status.st_size;
	bytes = malloc(*length + 1);
	if (!bytes || fread(bytes, 1, *length, file) != *length)
		err(1, "%s", path);
	fclose(file);
	return bytes;
}

const uint8_t *take_data(size_t length)
{
	if (length > data_length - data_used)
		errx(1, "out of data");
	data_used += length;
	return data + data_used - length;
}

void put_box(const struct surface *surface, const long *box)
{
	size_t length = box[2] * surface->pixel_bytes;

	for (long y = box[1]; y < box[1] + box[3]; y++)
		memcpy(surface->pixels + y * surface->pitch + box[0] * surface->pixel_bytes,
		       take_data(length), length);
}

void fill_box(const struct surface *surface, const long *box, uint32_t colour)
{
	for (long y = box[1]; y < box[1] + box[3]; y++)
		for (long x = box[0]; x < box[0] + box[2]; x++)
			memcpy(surface->pixels + y * surface->pitch + x * surface->pixel_bytes,
			       &colour, surface->pixel_bytes);
}

void open_data(const struct arguments *arguments)
{
	free(data);
	data = read_whole(arguments->text, &data_length);
	data_used = 0;
}

void put_noise(uint8_t *memory, size_t size, const long *range)
{
	errno = ERANGE;
	check((long)size - range[0] - range[1], "noise");
	for (long i = range[0]; i < range[0] + range[1]; i++) {
		uint32_t mixed = (i + range[2]) * 2654435761U;

		memory[i] = (mixed ^ mixed >> 15) * 2246822519U >> 24;
	}
}

int open_matching(const char *pattern, int flags)
{
	const char *space = strchr(pattern, ' ');
	char path[LONGEST_LINE];
	glob_t found;

	if (glob(space ? space + 1 : pattern, 0, NULL, &found)) {
		errno = ENOENT;
		check(-1, pattern);
	}
	if (space)
		snprintf(path, sizeof(path), "%.*s%s", (int)(space - pattern), pattern,
			 basename(found.gl_pathv[0]));
	else
		snprintf(path, sizeof(path), "%s", found.gl_pathv[0]);
	globfree(&found);
	return (int)check(open(path, flags), path);
}
