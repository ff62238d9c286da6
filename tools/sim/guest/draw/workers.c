// SPDX-License-Identifier: GPL-2.0-only
/* Two more processes, whose commands may fail. */

#include <err.h>
#include <errno.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "draw.h"

#define WORKERS 2

long outcome;

static struct {
	pid_t pid;
	int socket;
} workers[WORKERS];
static sigjmp_buf failure;
static bool is_worker;

long check(long result, const char *what)
{
	if (result >= 0)
		return result;
	if (!is_worker)
		err(1, "%s", what);
	outcome = -errno;
	siglongjmp(failure, 1);
}

/* The mapping of a device that has gone. */
static void fail_on_bus_error(int signal)
{
	outcome = -EFAULT;
	siglongjmp(failure, 1);
}

static void serve(int socket, run_line_function *run_line)
{
	static char line[LONGEST_LINE];

	is_worker = true;
	signal(SIGBUS, fail_on_bus_error);
	while (read(socket, line, sizeof(line)) > 0) {
		outcome = 0;
		if (!sigsetjmp(failure, 1))
			for (char *rest = line; rest;)
				run_line(strsep(&rest, ";"));
		if (write(socket, &outcome, sizeof(outcome)) < 0)
			break;
	}
	_exit(0);
}

static void start(const struct arguments *arguments)
{
	const char *line = strchr(arguments->text, ' ') + 1;
	long number = arguments->numbers[0];
	int ends[2];

	if (!workers[number].pid) {
		check(socketpair(AF_UNIX, SOCK_SEQPACKET, 0, ends), "socketpair");
		workers[number].pid = (pid_t)check(fork(), "fork");
		if (!workers[number].pid) {
			close(ends[0]);
			serve(ends[1], arguments->run_line);
		}
		close(ends[1]);
		workers[number].socket = ends[0];
	}
	check(write(workers[number].socket, line, strlen(line) + 1), "write");
}

static void join(const struct arguments *arguments)
{
	long result;

	if (read(workers[arguments->numbers[0]].socket, &result, sizeof(result)) <= 0)
		errx(1, "worker %ld has died", arguments->numbers[0]);
	printf("outcome %ld\n", result);
}

static void end(const struct arguments *arguments)
{
	pid_t *pid = &workers[arguments->numbers[0]].pid;

	if (!*pid)
		return;
	check(kill(*pid, SIGKILL), "kill");
	check(waitpid(*pid, NULL, 0), "waitpid");
	close(workers[arguments->numbers[0]].socket);
	*pid = 0;
}

const struct command worker_commands[] = {
	{ "start", start },	/* WORKER COMMAND[;COMMAND]...: up to the first that fails */
	{ "join", join },	/* WORKER: waits, and prints its outcome */
	{ "kill", end },	/* WORKER */
	{ NULL, NULL }
};
