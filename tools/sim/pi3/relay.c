// SPDX-License-Identifier: GPL-2.0-only
/*
 * usage: relay host|guest MEMORY OFFSET BELL SOCKET...
 *
 * The emulated Raspberry Pi has no virtio, and its UARTs are too slow to carry files. So one of
 * these runs on each side, and joins each socket to the other side's through two rings in the
 * guest's memory. A byte on BELL, a UART, wakes the other side. All but OFFSET are descriptors.
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/param.h>
#include <unistd.h>

#define MAX_SOCKETS	15
#define RING_SIZE	(128 * 1024)
#define FIRST_SOCKET	5

/* The counts run on past the ring's size. */
struct ring {
	_Atomic uint32_t written, read;
	char bytes[RING_SIZE];
};

static size_t transferred(ssize_t result)
{
	/* The simulator has closed its end, so the run is over. */
	if (!result || (result < 0 && errno != EAGAIN))
		exit(0);
	return MAX(result, 0);
}

static bool fill(struct ring *ring, struct pollfd *socket)
{
	size_t at = ring->written % RING_SIZE, room = RING_SIZE - (ring->written - ring->read), got;

	if (!room)
		return false;
	socket->events |= POLLIN;
	if (!(socket->revents & (POLLIN | POLLHUP)))
		return false;
	got = transferred(read(socket->fd, ring->bytes + at, MIN(room, RING_SIZE - at)));
	ring->written += got;
	return got;
}

static bool drain(struct ring *ring, struct pollfd *socket)
{
	size_t at = ring->read % RING_SIZE, waiting = ring->written - ring->read, sent;

	if (!waiting)
		return false;
	sent = transferred(write(socket->fd, ring->bytes + at, MIN(waiting, RING_SIZE - at)));
	ring->read += sent;
	if (sent < waiting)
		socket->events |= POLLOUT;
	return sent;
}

static int number(const char *text)
{
	return (int)strtol(text, NULL, 0);
}

int main(int argc, char **argv)
{
	struct pollfd files[MAX_SOCKETS + 1] = { 0 };
	int count = argc - FIRST_SOCKET, side;
	struct ring (*rings)[2];
	struct pollfd *bell;
	char rung[64];

	if (count < 1 || count > MAX_SOCKETS)
		errx(2, "usage: relay host|guest MEMORY OFFSET BELL SOCKET...");
	side = !strcmp(argv[1], "guest");
	rings = mmap(NULL, count * sizeof(*rings), PROT_READ | PROT_WRITE, MAP_SHARED,
		     number(argv[2]), number(argv[3]));
	if (rings == MAP_FAILED)
		err(1, "cannot map the rings");
	bell = &files[count];
	for (int i = 0; i <= count; i++) {
		files[i].fd = number(argv[i < count ? FIRST_SOCKET + i : 4]);
		fcntl(files[i].fd, F_SETFL, O_NONBLOCK);
	}
	bell->events = POLLIN;

	do {
		bool moved = false;

		if (bell->revents)
			transferred(read(bell->fd, rung, sizeof(rung)));
		for (int i = 0; i < count; i++) {
			files[i].events = 0;
			moved |= fill(&rings[i][side], &files[i]);
			moved |= drain(&rings[i][!side], &files[i]);
		}
		if (moved)
			transferred(write(bell->fd, "!", 1));
	} while (poll(files, count + 1, -1) >= 0 || errno == EINTR);
	err(1, "cannot wait");
}
