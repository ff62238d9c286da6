// SPDX-License-Identifier: GPL-2.0-only
/*
 * Runs a program with a pseudo-terminal on descriptor 3, and shows on the character display what
 * a serial HD44780 would show there. The program takes this process's place, so that signals and
 * the exit status are its own. A child does the work until the terminal is closed.
 */

#include <fcntl.h>
#include <poll.h>
#include <pty.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "commands.h"
#include "screen/screen.h"
#include "screen/shape.h"
#include "serial/hd44780.h"
#include "system/run.h"

#define PORT_FD		3
/* A picture comes a byte at a time. It is taken to be whole after this pause, or this many. */
#define PAUSE_MS	20
#define PICTURE_BYTES	1024

static const struct device *choose_display(const struct device_list *list, const char *wanted)
{
	const struct device *only = NULL;
	int count = 0;

	for (size_t i = 0; i < list->count; i++)
		if (list->devices[i].nodes[NODE_CHARACTERS]) {
			only = &list->devices[i];
			count++;
		}
	return !wanted && count == 1 ? only : devices_choose_panel(list, wanted);
}

/* Returns false once every program has closed the port. */
static bool take_picture(int port, struct hd44780 *chip)
{
	struct pollfd more = { .fd = port, .events = POLLIN };
	uint8_t bytes[PICTURE_BYTES];
	size_t total = 0;

	do {
		ssize_t size = read(port, bytes, sizeof(bytes));

		if (size <= 0)
			return false;
		for (ssize_t i = 0; i < size; i++)
			hd44780_take(chip, bytes[i]);
		total += size;
	} while (total < PICTURE_BYTES && poll(&more, 1, PAUSE_MS) > 0);
	return true;
}

static bool show(int display, const struct hd44780 *chip, const struct canvas *shape)
{
	struct draft draft;
	bool shown;

	hd44780_print(chip, shape->width, shape->height, draft_open(&draft));
	shown = !fclose(draft.stream) && write_all(display, draft.data, draft.size);
	free(draft.data);
	return shown;
}

static _Noreturn void bridge(int port, int display, const struct canvas *shape, pid_t program)
{
	struct hd44780 chip;
	bool is_open = true;

	/* Outlive the program, to show its last picture. */
	signal(SIGINT, SIG_IGN);
	signal(SIGTERM, SIG_IGN);
	signal(SIGHUP, SIG_IGN);
	hd44780_init(&chip);
	while (is_open) {
		is_open = take_picture(port, &chip);
		if (!show(display, &chip, shape)) {
			warning("cannot write to the character display: %m");
			/* It would never notice, and a service can then be restarted. */
			if (getppid() == program)
				kill(program, SIGTERM);
			_exit(EXIT_FAILURE);
		}
	}
	_exit(EXIT_SUCCESS);
}

/* Undoes whatever modes an earlier program left on. */
static void clear_display(struct options options, const struct device *panel)
{
	struct screen *screen;

	options.panel = panel->name;
	screen = screen_open(&options);
	screen_show(screen, &screen->canvas);
	screen_close(screen);
}

int run_serial_lcd(const struct options *options)
{
	struct device_list list = devices_scan();
	const struct device *panel = choose_display(&list, options->panel);
	int display = device_open(panel, NODE_CHARACTERS, O_WRONLY | O_CLOEXEC);
	struct canvas shape = shape_of_panel(panel);
	pid_t program = getpid(), child;
	struct termios raw = { };
	int ours, theirs;

	clear_display(*options, panel);
	devices_free(&list);
	cfmakeraw(&raw);
	if (openpty(&ours, &theirs, NULL, &raw, NULL))
		fail_errno("cannot make a pseudo-terminal");
	child = fork();
	if (child < 0)
		fail_errno("cannot start the bridge");
	if (!child) {
		close(theirs);
		bridge(ours, display, &shape, program);
	}

	close(ours);
	if (dup2(theirs, PORT_FD) < 0)
		fail_errno("cannot pass on the pseudo-terminal");
	if (theirs != PORT_FD)
		close(theirs);
	run_instead(options->arguments);
}
