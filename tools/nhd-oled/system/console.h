/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SYSTEM_CONSOLE_H
#define SYSTEM_CONSOLE_H

#include "system/devices.h"

int console_shown_on(int fd, const char *framebuffer);
void console_show_cursor(int vt, bool shown);
void console_switch_on(int fd, const char *framebuffer, int vt);
bool console_switch_off(int fd, const char *framebuffer, const struct device_list *list,
			int only_vt);

#endif
