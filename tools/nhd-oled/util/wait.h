/* SPDX-License-Identifier: GPL-2.0-only */
/* Waiting that SIGINT and SIGTERM cut short, so that a command can end tidily. */
#ifndef UTIL_WAIT_H
#define UTIL_WAIT_H

#include <stdbool.h>
#include <stdint.h>

#define NS_PER_SECOND	1000000000
#define NS_PER_MS	1000000
#define NEVER		INT64_MAX

enum event { EVENT_STOP, EVENT_BELL, EVENT_INPUT, EVENT_TIME };

int64_t monotonic_ns(void);
int64_t ns_from_now(int milliseconds);
enum event wait_for_event(int bell, int input, int64_t time_ns);

#endif
