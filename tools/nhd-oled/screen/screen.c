// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>

#include "screen/screen.h"

static struct screen *driver_screen(const struct options *options)
{
	struct device_list list = devices_scan();
	const struct device *panel = devices_choose_panel(&list, options->panel);
	struct screen *screen;

	screen = panel->nodes[NODE_CHARACTERS] ? character_screen(panel) :
						 framebuffer_screen(panel);
	devices_free(&list);
	return screen;
}

struct screen *screen_open(const struct options *options)
{
	struct screen *screen;

	if (options->spidev && options->output)
		fail(EXIT_USAGE, "give --output or --spidev, not both");
	if (options->spidev)
		screen = spidev_screen(options);
	else
		screen = options->output ? file_screen(options) : driver_screen(options);
	screen->canvas = canvas_like(&screen->canvas, or_default(options->background, BLACK));
	return screen;
}

void screen_show(struct screen *screen, const struct canvas *canvas)
{
	screen->show(screen, canvas);
}

/* How often to play an animation; 0 is for ever, which files cannot take. */
int screen_loops(const struct screen *screen, const struct options *options, int usual)
{
	if (screen->recording)
		return MAX(options->loops, 1);
	return or_default(options->loops, usual);
}

/* Waits out the frame that was just shown. Returns false once the user has asked to stop. */
bool screen_wait(struct screen *screen, int64_t frame_ns)
{
	int64_t now_ns;

	if (screen->recording)
		return true;

	/* Drawing time does not add up, and after a stall there is no rush to catch up. */
	now_ns = monotonic_ns();
	screen->next_frame_ns = MAX((screen->next_frame_ns ?: now_ns) + frame_ns, now_ns);
	return wait_until(screen->next_frame_ns);
}

void screen_close(struct screen *screen)
{
	free(screen->canvas.pixels);
	screen->close(screen);
}
