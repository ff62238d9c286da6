/* SPDX-License-Identifier: GPL-2.0-only */
/* Messages. What cannot go on reports why and exits. */
#ifndef UTIL_REPORT_H
#define UTIL_REPORT_H

#define PRINTF_LIKE(at)	__attribute__((format(printf, (at), (at) + 1)))

enum exit_status {
	EXIT_USAGE = 2,
	EXIT_NO_DEVICE = 3,
	EXIT_NO_PERMISSION = 4,
	EXIT_BAD_INPUT = 5,
	EXIT_PROBLEM_FOUND = 6,
};

PRINTF_LIKE(1) void warning(const char *format, ...);
PRINTF_LIKE(2) _Noreturn void fail(int status, const char *format, ...);
PRINTF_LIKE(1) _Noreturn void fail_errno(const char *format, ...);
void disarm(char *text);

#endif
