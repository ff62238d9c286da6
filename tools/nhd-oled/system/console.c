// SPDX-License-Identifier: GPL-2.0-only
/* Which framebuffer each virtual terminal draws on. */

#include <fcntl.h>
#include <linux/fb.h>
#include <linux/vt.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "options.h"
#include "system/console.h"

#define NO_FRAMEBUFFER (-1)

static int number_of(const char *framebuffer)
{
	return (int)strtol(basename(framebuffer) + strlen("fb"), NULL, 10);
}

/* @fd is any framebuffer's. */
static int framebuffer_of_vt(int fd, int vt)
{
	struct fb_con2fbmap map = { .console = vt };

	return ioctl(fd, FBIOGET_CON2FBMAP, &map) ? NO_FRAMEBUFFER : (int)map.framebuffer;
}

static void move_vt(int fd, int vt, int framebuffer)
{
	struct fb_con2fbmap map = { .console = vt, .framebuffer = framebuffer };

	if (ioctl(fd, FBIOPUT_CON2FBMAP, &map))
		fail_errno("cannot move tty%d to fb%d", vt, framebuffer);
}

/* The virtual terminal that draws on a framebuffer, or 0. */
int console_shown_on(int fd, const char *framebuffer)
{
	char active[ATTRIBUTE_SIZE];
	int vt;

	read_attribute(active, "%s/sys/class/tty/tty0/active", system_root());
	if (starts_with(active, "tty") &&
	    parse_integer(active + strlen("tty"), 1, MAX_NR_CONSOLES, &vt) &&
	    framebuffer_of_vt(fd, vt) == number_of(framebuffer))
		return vt;

	for (vt = 1; vt <= MAX_NR_CONSOLES; vt++)
		if (framebuffer_of_vt(fd, vt) == number_of(framebuffer) &&
		    path_exists("%s/sys/class/vc/vcs%d", system_root(), vt))
			return vt;
	return 0;
}

/* Does nothing without the right to that terminal. */
void console_show_cursor(int vt, bool shown)
{
	char *path = formatted("%s/dev/tty%d", system_root(), vt);
	int fd = open(path, O_WRONLY | O_NOCTTY | O_NONBLOCK);

	if (fd >= 0) {
		dprintf(fd, "\033[?25%c", shown ? 'h' : 'l');
		close(fd);
	}
	free(path);
}

void console_switch_on(int fd, const char *framebuffer, int vt)
{
	struct fb_var_screeninfo mode;

	/* Opening a terminal that nothing has used yet creates it. */
	console_show_cursor(vt, true);
	move_vt(fd, vt, number_of(framebuffer));

	/* If it was there already, this makes it paint over any picture. */
	if (ioctl(fd, FBIOGET_VSCREENINFO, &mode))
		fail_errno("cannot read the mode of %s", framebuffer);
	mode.activate = FB_ACTIVATE_NOW | FB_ACTIVATE_FORCE;
	if (ioctl(fd, FBIOPUT_VSCREENINFO, &mode))
		fail_errno("cannot redraw the console on %s", framebuffer);
}

static bool is_panel(const struct device_list *list, int number)
{
	for (size_t i = 0; i < list->count; i++) {
		const char *path = list->devices[i].nodes[NODE_FRAMEBUFFER];

		if (path && number_of(path) == number)
			return true;
	}
	return false;
}

/* A monitor if there is one, or else a panel that has a console already. */
static int find_new_home(int fd, const struct device_list *list, int leaving)
{
	for (int number = 0; number < FB_MAX; number++)
		if (path_exists("%s/sys/class/graphics/fb%d", system_root(), number) &&
		    !is_panel(list, number))
			return number;

	for (int vt = 1; vt <= MAX_NR_CONSOLES; vt++) {
		int number = framebuffer_of_vt(fd, vt);

		if (number != leaving && number != NO_FRAMEBUFFER)
			return number;
	}
	return NO_FRAMEBUFFER;
}

static void detach_from_all_framebuffers(void)
{
	glob_t drivers = find_paths("%s/sys/class/vtconsole/vtcon*", system_root());
	char name[ATTRIBUTE_SIZE];

	for (size_t i = 0; i < drivers.gl_pathc; i++) {
		read_attribute(name, "%s/name", drivers.gl_pathv[i]);
		if (strstr(name, "frame buffer"))
			write_number(0, "%s/bind", drivers.gl_pathv[i]);
	}
	globfree(&drivers);
}

/* Returns whether anything had to move. */
bool console_switch_off(int fd, const char *framebuffer, const struct device_list *list,
			int only_vt)
{
	int number = number_of(framebuffer), home = find_new_home(fd, list, number);
	bool moved = false;

	for (int vt = 1; vt <= MAX_NR_CONSOLES; vt++) {
		if ((only_vt != UNSET && vt != only_vt) || framebuffer_of_vt(fd, vt) != number)
			continue;
		if (path_exists("%s/sys/class/vc/vcs%d", system_root(), vt))
			console_show_cursor(vt, true);
		if (home == NO_FRAMEBUFFER)
			detach_from_all_framebuffers();
		else
			move_vt(fd, vt, home);
		if (framebuffer_of_vt(fd, vt) == number)
			fail(EXIT_FAILURE, "the kernel keeps tty%d on the panel; is a desktop using it?",
			     vt);
		moved = true;
	}
	return moved;
}
