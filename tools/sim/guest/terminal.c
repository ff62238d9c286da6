// SPDX-License-Identifier: GPL-2.0-only
/*
 * usage: terminal ROWS COLUMNS COMMAND...
 * Runs a command on a pseudo-terminal that is joined to the standard streams. /run/terminal links
 * to it, so that stty can change its size.
 */

#include <err.h>
#include <poll.h>
#include <pty.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#define EXIT_POLL_MS 100

static bool copy(int from, int to)
{
	char bytes[4096];
	ssize_t length = read(from, bytes, sizeof(bytes));

	for (ssize_t done = 0, wrote; done < length; done += wrote) {
		wrote = write(to, bytes + done, length - done);
		if (wrote < 0)
			return false;
	}
	return length > 0;
}

int main(int argc, char **argv)
{
	struct pollfd output = { .events = POLLIN };
	struct winsize size = { 0 };
	pid_t command, typist;
	bool ended = false;
	int status = 0;

	if (argc < 4)
		errx(2, "usage: terminal ROWS COLUMNS COMMAND...");
	size.ws_row = strtoul(argv[1], NULL, 10);
	size.ws_col = strtoul(argv[2], NULL, 10);
	command = forkpty(&output.fd, NULL, NULL, &size);
	if (!command) {
		if (symlink(ttyname(0), "/run/terminal"))
			warn("cannot link /run/terminal");
		execvp(argv[3], argv + 3);
		err(127, "cannot run %s", argv[3]);
	}
	/* A process of its own, so that a long paste cannot hold up its own echo. */
	typist = command < 0 ? command : fork();
	if (typist < 0)
		err(1, "cannot start");
	while (!typist)
		if (!copy(0, output.fd))
			return 0;

	/* What the command leaves in the background may keep the terminal open. */
	while (poll(&output, 1, EXIT_POLL_MS) > 0 ? copy(output.fd, 1) : !ended)
		ended = ended || waitpid(command, &status, WNOHANG) > 0;
	if (!ended)
		waitpid(command, &status, 0);
	kill(typist, SIGKILL);
	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
