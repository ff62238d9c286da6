// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "bench/measure.h"
#include "bench/takeover.h"
#include "util/wait.h"

#define SCENE_SECONDS		2.0
/* For one frame. Twice this for each scene keeps the whole run under a minute. */
#define PATIENCE_SECONDS	5.0
#define POLL_MICROSECONDS	500

struct counters {
	long long frames;
	long long bytes;
	long long messages;
	double seconds;
};

static double now_seconds(void)
{
	return (double)monotonic_ns() / NS_PER_SECOND;
}

/* Not read_number(), since a count of bytes outgrows a long on a 32-bit Pi. */
static long long read_counter(const char *folder, const char *name)
{
	char value[ATTRIBUTE_SIZE];

	if (!read_attribute(value, "%s/%s", folder, name))
		fail_errno("cannot read %s/%s", folder, name);
	return strtoll(value, NULL, 10);
}

/* Reading a price waits for the frame that is on the wire, so the counters are of whole frames. */
static struct counters read_counters(const char *folder)
{
	struct counters counters;

	read_counter(folder, "prices/fixed");
	counters.seconds = now_seconds();
	counters.frames = read_counter(folder, "frames");
	counters.bytes = read_counter(folder, "bytes");
	counters.messages = read_counter(folder, "messages");
	return counters;
}

/* Returns once the driver has taken the frame, or false if it did not in time. */
static bool play_frame(const char *folder, const struct scene *scene, int frame)
{
	double deadline = now_seconds() + PATIENCE_SECONDS;
	long long before = read_counter(folder, "frames");

	takeover_show(scene, frame);
	for (;;) {
		takeover_check_signals();
		if (read_counter(folder, "frames") != before)
			return true;
		if (now_seconds() > deadline)
			return false;
		usleep(POLL_MICROSECONDS);
	}
}

static struct scene_result play_scene(const char *folder, const struct scene *scene)
{
	struct counters start, end;
	double frames;
	int frame = 0;

	/* The first frame replaces another picture, so it does not count. */
	play_frame(folder, scene, frame++);
	start = read_counters(folder);
	while (play_frame(folder, scene, frame++) && now_seconds() < start.seconds + SCENE_SECONDS)
		continue;
	end = read_counters(folder);

	frames = (double)(end.frames - start.frames);
	return (struct scene_result) {
		scene->name, frames / (end.seconds - start.seconds),
		(double)(end.bytes - start.bytes) / MAX(frames, 1),
		(double)(end.messages - start.messages) / MAX(frames, 1),
	};
}

static void check_ready(const struct device *panel, const char *folder)
{
	const char *backlight = panel->nodes[NODE_BACKLIGHT];
	char status[ATTRIBUTE_SIZE];

	if (!path_exists("%s/prices", folder)) {
		if (errno == EACCES)
			fail(EXIT_NO_PERMISSION, "bench reads the driver's counters in debugfs; use sudo");
		if (path_exists("%s", folder))
			fail(EXIT_FAILURE, "the driver that is loaded is older than this command; reboot");
		fail(EXIT_FAILURE, "there is no %s; try 'sudo mount -t debugfs none /sys/kernel/debug'",
		     folder);
	}
	read_attribute(status, "%s/status", panel->directory);
	if (strcmp(status, "ok") != 0)
		fail(EXIT_FAILURE, "%s is %s; 'nhd-oled doctor' says more", panel->name, status);
	if (backlight && !read_number("%s/brightness", backlight))
		fail(EXIT_FAILURE, "%s has brightness 0, and a dark panel is sent nothing", panel->name);
}

struct measurement measure_panel(const struct device *panel)
{
	char *folder = formatted("%s/sys/kernel/debug/nhd-oled/%s", system_root(), panel->name);
	struct measurement result = { };
	long long errors;

	check_ready(panel, folder);
	errors = read_counter(folder, "errors");
	takeover_begin(panel);
	for (const struct scene *scene = scenes; scene < scenes + SCENE_COUNT; scene++) {
		long timed;

		if (scene->needs_pixels && panel->nodes[NODE_CHARACTERS])
			continue;
		result.scenes[result.scene_count++] = play_scene(folder, scene);
		/* The least is the one that this program's own drawing delayed least. */
		timed = (long)read_counter(folder, "prices/timed_message_ns");
		if (result.scene_count == 1 || timed < result.timed_message_ns)
			result.timed_message_ns = timed;
	}
	result.byte_ns = (long)read_counter(folder, "prices/byte_ns");
	result.message_ns = (long)read_counter(folder, "prices/message_ns");
	result.fixed = read_counter(folder, "prices/fixed");
	result.bus_errors = (long)(read_counter(folder, "errors") - errors);
	takeover_end();
	free(folder);
	return result;
}
