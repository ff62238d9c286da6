// SPDX-License-Identifier: GPL-2.0-only
/* DRM calls with every number left to the script, so that it can get them wrong. */

#include <err.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "kms.h"

static struct request staged;

static void make_memory(const struct arguments *arguments)
{
	const long *given = arguments->numbers;

	allocate(&buffers[given[0]], given[1], (int)given[2]);
}

static void draw_noise(const struct arguments *arguments)
{
	const struct buffer *buffer = &buffers[arguments->numbers[0]];

	put_noise(buffer->memory, buffer->size, arguments->numbers + 1);
}

static void add_framebuffer(const struct arguments *arguments)
{
	const long *given = arguments->numbers;
	struct buffer *buffer = &buffers[given[0]];
	struct drm_mode_fb_cmd2 fb = {
		.pixel_format = given[1], .width = given[2], .height = given[3],
		.pitches = { given[4] }, .offsets = { given[5] }, .handles = { buffer->handle },
	};

	DRM(MODE_ADDFB2, &fb);
	buffer->id = fb.fb_id;
	outcome = fb.fb_id;
}

static void remove_framebuffer(const struct arguments *arguments)
{
	DRM(MODE_RMFB, &buffers[arguments->numbers[0]].id);
}

static void set_timings(const struct arguments *arguments)
{
	const long *given = arguments->numbers;

	mode = (struct drm_mode_modeinfo) {
		.hdisplay = given[0], .hsync_start = given[0], .hsync_end = given[0],
		.vdisplay = given[1], .vsync_start = given[1], .vsync_end = given[1],
		.htotal = given[2], .vtotal = given[3], .clock = given[4], .flags = given[5],
		.vscan = given[6],
	};
}

static void stage_plane(const struct arguments *arguments)
{
	static const char *const names[] = {
		"SRC_X", "SRC_Y", "SRC_W", "SRC_H", "CRTC_X", "CRTC_Y", "CRTC_W", "CRTC_H", "rotation"
	};
	const long *given = arguments->numbers;

	add(&staged, plane, "FB_ID", given[0] < 0 ? 0 : buffers[given[0]].id);
	add(&staged, plane, "CRTC_ID", given[0] < 0 ? 0 : crtc);
	for (int i = 1; i < arguments->count; i++)
		add(&staged, plane, names[i - 1], given[i]);
}

static void stage_output(const struct arguments *arguments)
{
	bool enabled = arguments->numbers[0];

	add(&staged, crtc, "MODE_ID", enabled ? make_blob(&mode, sizeof(mode)) : 0);
	add(&staged, crtc, "ACTIVE", arguments->numbers[1]);
	add(&staged, connector, "CRTC_ID", enabled ? crtc : 0);
}

static void stage_clips(const struct arguments *arguments)
{
	const long *given = arguments->numbers;
	long count = given[0], boxes = (arguments->count - 1) / 4;
	struct drm_mode_rect *clips = calloc(count, sizeof(*clips));
	uint32_t blob;

	if (!clips)
		err(1, "calloc");
	for (long i = 0; i < count; i++) {
		const long *box = given + 1 + i % boxes * 4;

		clips[i] = (struct drm_mode_rect){ (int)box[0], (int)box[1], (int)(box[0] + box[2]),
						   (int)(box[1] + box[3]) };
	}
	blob = make_blob(clips, count * sizeof(*clips));
	free(clips);
	add(&staged, plane, "FB_DAMAGE_CLIPS", blob);
}

static void stage_nothing(const struct arguments *arguments)
{
	staged = (struct request){ .flags = arguments->numbers[0] };
}

static void commit_staged(const struct arguments *arguments)
{
	commit(&staged);
}

static void set_master(const struct arguments *arguments)
{
	if (arguments->numbers[0])
		DRM(SET_MASTER, 0);
	else
		DRM(DROP_MASTER, 0);
}

static void export_buffer(const struct arguments *arguments)
{
	struct drm_prime_handle prime = {
		.handle = buffers[arguments->numbers[0]].handle, .flags = DRM_RDWR,
	};

	DRM(PRIME_HANDLE_TO_FD, &prime);
	check(dup2(prime.fd, (int)arguments->numbers[1]), "dup2");
	close(prime.fd);
}

static void wait_for_vblank(const struct arguments *arguments)
{
	union drm_wait_vblank wait = {
		.request = { .type = _DRM_VBLANK_RELATIVE, .sequence = arguments->numbers[0] },
	};

	DRM(WAIT_VBLANK, &wait);
}

const struct command raw_kms_commands[] = {
	{ "memory", make_memory },	/* BUFFER BYTES IMPORTED */
	{ "noise", draw_noise },	/* BUFFER OFFSET BYTES SEED */
	{ "addfb", add_framebuffer },	/* BUFFER FOURCC WIDTH HEIGHT PITCH OFFSET: gives its ID */
	{ "rmfb", remove_framebuffer },	/* BUFFER */
	{ "timings", set_timings },	/* WIDTH HEIGHT HTOTAL VTOTAL KHZ FLAGS VSCAN */
	{ "begin", stage_nothing },	/* FLAGS: of an atomic commit, which the next three fill */
	{ "plane", stage_plane },	/* BUFFER or -1, then SRC_X to CRTC_H, and rotation */
	{ "output", stage_output },	/* ENABLED ACTIVE */
	{ "clips", stage_clips },	/* COUNT, then X Y WIDTH HEIGHT of boxes to repeat */
	{ "commit", commit_staged },
	{ "export", export_buffer },	/* BUFFER FD */
	{ "master", set_master },	/* 0 or 1 */
	{ "vblank", wait_for_vblank },	/* COUNT */
	{ NULL, NULL }
};
