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

	screen->whole = (struct size) { screen->canvas.width, screen->canvas.height };
	screen->area = area_from_user(options->area ?: "100%x100%", screen->whole);
	screen->canvas.width = screen->area.width;
	screen->canvas.height = screen->area.height;
	screen->canvas = canvas_like(&screen->canvas, or_default(options->background, BLACK));
	return screen;
}

/* For when the input has come: from now on, a command that draws on this area is a newer one. */
void screen_claim(struct screen *screen)
{
	if (screen->path && !screen->claim)
		screen->claim = claim_stake(screen->fd, screen->path, screen->area);
}

/* Returns false, and draws nothing, once a newer command has drawn on the area. */
bool screen_show(struct screen *screen, const struct canvas *canvas)
{
	screen_claim(screen);
	if (screen->claim && !claim_begin_drawing(screen->claim))
		return false;
	screen->show(screen, canvas);
	if (screen->claim)
		claim_end_drawing(screen->claim);
	return true;
}

/* How often to play an animation; 0 is for ever, which files cannot take. */
int screen_loops(const struct screen *screen, const struct options *options, int usual)
{
	if (screen->recording)
		return MAX(options->loops, 1);
	return or_default(options->loops, usual);
}

/* @input may be -1. A newer command gives EVENT_STOP, as a signal does. */
enum event screen_wait_for(struct screen *screen, int input, int64_t time_ns)
{
	int bell = screen->claim ? claim_bell(screen->claim) : -1;
	enum event event = EVENT_BELL;

	while (event == EVENT_BELL)
		event = screen->claim && claim_has_ended(screen->claim) ?
			EVENT_STOP : wait_for_event(bell, input, time_ns);
	return event;
}

/* Waits out the frame that was just shown. Returns false if it is time to stop. */
bool screen_wait(struct screen *screen, int64_t frame_ns)
{
	int64_t now_ns;

	if (screen->recording)
		return true;

	/* Drawing time does not add up, and after a stall there is no rush to catch up. */
	now_ns = monotonic_ns();
	screen->next_frame_ns = MAX((screen->next_frame_ns ?: now_ns) + frame_ns, now_ns);
	return screen_wait_for(screen, -1, screen->next_frame_ns) != EVENT_STOP;
}

void screen_close(struct screen *screen)
{
	claim_free(screen->claim);
	free(screen->canvas.pixels);
	screen->close(screen);
}
