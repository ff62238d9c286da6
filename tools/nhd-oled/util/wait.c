// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <poll.h>
#include <signal.h>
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

/* Returns false once the user has asked to stop. */
bool wait_until(int64_t time_ns)
{
	const struct timespec time = { time_ns / NS_PER_SECOND, time_ns % NS_PER_SECOND };

	catch_signals();
	if (!interrupted)
		clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &time, NULL);
	return !interrupted;
}

/* Returns whether a read would not block; false once the user has asked to stop. */
bool wait_for_input(int fd, bool patient)
{
	struct pollfd input = { fd, POLLIN };
	const struct timespec at_once = { };
	sigset_t all, usual;
	int ready = 0;

	catch_signals();
	/* A signal between the test and the wait would otherwise go unseen. */
	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &usual);
	if (!interrupted)
		ready = ppoll(&input, 1, patient ? NULL : &at_once, &usual);
	if (ready < 0 && errno != EINTR)
		fail_errno("cannot wait for input");
	sigprocmask(SIG_SETMASK, &usual, NULL);
	return ready > 0;
}
