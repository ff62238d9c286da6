// SPDX-License-Identifier: GPL-2.0-only
/* Unlike a screen, this leaves the console's cursor alone, and can undo all that it does. */

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "bench/takeover.h"
#include "screen/fbdev.h"
#include "screen/screen.h"

#define SAVE_CHARACTERS		"\033[?1049h"
#define RESTORE_CHARACTERS	"\033[?1049l"

static const int stopping_signals[] = { SIGHUP, SIGINT, SIGQUIT, SIGTERM };

/* Not passed around, because an exit handler needs it. */
static struct {
	bool borrowed;
	sigset_t old_signals;
	struct canvas canvas;
	/* NULL for a graphic panel, which has the rest. */
	struct screen *characters;
	struct fbdev fbdev;
	uint8_t *saved;
	bool was_off;
} taken;

static bool is_switched_off(const struct device *panel)
{
	glob_t found = find_paths("%s/drm/card*/card*/dpms", panel->directory);
	char state[ATTRIBUTE_SIZE] = "";

	if (found.gl_pathc)
		read_attribute(state, "%s", found.gl_pathv[0]);
	globfree(&found);
	return !strcmp(state, "Off");
}

static void borrow_framebuffer(const struct device *panel)
{
	const struct fb_var_screeninfo *mode = &taken.fbdev.mode;

	taken.was_off = is_switched_off(panel);
	taken.fbdev = fbdev_open(panel);
	taken.canvas = canvas_like(&(struct canvas) { (int)mode->xres, (int)mode->yres }, BLACK);
	taken.saved = fbdev_read(&taken.fbdev, 0, taken.canvas.height);
	fbdev_switch_on(&taken.fbdev);
}

static void borrow_characters(const struct device *panel)
{
	taken.characters = screen_open(&(struct options) { .panel = panel->name });
	taken.canvas = canvas_like(&taken.characters->canvas, ' ');
	if (!write_all(taken.characters->fd, SAVE_CHARACTERS, strlen(SAVE_CHARACTERS)))
		fail_errno("cannot write %s", taken.characters->path);
}

void takeover_begin(const struct device *panel)
{
	sigset_t blocked;

	sigemptyset(&blocked);
	for (size_t i = 0; i < ARRAY_SIZE(stopping_signals); i++)
		sigaddset(&blocked, stopping_signals[i]);
	sigprocmask(SIG_BLOCK, &blocked, &taken.old_signals);
	atexit(takeover_end);

	if (panel->nodes[NODE_CHARACTERS])
		borrow_characters(panel);
	else
		borrow_framebuffer(panel);
	taken.borrowed = true;
}

void takeover_check_signals(void)
{
	sigset_t pending;

	sigpending(&pending);
	for (size_t i = 0; i < ARRAY_SIZE(stopping_signals); i++) {
		struct sigaction action;

		/* One that is ignored, as under nohup, is pending all the same while it is blocked. */
		sigaction(stopping_signals[i], NULL, &action);
		if (sigismember(&pending, stopping_signals[i]) && action.sa_handler != SIG_IGN) {
			takeover_end();
			fail(EXIT_FAILURE, "interrupted");
		}
	}
}

void takeover_show(const struct scene *scene, int frame)
{
	struct canvas *canvas = &taken.canvas;

	for (int y = 0; y < canvas->height; y++) {
		for (int x = 0; x < canvas->width; x++) {
			int level = scene->level(canvas, x, y, frame);
			uint32_t grey = (uint8_t)level * 0x010101;
			uint32_t letter = level ? 'a' + level % 26 : ' ';

			*canvas_at(canvas, x, y) = taken.characters ? letter : grey;
		}
	}
	/* Without a claim, so that a running screen carries on afterwards. */
	if (taken.characters)
		taken.characters->show(taken.characters, canvas);
	else
		fbdev_draw(&taken.fbdev, (struct area) { 0, 0, canvas->width, canvas->height },
			   canvas->pixels);
}

static bool put_back(void)
{
	if (taken.characters)
		return write_all(taken.characters->fd, RESTORE_CHARACTERS,
				 strlen(RESTORE_CHARACTERS));
	return fbdev_write(&taken.fbdev, 0, taken.canvas.height, taken.saved) &&
	       !(taken.was_off && ioctl(taken.fbdev.fd, FBIOBLANK, FB_BLANK_POWERDOWN));
}

void takeover_end(void)
{
	if (!taken.borrowed)
		return;
	taken.borrowed = false;
	if (!put_back())
		warning("cannot put back what the panel showed: %s", strerror(errno));
	if (taken.characters)
		screen_close(taken.characters);
	else
		fbdev_close(&taken.fbdev);
	free(taken.canvas.pixels);
	free(taken.saved);
	sigprocmask(SIG_SETMASK, &taken.old_signals, NULL);
}
