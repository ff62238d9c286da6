// SPDX-License-Identifier: GPL-2.0-only
/*
 * All that two commands are sure to share is the device node, so they talk through locks on its
 * bytes. Those need no other right or file, and go when their process does.
 *
 * A claim is a write lock on a byte whose offset spells out the area. A newer command gives notice
 * with a read lock on the next byte, and keeps that until the claim has gone. To wake the holder it
 * closes a read-only copy of the node, which inotify reports. The first two bytes are mutexes.
 */

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "screen/claim.h"
#include "util/wait.h"

#define STAKING_BYTE	0
#define DRAWING_BYTE	1
#define NOTICE		1

/* An offset has the area's four numbers, then a serial number, then a bit for the notice. */
#define SIDE_BITS	11
#define SERIAL_BITS	17
#define FIRST_CLAIM	(INT64_C(1) << (SERIAL_BITS + 1))

/* Only a command that has been stopped or is very busy takes longer than these. */
#define MUTEX_PATIENCE_MS	2000
#define NOTICE_PATIENCE_MS	200

struct claim {
	int fd;
	const char *path;
	struct area area;
	off_t byte;
	/* The older claims that overlap it, until they have had notice. */
	off_t *older;
	size_t older_count;
	int notices;
	int bell;
	sigset_t usual_signals;
};

static bool set_lock(int fd, int command, short type, off_t start, off_t length)
{
	struct flock lock = { .l_type = type, .l_start = start, .l_len = length };

	return !fcntl(fd, command, &lock);
}

/* The start of some other lock from @start up to @end that would bar one of @type, or -1. */
static off_t find_lock(int fd, short type, off_t start, off_t end)
{
	struct flock lock = { .l_type = type, .l_start = start, .l_len = end - start };

	if (start >= end || fcntl(fd, F_OFD_GETLK, &lock) || lock.l_type == F_UNLCK)
		return -1;
	return lock.l_start;
}

static bool take_lock(int fd, short type, off_t byte, int64_t deadline_ns)
{
	while (!set_lock(fd, F_OFD_SETLK, type, byte, 1)) {
		if (monotonic_ns() > deadline_ns)
			return false;
		usleep(1000);
	}
	return true;
}

static void take_mutex(struct claim *claim, off_t byte)
{
	sigset_t suspending;

	/* Ctrl-Z has to wait, or it would hold up every other command. */
	sigemptyset(&suspending);
	sigaddset(&suspending, SIGTSTP);
	sigprocmask(SIG_BLOCK, &suspending, &claim->usual_signals);
	take_lock(claim->fd, F_WRLCK, byte, ns_from_now(MUTEX_PATIENCE_MS));
}

static void release_mutex(struct claim *claim, off_t byte)
{
	set_lock(claim->fd, F_OFD_SETLK, F_UNLCK, byte, 1);
	sigprocmask(SIG_SETMASK, &claim->usual_signals, NULL);
}

static off_t byte_of(struct area area, int64_t serial)
{
	const int sides[] = { area.left, area.top, area.width, area.height };
	off_t byte = 0;

	for (size_t i = 0; i < ARRAY_SIZE(sides); i++)
		byte = byte << SIDE_BITS | sides[i];
	return (byte << SERIAL_BITS | serial % (1 << SERIAL_BITS)) << 1;
}

static bool overlaps(off_t byte, struct area area)
{
	int sides[4];

	byte /= FIRST_CLAIM;
	for (int i = ARRAY_SIZE(sides) - 1; i >= 0; i--, byte >>= SIDE_BITS)
		sides[i] = (int)(byte % (1 << SIDE_BITS));
	return sides[0] < area.left + area.width && area.left < sides[0] + sides[2] &&
	       sides[1] < area.top + area.height && area.top < sides[1] + sides[3];
}

/* The kernel names any one lock in a range, so the range is narrowed until it is the first. */
static off_t next_claim(int fd, off_t start)
{
	off_t first = -1;

	for (off_t found = INT64_MAX; (found = find_lock(fd, F_RDLCK, start, found)) >= start;)
		first = found;
	return first;
}

struct claim *claim_stake(int fd, const char *path, struct area area)
{
	struct claim *claim = allocate(1, sizeof(*claim));
	/* From the clock, so that a claim is not mistaken for one that has just gone. */
	int64_t serial = monotonic_ns() / 1000;

	*claim = (struct claim) { fd, path, area, .notices = -1, .bell = -1 };
	take_mutex(claim, STAKING_BYTE);
	for (off_t byte = FIRST_CLAIM - 1; (byte = next_claim(fd, byte + 1)) >= 0;) {
		if (!overlaps(byte, area))
			continue;
		claim->older = make_room(claim->older, claim->older_count, sizeof(byte));
		claim->older[claim->older_count++] = byte;
	}
	for (int64_t last = serial + 100; serial < last; serial++) {
		claim->byte = byte_of(area, serial);
		if (find_lock(fd, F_WRLCK, claim->byte, claim->byte + NOTICE + 1) < 0)
			break;
	}
	set_lock(fd, F_OFD_SETLK, F_WRLCK, claim->byte, 1);
	release_mutex(claim, STAKING_BYTE);
	return claim;
}

static void give_notice(struct claim *claim)
{
	claim->notices = open(claim->path, O_RDONLY);
	if (claim->notices < 0)
		fail_errno("cannot open %s", claim->path);
	for (size_t i = 0; i < claim->older_count; i++)
		set_lock(claim->notices, F_OFD_SETLK, F_RDLCK, claim->older[i] + NOTICE, 1);
	close(open(claim->path, O_RDONLY));
}

/* A stopped command has to find its notice when it goes on, so a child stays to hold that. */
static void leave_notices_with_child(const struct claim *claim)
{
	if (fork())
		return;
	setsid();
	dup2(claim->notices, 0);
	closefrom(1);
	for (size_t i = 0; i < claim->older_count; i++)
		set_lock(0, F_OFD_SETLKW, F_RDLCK, claim->older[i], 1);
	_exit(EXIT_SUCCESS);
}

static void see_older_out(struct claim *claim)
{
	int64_t deadline_ns = ns_from_now(NOTICE_PATIENCE_MS);
	bool gone = true;

	for (size_t i = 0; gone && i < claim->older_count; i++)
		gone = take_lock(claim->notices, F_RDLCK, claim->older[i], deadline_ns);
	if (!gone)
		leave_notices_with_child(claim);
	close(claim->notices);
	claim->older_count = 0;
}

bool claim_has_ended(struct claim *claim)
{
	char events[4 * KIB];

	while (claim->bell >= 0 && read(claim->bell, events, sizeof(events)) > 0)
		;
	return find_lock(claim->fd, F_WRLCK, claim->byte + NOTICE, claim->byte + NOTICE + 1) >= 0;
}

bool claim_begin_drawing(struct claim *claim)
{
	/* This comes first, so that one that draws without a pause lets go of the mutex. */
	if (claim->older_count)
		give_notice(claim);
	take_mutex(claim, DRAWING_BYTE);
	if (!claim_has_ended(claim))
		return true;
	claim_end_drawing(claim);
	return false;
}

void claim_end_drawing(struct claim *claim)
{
	release_mutex(claim, DRAWING_BYTE);
	if (claim->older_count)
		see_older_out(claim);
}

/* With no bell, a command still finds its notice before it next draws. */
int claim_bell(struct claim *claim)
{
	if (claim->bell < 0) {
		claim->bell = inotify_init1(IN_NONBLOCK);
		inotify_add_watch(claim->bell, claim->path, IN_CLOSE_NOWRITE);
	}
	return claim->bell;
}

void claim_free(struct claim *claim)
{
	if (!claim)
		return;
	set_lock(claim->fd, F_OFD_SETLK, F_UNLCK, claim->byte, 1);
	if (claim->bell >= 0)
		close(claim->bell);
	free(claim->older);
	free(claim);
}
