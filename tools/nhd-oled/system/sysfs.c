// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "system/sysfs.h"

#define FORMAT_PATH(path, format)					\
	do {								\
		va_list arguments;					\
									\
		va_start(arguments, format);				\
		vsnprintf(path, PATH_MAX, format, arguments);		\
		va_end(arguments);					\
	} while (0)

/* What goes before /sys, /dev and the like, so that a copy of them can be examined. */
const char *system_root(void)
{
	return secure_getenv("NHD_OLED_ROOT") ?: "";
}

bool path_exists(const char *format, ...)
{
	char path[PATH_MAX];

	FORMAT_PATH(path, format);
	return !access(path, F_OK);
}

/* Allocated, or NULL. */
char *resolve_path(const char *format, ...)
{
	char path[PATH_MAX];

	FORMAT_PATH(path, format);
	return realpath(path, NULL);
}

/* Sorted. The caller calls globfree(). */
glob_t find_paths(const char *format, ...)
{
	char pattern[PATH_MAX];
	glob_t found = { };

	FORMAT_PATH(pattern, format);
	glob(pattern, GLOB_BRACE, NULL, &found);
	return found;
}

/* The first line or string; empty if there is no such file. */
bool read_attribute(char value[static ATTRIBUTE_SIZE], const char *format, ...)
{
	char path[PATH_MAX];
	ssize_t size = -1;
	int fd;

	FORMAT_PATH(path, format);
	fd = open(path, O_RDONLY);
	if (fd >= 0) {
		size = read(fd, value, ATTRIBUTE_SIZE - 1);
		close(fd);
	}
	value[MAX(size, 0)] = '\0';
	value[strcspn(value, "\n")] = '\0';
	disarm(value);
	return size >= 0;
}

/* -1 if there is no such file. */
long read_number(const char *format, ...)
{
	char path[PATH_MAX], value[ATTRIBUTE_SIZE];

	FORMAT_PATH(path, format);
	return read_attribute(value, "%s", path) ? strtol(value, NULL, 10) : -1;
}

void write_number(int value, const char *format, ...)
{
	char path[PATH_MAX];
	int fd;

	FORMAT_PATH(path, format);
	fd = open(path, O_WRONLY | O_TRUNC);
	if (fd < 0 || dprintf(fd, "%d\n", value) < 0 || close(fd))
		fail_errno("cannot write %s", path);
}

/* Below the system's root. Returns its whole path, allocated. */
char *make_folder(const char *name)
{
	char *path = formatted("%s%s", system_root(), name);

	if (mkdir(path, 0755) && errno != EEXIST)
		fail_errno("cannot make %s", path);
	return path;
}
