// SPDX-License-Identifier: GPL-2.0-only
/*
 * Slides a square across a panel with libdrm, and keeps it there until Enter is pressed.
 *
 *	cc -o slide slide.c $(pkg-config --cflags --libs libdrm)
 */
#include <drm_fourcc.h>
#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#define SIDE 16

struct buffer {
	uint32_t id;
	uint32_t pitch;
	uint64_t size;
	uint8_t *pixels;
};

static struct buffer create_buffer(int fd, const drmModeModeInfo *mode)
{
	uint32_t handles[4] = { 0 }, pitches[4] = { 0 }, offsets[4] = { 0 };
	struct buffer buffer;
	uint64_t offset;

	if (drmModeCreateDumbBuffer(fd, mode->hdisplay, mode->vdisplay, 32, 0, handles, pitches,
				    &buffer.size) ||
	    drmModeAddFB2(fd, mode->hdisplay, mode->vdisplay, DRM_FORMAT_XRGB8888, handles, pitches,
			  offsets, &buffer.id, 0) ||
	    drmModeMapDumbBuffer(fd, handles[0], &offset))
		err(1, "cannot make a framebuffer");
	buffer.pitch = pitches[0];
	buffer.pixels = mmap(NULL, buffer.size, PROT_WRITE, MAP_SHARED, fd, (off_t)offset);
	if (buffer.pixels == MAP_FAILED)
		err(1, "cannot map the framebuffer");
	return buffer;
}

/* Redrawing everything is fine: the driver sends only what changed. */
static void draw(const struct buffer *buffer, size_t x)
{
	memset(buffer->pixels, 0, buffer->size);
	for (size_t y = 0; y < SIDE; y++)
		memset(buffer->pixels + y * buffer->pitch + x * 4, 0xff, (size_t)SIDE * 4);
}

int main(int argc, char **argv)
{
	const char *path = argc > 1 ? argv[1] : "/dev/nhd-oled/card";
	drmEventContext events = { .version = 2 };
	int fd = open(path, O_RDWR | O_CLOEXEC);
	drmModeRes *card = fd < 0 ? NULL : drmModeGetResources(fd);
	drmModeConnector *panel = card ? drmModeGetConnector(fd, card->connectors[0]) : NULL;
	struct buffer buffers[2];

	if (!panel || !panel->count_modes)
		err(1, "%s", path);
	buffers[0] = create_buffer(fd, panel->modes);
	buffers[1] = create_buffer(fd, panel->modes);
	if (drmModeSetCrtc(fd, card->crtcs[0], buffers[1].id, 0, 0, card->connectors, 1,
			   panel->modes))
		err(1, "cannot switch the panel on");

	for (size_t frame = 0; frame * 4 + SIDE <= panel->modes->hdisplay; frame++) {
		const struct buffer *back = &buffers[frame % 2];

		draw(back, frame * 4);
		if (drmModePageFlip(fd, card->crtcs[0], back->id, DRM_MODE_PAGE_FLIP_EVENT, NULL) ||
		    drmHandleEvent(fd, &events))
			err(1, "cannot show a frame");
	}

	/* The picture belongs to this process, and goes when it exits. */
	fputs("Press Enter to finish.\n", stderr);
	getchar();
	return 0;
}
