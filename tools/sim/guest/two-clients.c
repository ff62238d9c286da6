// SPDX-License-Identifier: GPL-2.0-only
/*
 * usage: two-clients SCRIPT
 *
 * Two processes with one table of files make the calls in SCRIPT. Each line is a step, with a call
 * for each of them on either side of a '|'; both are made at once, and a mark follows. A call is
 *
 *   NAME MICROSECONDS FILE A B DATA
 *
 * with a time to wait first, a file number, two numbers, and 'x' and some bytes in hex. Its answer
 * is a line: the step, the process, the result or the error's name, and 'x' and any bytes.
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "multifont.h"

/* Clear of the numbers that open() gives. */
#define FIRST_FILE	100
#define BUFFER_SIZE	0x10000L

struct call {
	const char *name;
	int fd;
	long a, b;
	size_t size;
	/* How much of the buffer goes into the answer. */
	long answered;
};

/* The page after it cannot be touched. */
static char *buffer;

static long open_as(const struct call *call)
{
	int fd;

	close(call->fd);
	fd = open(buffer, (int)call->a);
	if (fd < 0)
		return -1;
	return dup2(fd, call->fd) < 0 ? -1 : close(fd);
}

/* The data is a path, a NUL and the text. */
static long store(void)
{
	const char *text = buffer + strlen(buffer) + 1;
	int fd = open(buffer, O_WRONLY), error;
	long result;

	if (fd < 0)
		return -1;
	result = write(fd, text, strlen(text));
	error = errno;
	close(fd);
	errno = error;
	return result < 0 ? -1 : 0;
}

static long read_bytes(struct call *call)
{
	call->answered = strcmp(call->name, "read") ? pread(call->fd, buffer, call->a, call->b) :
						      read(call->fd, buffer, call->a);
	return call->answered;
}

static long control(struct call *call)
{
	struct multifont_glyphs request = { (uintptr_t)buffer, call->a, call->b };

	call->answered = (long)call->size;
	if (!strcmp(call->name, "glyphs"))
		return ioctl(call->fd, MULTIFONT_GET_GLYPHS, &request);
	return ioctl(call->fd, call->a, call->b ? buffer + BUFFER_SIZE - 4 : buffer);
}

static long make_call(struct call *call)
{
	struct iovec halves[] = { { buffer, call->a }, { buffer + call->a, call->size - call->a } };
	const char *name = call->name;

	if (!strcmp(name, "open"))
		return open_as(call);
	if (!strcmp(name, "close"))
		return close(call->fd);
	if (!strcmp(name, "store"))
		return store();
	if (!strcmp(name, "write"))
		return call->a ? writev(call->fd, halves, 2) : write(call->fd, buffer, call->size);
	if (!strcmp(name, "bad_write"))
		return write(call->fd, memset(buffer + BUFFER_SIZE - call->a, '!', call->a),
			     call->a + 1);
	if (!strcmp(name, "read") || !strcmp(name, "pread"))
		return read_bytes(call);
	if (!strcmp(name, "bad_read"))
		return pread(call->fd, buffer + BUFFER_SIZE, call->a, 0);
	if (!strcmp(name, "seek"))
		return lseek(call->fd, call->a, (int)call->b);
	if (!strcmp(name, "ioctl") || !strcmp(name, "glyphs"))
		return control(call);
	if (!strcmp(name, "map"))
		return -(mmap(NULL, call->a, PROT_READ, MAP_SHARED, call->fd, 0) == MAP_FAILED);
	errx(2, "there is no call '%s'", name);
}

static void run(char *text, long step, int process)
{
	struct call call = { .name = strsep(&text, " ") };
	long delay, result;

	if (!text)
		return;
	delay = strtol(text, &text, 10);
	call.fd = FIRST_FILE + (int)strtol(text, &text, 10);
	call.a = strtol(text, &text, 10);
	call.b = strtol(text, &text, 10);
	for (text += strlen(" x"); text[0] && text[1]; text += 2)
		buffer[call.size++] = (char)strtol((char[]) { text[0], text[1], 0 }, NULL, 16);
	buffer[call.size] = 0;

	usleep(delay);
	result = make_call(&call);
	if (result < 0)
		printf("%ld %d %s x", step, process, strerrorname_np(errno));
	else
		printf("%ld %d %ld x", step, process, result);
	for (long i = 0; i < call.answered; i++)
		printf("%02x", (unsigned char)buffer[i]);
	putchar('\n');
}

static char *read_script(const char *path)
{
	FILE *file = fopen(path, "r");
	char *script = NULL;
	size_t size = 0;

	if (!file || getdelim(&script, &size, 0, file) < 0 || fclose(file))
		err(1, "cannot read %s", path);
	return script;
}

static void pass(int fd, const char *text)
{
	if (write(fd, text, strlen(text)) < 0)
		err(1, "cannot write");
}

static void await(int fd)
{
	char byte;

	if (read(fd, &byte, 1) != 1)
		err(1, "cannot wait for the other process");
}

/* The answers wait in memory until the end, so that the two processes' do not mix. */
int main(int argc, char **argv)
{
	static char answers[64 << 20];
	int board = open("/dev/simboard", O_WRONLY), go[2], done[2], status = 0;
	char *script, *rest, *line;
	long child;

	if (argc != 2)
		errx(2, "see the top of two-clients.c");
	script = read_script(argv[1]);
	buffer = mmap(NULL, 2 * BUFFER_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS,
		      -1, 0);
	if (board < 0 || buffer == MAP_FAILED || pipe(go) || pipe(done) ||
	    mprotect(buffer + BUFFER_SIZE, BUFFER_SIZE, PROT_NONE) ||
	    setvbuf(stdout, answers, _IOFBF, sizeof(answers)))
		err(1, "cannot start");
	child = syscall(SYS_clone, CLONE_FILES | SIGCHLD, 0, 0, 0, 0);
	if (child < 0)
		err(1, "cannot start the second process");

	rest = script;
	for (long step = 0; (line = strsep(&rest, "\n")) && strchr(line, '|'); step++) {
		char *first = strsep(&line, "|");

		if (child) {
			pass(go[1], "!");
			run(first, step, 0);
			await(done[0]);
			pass(board, "mark step\n");
		} else {
			await(go[0]);
			run(line, step, 1);
			pass(done[1], "!");
		}
	}
	free(script);
	return child && (wait(&status) < 0 || status);
}
