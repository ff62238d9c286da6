/* SPDX-License-Identifier: GPL-2.0-only */
/* Waiting that SIGINT and SIGTERM cut short, so that a command can end tidily. */
#ifndef UTIL_WAIT_H
#define UTIL_WAIT_H

#include <stdbool.h>
#include <stdint.h>

#define NS_PER_SECOND	1000000000
#define NS_PER_MS	1000000

int64_t monotonic_ns(void);
bool wait_until(int64_t time_ns);
bool wait_for_input(int fd, bool patient);

#endif
