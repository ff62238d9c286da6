// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <sys/param.h>
#include <time.h>

#include "util/report.h"
#include "util/wait.h"

static volatile sig_atomic_t interrupted;

static void on_signal(int number)
{
	interrupted = true;
}

static void catch_signals(void)
{
	static bool caught;
	const struct sigaction action = { .sa_handler = on_signal };

	if (caught)
		return;
	sigaction(SIGINT, &action, NULL);
	sigaction(SIGTERM, &action, NULL);
	caught = true;
}

int64_t monotonic_ns(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return (int64_t)time.tv_sec * NS_PER_SECOND + time.tv_nsec;
}

int64_t ns_from_now(int milliseconds)
{
	return monotonic_ns() + (int64_t)milliseconds * NS_PER_MS;
}

/* Either descriptor may be -1. Of events that come together, it returns the first in the enum. */
enum event wait_for_event(int bell, int input, int64_t time_ns)
{
	struct pollfd watched[] = { { bell, POLLIN }, { input, POLLIN } };
	int64_t left_ns = MAX(time_ns - monotonic_ns(), 0);
	const struct timespec left = { (time_t)(left_ns / NS_PER_SECOND), left_ns % NS_PER_SECOND };
	sigset_t all, usual;

	catch_signals();
	/* A signal between the test and the wait would otherwise go unseen. */
	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &usual);
	if (!interrupted && ppoll(watched, 2, time_ns == NEVER ? NULL : &left, &usual) < 0 &&
	    errno != EINTR)
		fail_errno("cannot wait for input");
	sigprocmask(SIG_SETMASK, &usual, NULL);
	if (interrupted)
		return EVENT_STOP;
	if (watched[0].revents)
		return EVENT_BELL;
	return watched[1].revents ? EVENT_INPUT : EVENT_TIME;
}
