// SPDX-License-Identifier: GPL-2.0-only
/* Unlike a screen, this leaves the console's cursor alone, and can undo all that it does. */

#include <errno.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "bench/stage.h"
#include "screen/screen.h"

#define SAVE_CHARACTERS		"\033[?1049h"
#define RESTORE_CHARACTERS	"\033[?1049l"

static const int stopping_signals[] = { SIGHUP, SIGINT, SIGQUIT, SIGTERM };

/* Not passed around, because an exit handler needs it. */
static struct {
	bool borrowed;
	int fd;
	char *path;
	struct canvas shape;
	sigset_t old_signals;
	/* What to write to give the screen back, and where. */
	struct blob saved;
	off_t offset;
	struct screen *characters;
	size_t pitch;
	size_t pixel_bytes;
	bool was_off;
} stage;

static bool write_screen(const void *bytes, size_t size)
{
	return lseek(stage.fd, stage.offset, SEEK_SET) >= 0 && write_all(stage.fd, bytes, size);
}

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
	struct fb_var_screeninfo mode;
	struct fb_fix_screeninfo fixed;

	stage.was_off = is_switched_off(panel);
	if (ioctl(stage.fd, FBIOGET_VSCREENINFO, &mode) ||
	    ioctl(stage.fd, FBIOGET_FSCREENINFO, &fixed))
		fail_errno("cannot read the mode of %s", stage.path);
	stage.shape = (struct canvas) { (int)mode.xres, (int)mode.yres };
	stage.pitch = fixed.line_length;
	stage.pixel_bytes = mode.bits_per_pixel / 8;
	stage.offset = (off_t)(mode.yoffset * stage.pitch);
	stage.saved.size = mode.yres * stage.pitch;
	stage.saved.data = allocate(stage.saved.size, 1);
	if (pread(stage.fd, stage.saved.data, stage.saved.size, stage.offset) != stage.saved.size)
		fail_errno("cannot read %s", stage.path);

	if (ioctl(stage.fd, FBIOPAN_DISPLAY, &mode) && errno == EBUSY)
		fail(EXIT_FAILURE, "stop the program that has taken %s through DRM first", panel->name);
	if (ioctl(stage.fd, FBIOBLANK, FB_BLANK_UNBLANK))
		fail_errno("cannot switch %s on", stage.path);
}

static void borrow_characters(const struct device *panel)
{
	stage.characters = character_screen(panel);
	stage.shape = canvas_like(&stage.characters->canvas, ' ');
	stage.saved.data = (uint8_t *)formatted(RESTORE_CHARACTERS);
	stage.saved.size = strlen(RESTORE_CHARACTERS);
	if (!write_screen(SAVE_CHARACTERS, strlen(SAVE_CHARACTERS)))
		fail_errno("cannot write %s", stage.path);
}

void stage_borrow(const struct device *panel)
{
	enum node node = panel->nodes[NODE_CHARACTERS] ? NODE_CHARACTERS : NODE_FRAMEBUFFER;
	sigset_t blocked;

	stage.fd = device_open(panel, node, O_RDWR);
	stage.path = formatted("%s", panel->nodes[node]);
	sigemptyset(&blocked);
	for (size_t i = 0; i < ARRAY_SIZE(stopping_signals); i++)
		sigaddset(&blocked, stopping_signals[i]);
	sigprocmask(SIG_BLOCK, &blocked, &stage.old_signals);
	atexit(stage_give_back);

	if (node == NODE_CHARACTERS)
		borrow_characters(panel);
	else
		borrow_framebuffer(panel);
	stage.borrowed = true;
}

void stage_check_signals(void)
{
	sigset_t pending;

	sigpending(&pending);
	for (size_t i = 0; i < ARRAY_SIZE(stopping_signals); i++) {
		struct sigaction action;

		/* One that is ignored, as under nohup, is pending all the same while it is blocked. */
		sigaction(stopping_signals[i], NULL, &action);
		if (sigismember(&pending, stopping_signals[i]) && action.sa_handler != SIG_IGN) {
			stage_give_back();
			fail(EXIT_FAILURE, "interrupted");
		}
	}
}

static void show_characters(const struct scene *scene, int frame)
{
	for (int y = 0; y < stage.shape.height; y++) {
		for (int x = 0; x < stage.shape.width; x++) {
			int level = scene->level(&stage.shape, x, y, frame);

			*canvas_at(&stage.shape, x, y) = level ? 'a' + level % 26 : ' ';
		}
	}
	screen_show(stage.characters, &stage.shape);
}

/* Equal bytes are black, white or something between in every pixel format. */
static void show_pixels(const struct scene *scene, int frame)
{
	uint8_t *picture = allocate(stage.saved.size, 1);

	for (int y = 0; y < stage.shape.height; y++)
		for (int x = 0; x < stage.shape.width; x++)
			memset(picture + y * stage.pitch + x * stage.pixel_bytes,
			       scene->level(&stage.shape, x, y, frame), stage.pixel_bytes);
	if (!write_screen(picture, stage.saved.size))
		fail_errno("cannot write %s", stage.path);
	free(picture);
}

void stage_show(const struct scene *scene, int frame)
{
	if (stage.characters)
		show_characters(scene, frame);
	else
		show_pixels(scene, frame);
}

void stage_give_back(void)
{
	if (!stage.borrowed)
		return;
	stage.borrowed = false;
	if (!write_screen(stage.saved.data, stage.saved.size) ||
	    (stage.was_off && ioctl(stage.fd, FBIOBLANK, FB_BLANK_POWERDOWN)))
		warning("cannot put back what %s showed: %s", stage.path, strerror(errno));
	if (stage.characters)
		screen_close(stage.characters);
	close(stage.fd);
	free(stage.shape.pixels);
	free(stage.saved.data);
	free(stage.path);
	sigprocmask(SIG_SETMASK, &stage.old_signals, NULL);
}
