// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "util/report.h"

/* Keeps a file name or a log line from acting on the terminal. */
void disarm(char *text)
{
	for (unsigned char *at = (unsigned char *)text; *at; at++) {
		if (at[0] == 0xc2 && at[1] >= 0x80 && at[1] <= 0x9f)
			memset(at, '?', 2);
		else if (*at < ' ' || *at == 0x7f)
			*at = '?';
	}
}

static void report(const char *label, const char *cause, const char *format, va_list arguments)
{
	char message[1024];

	vsnprintf(message, sizeof(message), format, arguments);
	disarm(message);
	fflush(stdout);
	fprintf(stderr, "nhd-oled: %s%s%s%s\n", label, message, *cause ? ": " : "", cause);
}

void warning(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	report("warning: ", "", format, arguments);
	va_end(arguments);
}

/* Leaves memory to the system, so it skips the exit handlers that would call that a leak. */
void fail(int status, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	report("", "", format, arguments);
	va_end(arguments);
	_exit(status);
}

void fail_errno(const char *format, ...)
{
	int cause = errno;
	va_list arguments;

	va_start(arguments, format);
	report("", strerror(cause), format, arguments);
	va_end(arguments);
	if (cause == EACCES || cause == EPERM)
		_exit(EXIT_NO_PERMISSION);
	_exit(cause == ENODEV ? EXIT_NO_DEVICE : EXIT_FAILURE);
}
