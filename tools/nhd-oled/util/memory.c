// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "util/memory.h"

void fail_out_of_memory(void)
{
	fail(EXIT_FAILURE, "out of memory");
}

/* For when a library has failed: most have no way to tell this cause from a bad file. */
void fail_if_out_of_memory(void)
{
	if (errno == ENOMEM)
		fail_out_of_memory();
}

/* Passes on what an allocator returned, unless that is NULL. */
void *or_exit(void *memory)
{
	if (!memory)
		fail_out_of_memory();
	return memory;
}

/* Zeroed. */
void *allocate(size_t count, size_t size)
{
	return or_exit(calloc(MAX(count, 1), size));
}

/* Makes room for one more in an array that has grown by this function alone. */
void *make_room(void *array, size_t count, size_t size)
{
	if (array && !powerof2(count))
		return array;
	return or_exit(reallocarray(array, MAX(2 * count, 1), size));
}

char *formatted(const char *format, ...)
{
	va_list arguments;
	char *text;

	va_start(arguments, format);
	if (vasprintf(&text, format, arguments) < 0)
		text = NULL;
	va_end(arguments);
	return or_exit(text);
}
