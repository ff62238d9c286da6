// SPDX-License-Identifier: GPL-2.0-only
/* Which framebuffer each virtual terminal draws on. */

#include <fcntl.h>
#include <linux/fb.h>
#include <linux/vt.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "options.h"
#include "system/console.h"
#include "system/run.h"

#define NO_FRAMEBUFFER	(-1)
/* Exists once the console has been put on a panel on purpose. */
#define ASKED_FOR	"%s/run/nhd-oled-console"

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

static int open_vt(int vt)
{
	char *path = formatted("%s/dev/tty%d", system_root(), vt);
	int fd = open(path, O_WRONLY | O_NOCTTY | O_NONBLOCK);

	free(path);
	return fd;
}

/* Does nothing without the right to that terminal. */
static void show_cursor(int vt, bool shown)
{
	int fd = open_vt(vt);

	if (fd >= 0) {
		dprintf(fd, "\033[?25%c", shown ? 'h' : 'l');
		close(fd);
	}
}

void console_switch_on(int fd, const char *framebuffer, int vt)
{
	char *mark = formatted(ASKED_FOR, system_root());
	struct fb_var_screeninfo mode;

	mknod(mark, S_IFREG | 0644, 0);
	free(mark);

	/* Opening a terminal that nothing has used yet creates it. */
	show_cursor(vt, true);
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
			show_cursor(vt, true);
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

/* Logging in gives a user the terminal. Root's session is known only from inside it. */
static bool is_in_use(int vt)
{
	int fd = open_vt(vt);
	struct stat status;
	pid_t session;
	bool in_use;

	if (fd < 0)
		return true;
	in_use = fstat(fd, &status) || status.st_uid || !ioctl(fd, TIOCGSID, &session);
	close(fd);
	return in_use;
}

/* It is here only because there is no monitor, and nobody would be left typing in the dark. */
static bool is_stray(int fd, const char *framebuffer, int vt)
{
	struct device_list list = devices_scan();
	bool alone = find_new_home(fd, &list, number_of(framebuffer)) == NO_FRAMEBUFFER;

	devices_free(&list);
	return alone && !path_exists(ASKED_FOR, system_root()) && !is_in_use(vt);
}

static bool may_detach(void)
{
	char *path = formatted("%s/sys/class/vtconsole/vtcon0/bind", system_root());
	bool may = !access(path, W_OK);

	free(path);
	return may;
}

/* Returns whether it has gone. KD_GRAPHICS would also stop it, but would block every switch. */
bool console_make_way(int fd, const char *framebuffer)
{
	int vt = console_shown_on(fd, framebuffer);

	if (!vt)
		return false;
	if (may_detach() && is_stray(fd, framebuffer, vt))
		detach_from_all_framebuffers();
	if (!console_shown_on(fd, framebuffer)) {
		warning("tty%d was on this panel, and has been taken off it; 'nhd-oled console on' brings it back",
			vt);
		return true;
	}
	show_cursor(vt, false);
	warning("tty%d is on this panel and may draw over the picture; 'sudo nhd-oled console never' keeps it off for good",
		vt);
	return false;
}

void console_load_font(int vt, char *path)
{
	char *terminal = formatted("%s/dev/tty%d", system_root(), vt);

	if (run_and_wait((char *[]) { SETFONT, "-C", terminal, path, NULL }))
		fail(EXIT_FAILURE, "cannot load the font with " SETFONT ", of the package kbd");
	free(terminal);
}
