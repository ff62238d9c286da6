/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SYSTEM_CONSOLE_H
#define SYSTEM_CONSOLE_H

#include <stdbool.h>

int console_shown_on(int fd, const char *framebuffer);
void console_show_cursor(int vt, bool shown);

#endif
