// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "system/run.h"
#include "util/report.h"

/* As a shell has them. */
#define EXIT_CANNOT_RUN	126
#define EXIT_NOT_FOUND	127

/* Becomes another program. */
void run_instead(char **words)
{
	execvp(words[0], words);
	fail(errno == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_RUN, "cannot run %s: %m", words[0]);
}

/* Its exit status, or -1 if it did not start or was killed. */
int run_and_wait(char **words)
{
	int status;
	pid_t pid;

	fflush(stdout);
	if (!words[0] || posix_spawnp(&pid, words[0], NULL, NULL, words, environ) ||
	    waitpid(pid, &status, 0) < 0)
		return -1;
	return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}
