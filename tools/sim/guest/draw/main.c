// SPDX-License-Identifier: GPL-2.0-only
/* The script reader, and the commands that belong to neither DRM nor fbdev. */

#include <err.h>
#include <fcntl.h>
#include <inttypes.h>
#include <linux/perf_event.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "draw.h"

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
	char *path = strndupa(arguments->text, path_length);
	int file = (int)check(open(path, O_WRONLY), path);
	long written = write(file, value, strlen(value));

	close(file);
	check(written, path);
}

static void print_file(const struct arguments *arguments)
{
	int file = open_matching(arguments->text, O_RDONLY);
	char text[4096];
	long length;

	while ((length = check(read(file, text, sizeof(text)), arguments->text)))
		fwrite(text, 1, length, stdout);
	close(file);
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

static void take_signal(int number)
{
}

static void set_alarm(const struct arguments *arguments)
{
	signal(SIGALRM, take_signal);
	ualarm(arguments->numbers[0] * 1000, 0);
}

static void print(const struct arguments *arguments)
{
	puts(arguments->text);
}

/* Leaves free memory in small pieces and has it compacted, which moves every page that can move. */
static void move_pages(const struct arguments *arguments)
{
	size_t size = (size_t)arguments->numbers[0] << 20, page = getpagesize();
	char *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	check(memory == MAP_FAILED ? -1 : 0, "mmap");
	madvise(memory, size, MADV_NOHUGEPAGE);
	for (size_t at = 0; at < size; at += page)
		memory[at] = 1;
	for (size_t at = 0; at < size; at += 16 * page)
		check(madvise(memory + at + page, 15 * page, MADV_DONTNEED), "madvise");
	store(&(struct arguments){ .text = "/proc/sys/vm/compact_memory 1" });
	munmap(memory, size);
}

static void print_time(const struct arguments *arguments)
{
	printf("%" PRIu64 "\n", now_ns() / 1000);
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
	{ "cat", print_file },			/* PATTERN */
	{ "time", print_time },			/* in microseconds */
	{ "move-pages", move_pages },		/* MEGABYTES */
	{ "type", type_line },			/* TEXT: as if typed on tty1, with Enter */
	{ "sleep", pause_for },			/* MILLISECONDS */
	{ "alarm", set_alarm },			/* MILLISECONDS: until a harmless signal */
	{ "say", print },			/* TEXT */
	{ "instructions", print_instructions },
	{ NULL, NULL }
};

static void run_line(char *line)
{
	static const struct command *const tables[] = {
		general_commands, kms_commands, raw_kms_commands, fbdev_commands, worker_commands,
		NULL
	};
	const char *name = strsep(&line, " ");
	struct arguments arguments = { .text = line ? line : "", .run_line = run_line };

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
	char line[LONGEST_LINE];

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
