// SPDX-License-Identifier: GPL-2.0-only
/* nhd-oled size */

#include <stdlib.h>

#include "commands.h"
#include "screen/screen.h"

int run_size(const struct options *options)
{
	static const char *const kinds[] = {
		[DEPTH_MONO] = "mono", [DEPTH_GREY] = "grey", [DEPTH_COLOUR] = "colour",
		[DEPTH_CHARACTERS] = "characters",
	};
	struct screen *screen = screen_open(options);

	printf("%d %d %s\n", screen->canvas.width, screen->canvas.height,
	       kinds[screen->canvas.depth]);
	screen_close(screen);
	return EXIT_SUCCESS;
}
