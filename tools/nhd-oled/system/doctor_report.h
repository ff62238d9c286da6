/* SPDX-License-Identifier: GPL-2.0-only */
/* The doctor's findings. problem() counts in the "problems" of its first argument. */
#ifndef SYSTEM_DOCTOR_REPORT_H
#define SYSTEM_DOCTOR_REPORT_H

#include "util/report.h"

PRINTF_LIKE(2) void say(const char *label, const char *format, ...);

#define problem(check, ...)	((check)->problems++, say("problem:", __VA_ARGS__))
#define advise(...)		say("do:", __VA_ARGS__)
#define note(...)		say("note:", __VA_ARGS__)

#endif
