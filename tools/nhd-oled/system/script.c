// SPDX-License-Identifier: GPL-2.0-only

#include <libgen.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "system/script.h"
#include "system/sysfs.h"

/* From the command's own folder, where it is installed or built. Allocated, or NULL. */
char *script_find(const char *name)
{
	char *program = resolve_path("/proc/self/exe"), *path = NULL;

	if (program) {
		const char *home = dirname(program);

		path = resolve_path("%s/../share/nhd-oled/scripts/%s", home, name) ?:
		       resolve_path("%s/../../scripts/%s", home, name);
	}
	free(program);
	return path;
}

/* Its exit status, or -1 if it did not start or was killed. No shell sees the words. */
int script_run(char **words)
{
	int status;
	pid_t pid;

	fflush(stdout);
	if (!words[0] || posix_spawn(&pid, words[0], NULL, NULL, words, environ) ||
	    waitpid(pid, &status, 0) < 0)
		return -1;
	return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}
