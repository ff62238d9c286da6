// SPDX-License-Identifier: GPL-2.0-only
/*
 * Runs a program that drives the chip itself. A guardian in a session of its own gives the panel
 * back when the program has ended, so that happens even if this process is killed.
 */

#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "commands.h"
#include "system/lending.h"
#include "system/run.h"

/* As a shell has it. */
#define EXIT_SIGNALLED 128

static void need_root(void)
{
	char *path = formatted("%s/sys/bus/platform/drivers_probe", system_root());

	if (access(path, W_OK))
		fail(EXIT_NO_PERMISSION, "lend needs root and a writable /sys: run 'sudo nhd-oled lend ...' outside any container");
	free(path);
}

static void end_abandoned_loans(void)
{
	struct device_list list = devices_scan();

	for (const struct device *panel = list.devices; panel < list.devices + list.count; panel++) {
		if (lending_state(panel) == LEFT_LENT) {
			FILE *record = lending_open_record(panel);

			lending_end(panel, record);
			fclose(record);
		}
	}
	devices_free(&list);
}

static _Noreturn void guard(const struct device *panel, FILE *record, int program)
{
	struct pollfd ended = { .fd = program, .events = POLLIN };

	setsid();
	while (poll(&ended, 1, -1) < 0)
		;
	_exit(lending_end(panel, record) ? EXIT_SUCCESS : EXIT_FAILURE);
}

/* Passes on the signals that were sent to this process alone. A terminal's reach both. */
static int wait_for(pid_t program, const sigset_t *signals)
{
	siginfo_t received;
	int status;

	while (waitpid(program, &status, WNOHANG) != program)
		if (sigwaitinfo(signals, &received) > 0 && received.si_signo != SIGCHLD &&
		    (received.si_code != SI_KERNEL || received.si_signo == SIGHUP))
			kill(program, received.si_signo);
	return WIFEXITED(status) ? WEXITSTATUS(status) : EXIT_SIGNALLED + WTERMSIG(status);
}

static int run_guarded(char **words, const struct device *panel, FILE *record,
		       const sigset_t *signals, const sigset_t *usual)
{
	pid_t program = fork(), guardian = -1;
	int handle, status, returned;

	if (!program) {
		prctl(PR_SET_PDEATHSIG, SIGTERM);
		sigprocmask(SIG_SETMASK, usual, NULL);
		run_instead(words);
	}
	handle = program < 0 ? -1 : (int)syscall(SYS_pidfd_open, program, 0);
	if (handle >= 0)
		guardian = fork();
	if (!guardian)
		guard(panel, record, handle);
	if (program < 0)
		warning("cannot start %s: %m", words[0]);

	status = program < 0 ? EXIT_FAILURE : wait_for(program, signals);
	if (guardian < 0 || waitpid(guardian, &returned, 0) < 0 || !WIFEXITED(returned))
		returned = !lending_end(panel, record);
	return status ?: !!returned;
}

int run_lend(const struct options *options)
{
	static const int passed_on[] = { SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2 };
	const struct device *panel;
	struct device_list list;
	sigset_t signals, usual;
	int status = EXIT_FAILURE;
	FILE *record;

	need_root();
	sigemptyset(&signals);
	for (size_t i = 0; i < ARRAY_SIZE(passed_on); i++)
		sigaddset(&signals, passed_on[i]);
	sigaddset(&signals, SIGCHLD);
	/* A warning to a reader that has gone must not end the guardian. */
	sigaddset(&signals, SIGPIPE);
	sigprocmask(SIG_BLOCK, &signals, &usual);
	signal(SIGCHLD, SIG_DFL);

	end_abandoned_loans();
	list = devices_scan();
	panel = devices_choose_panel(&list, options->panel);
	lending_prepare(panel);
	record = lending_open_record(panel);
	if (lending_begin(panel, record))
		status = run_guarded(options->arguments, panel, record, &signals, &usual);
	else
		lending_end(panel, record);
	fclose(record);
	devices_free(&list);
	return status;
}
