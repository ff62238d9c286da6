/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SYSTEM_CONSOLE_H
#define SYSTEM_CONSOLE_H

#include "system/devices.h"

#define SETFONT "/bin/setfont"

int console_shown_on(int fd, const char *framebuffer);
bool console_make_way(int fd, const char *framebuffer);
void console_switch_on(int fd, const char *framebuffer, int vt);
bool console_switch_off(int fd, const char *framebuffer, const struct device_list *list,
			int only_vt);
void console_load_font(int vt, char *path);

#endif
