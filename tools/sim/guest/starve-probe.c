// SPDX-License-Identifier: GPL-2.0-only
/*
 * usage: starve-probe DRIVER_DIRECTORY DEVICE [STACK_DEPTH]
 * Binds the device over and over, failing the first allocation, then the second, and so on until
 * a probe makes no more. Prints how many were failed, and how many of those stopped the probe.
 *
 * An allocation is failed only if one of our modules is within STACK_DEPTH frames of the injector.
 */

#include <err.h>
#include <fcntl.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define USAGE "usage: starve-probe DRIVER_DIRECTORY DEVICE [STACK_DEPTH]"
#define WHOLE_STACK 32

static int open_file(const char *path, int flags)
{
	int file = open(path, flags);

	if (file < 0)
		err(1, "%s", path);
	return file;
}

static bool put(int file, const char *text)
{
	return write(file, text, strlen(text)) >= 0;
}

static void set(const char *name, unsigned long value)
{
	static const char *const allocators[] = { "failslab", "fail_page_alloc" };
	char path[80], text[24];

	snprintf(text, sizeof(text), "%lu", value);
	for (size_t i = 0; i < sizeof(allocators) / sizeof(*allocators); i++) {
		int file;

		snprintf(path, sizeof(path), "/sys/kernel/debug/%s/%s", allocators[i], name);
		file = open_file(path, O_WRONLY);
		if (!put(file, text))
			err(1, "%s", path);
		close(file);
	}
}

static void fail_only_near_our_modules(unsigned long depth)
{
	FILE *modules = fopen("/proc/modules", "r");
	unsigned long start = ULONG_MAX, end = 0;
	char line[512];

	while (modules && fgets(line, sizeof(line), modules)) {
		unsigned long size = strtoul(strchr(line, ' '), NULL, 10);
		unsigned long address = strtoul(strstr(line, " 0x"), NULL, 16);

		if (strstr(line, "nhd_") != line || strstr(line, "nhd_sim_") == line)
			continue;
		start = address < start ? address : start;
		end = address + size > end ? address + size : end;
	}
	if (modules)
		fclose(modules);
	set("require-start", start);
	set("require-end", end);
	set("stacktrace-depth", depth);
	set("ignore-gfp-wait", 0);
	set("verbose", 0);
}

int main(int argc, char **argv)
{
	int countdown = open_file("/proc/thread-self/fail-nth", O_RDWR);
	int bind, unbind, tried = 0, refused = 0;

	if (argc < 3 || chdir(argv[1]))
		errx(2, USAGE);
	fail_only_near_our_modules(argc > 3 ? strtoul(argv[3], NULL, 10) : WHOLE_STACK);
	bind = open_file("bind", O_WRONLY);
	unbind = open_file("unbind", O_WRONLY);
	for (;; tried++) {
		char text[16];
		bool bound;

		snprintf(text, sizeof(text), "%d", tried + 1);
		put(countdown, text);
		bound = put(bind, argv[2]);
		if (pread(countdown, text, sizeof(text), 0) < 1 || !put(countdown, "0"))
			err(1, "fail-nth");
		if (bound && !put(unbind, argv[2]))
			err(1, "unbind");
		if (text[0] != '0')
			break;
		refused += !bound;
	}
	set("require-start", 0);
	set("require-end", ULONG_MAX);
	printf("%d %d\n", tried, refused);
	return 0;
}
