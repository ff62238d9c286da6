// SPDX-License-Identifier: GPL-2.0-only
/* The script reader, and the commands that belong to neither DRM nor fbdev. */

#include <err.h>
#include <fcntl.h>
#include <inttypes.h>
#include <linux/perf_event.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "draw.h"

static uint8_t *data;
static size_t data_length, data_used;

long check(long result, const char *what)
{
	if (result < 0)
		err(1, "%s", what);
	return result;
}

uint64_t now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000000ULL + now.tv_nsec;
}

static uint8_t *read_whole(const char *path, size_t *length)
{
	FILE *file = fopen(path, "r");
	struct stat status;
	uint8_t *bytes;

	if (!file || fstat(fileno(file), &status))
		err(1, "%s", path);
	*length = status.st_size;
	bytes = malloc(*length + 1);
	if (!bytes || fread(bytes, 1, *length, file) != *length)
		err(1, "%s", path);
	fclose(file);
	return bytes;
}

const uint8_t *take_data(size_t length)
{
	if (length > data_length - data_used)
		errx(1, "out of data");
	data_used += length;
	return data + data_used - length;
}

void put_box(const struct surface *surface, const long *box)
{
	size_t length = box[2] * surface->pixel_bytes;

	for (long y = box[1]; y < box[1] + box[3]; y++)
		memcpy(surface->pixels + y * surface->pitch + box[0] * surface->pixel_bytes,
		       take_data(length), length);
}

void fill_box(const struct surface *surface, const long *box, uint32_t colour)
{
	for (long y = box[1]; y < box[1] + box[3]; y++)
		for (long x = box[0]; x < box[0] + box[2]; x++)
			memcpy(surface->pixels + y * surface->pitch + x * surface->pixel_bytes,
			       &colour, surface->pixel_bytes);
}

static void open_data(const struct arguments *arguments)
{
	free(data);
	data = read_whole(arguments->text, &data_length);
	data_used = 0;
}

static void tell_board(const struct arguments *arguments)
{
	static int board;

	if (!board)
		board = (int)check(open("/dev/simboard", O_WRONLY), "/dev/simboard");
	check(write(board, arguments->text, strlen(arguments->text)), arguments->text);
}

static void store(const struct arguments *arguments)
{
	size_t path_length = strcspn(arguments->text, " ");
	const char *value = arguments->text + path_length + 1;
	char *path = strndup(arguments->text, path_length);
	int file = (int)check(open(path, O_WRONLY), path);

	check(write(file, value, strlen(value)), path);
	close(file);
	free(path);
}

static void type_line(const struct arguments *arguments)
{
	int terminal = (int)check(open("/dev/tty1", O_RDWR | O_NOCTTY), "/dev/tty1");

	for (const char *key = arguments->text; *key; key++)
		check(ioctl(terminal, TIOCSTI, key), "TIOCSTI");
	check(ioctl(terminal, TIOCSTI, "\r"), "TIOCSTI");
	close(terminal);
}

static void pause_for(const struct arguments *arguments)
{
	usleep(arguments->numbers[0] * 1000);
}

static void print(const struct arguments *arguments)
{
	puts(arguments->text);
}

/* Counts every kernel instruction on the one CPU, in any task or interrupt. */
static void print_instructions(const struct arguments *arguments)
{
	struct perf_event_attr event = {
		.type = PERF_TYPE_HARDWARE, .size = sizeof(event),
		.config = PERF_COUNT_HW_INSTRUCTIONS, .exclude_user = 1,
	};
	static int counter;
	uint64_t count;

	if (!counter)
		counter = (int)check(syscall(SYS_perf_event_open, &event, -1, 0, -1, 0), "perf");
	check(read(counter, &count, sizeof(count)), "perf");
	printf("%" PRIu64 "\n", count);
}

static const struct command general_commands[] = {
	{ "data", open_data },			/* FILE: pixels for "put" */
	{ "board", tell_board },		/* TEXT: a command for /dev/simboard */
	{ "store", store },			/* FILE TEXT */
	{ "type", type_line },			/* TEXT: as if typed on tty1, with Enter */
	{ "sleep", pause_for },			/* MILLISECONDS */
	{ "say", print },			/* TEXT */
	{ "instructions", print_instructions },
	{ NULL, NULL }
};

static void run_line(char *line)
{
	static const struct command *const tables[] = {
		general_commands, kms_commands, fbdev_commands, NULL
	};
	const char *name = strsep(&line, " ");
	struct arguments arguments = { .text = line ? line : "" };

	for (char *end; line && arguments.count < MAX_NUMBERS; line = end, arguments.count++) {
		arguments.numbers[arguments.count] = strtol(line, &end, 0);
		if (end == line)
			break;
	}
	for (int i = 0; tables[i]; i++)
		for (const struct command *command = tables[i]; command->name; command++)
			if (!strcmp(name, command->name)) {
				command->run(&arguments);
				return;
			}
	errx(1, "no command '%s'", name);
}

int main(int argc, char **argv)
{
	FILE *script = stdin;
	char line[1024];

	/* Read at once: while the guest waits for the host, virtual time leaps. */
	if (argc > 1) {
		size_t length;
		uint8_t *text = read_whole(argv[1], &length);

		script = fmemopen(text, length, "r");
	} else {
		setlinebuf(stdout);
	}
	while (fgets(line, sizeof(line), script) && strcmp(line, "quit\n") != 0) {
		line[strcspn(line, "\n")] = '\0';
		run_line(line);
	}
	return 0;
}
