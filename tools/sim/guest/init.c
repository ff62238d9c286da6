// SPDX-License-Identifier: GPL-2.0-only
/*
 * The guest's first process. It mounts the host's folders, then runs the shell scripts that the
 * host orders. Each has a channel as its standard streams, on which a NUL and "exit N" follow what
 * it prints. Orders have a port of their own, where nothing that a script left behind can read them.
 * Folders and ports come by virtio or, if RELAY is set, through ../pi3/relay.c.
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/reboot.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#define CHANNELS 8
/* A dash that needs no dynamic linker, and so starts several times faster. */
#define SHELL "/usr/lib/klibc/bin/sh"
#define SIMBOARD "/dev/simboard"
#define BELL "/dev/ttyS1"
#define RELAY_OPTIONS 5

enum { ORDERS = CHANNELS, ROOT_SHARE, SIM_SHARE, WORK_SHARE, STREAMS };

/* A script follows, or a command for SIMBOARD, which is passed on without a costly new process. */
struct order {
	uint32_t channel, is_command, length;
};

static bool is_relayed;
static int streams[STREAMS];
static pid_t scripts[CHANNELS];

static void mount_at(const char *source, const char *path, const char *type, const char *options)
{
	mkdir(path, 0755);
	if (mount(source, path, type, 0, options))
		err(1, "cannot mount %s", path);
}

static void load_modules(void)
{
	glob_t files;

	if (glob("/modules/*", 0, NULL, &files))
		return;
	for (size_t i = 0; i < files.gl_pathc; i++) {
		int file = open(files.gl_pathv[i], O_RDONLY);

		if (file < 0 || syscall(SYS_finit_module, file, "", 0))
			err(1, "cannot load %s", files.gl_pathv[i]);
		close(file);
	}
	globfree(&files);
}

static char *decimal(int number)
{
	char *text;

	if (number < 0 || asprintf(&text, "%d", number) < 0)
		err(1, "cannot start the relay");
	return text;
}

static int open_bell(void)
{
	int bell = open(BELL, O_RDWR | O_NOCTTY | O_NONBLOCK);
	struct termios modes;

	if (bell < 0 || tcgetattr(bell, &modes))
		err(1, "cannot open " BELL);
	cfmakeraw(&modes);
	tcsetattr(bell, TCSANOW, &modes);
	return bell;
}

static void start_relay(void)
{
	char *words[RELAY_OPTIONS + STREAMS + 1] = { "/relay", "guest", NULL, "0" };
	int theirs[STREAMS];

	for (int i = 0; i < STREAMS; i++) {
		int pair[2];

		if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, pair))
			err(1, "cannot make a socket");
		streams[i] = pair[0];
		theirs[i] = pair[1];
	}
	mount_at("dev", "/dev", "devtmpfs", NULL);
	if (fork())
		return;
	words[2] = decimal(open(SIMBOARD, O_RDWR));
	words[4] = decimal(open_bell());
	for (int i = 0; i < STREAMS; i++)
		words[RELAY_OPTIONS + i] = decimal(dup(theirs[i]));
	execv(words[0], words);
	err(1, "cannot run the relay");
}

static void mount_share(const char *tag, int stream, const char *path, const char *cache)
{
	char transport[96] = "virtio,msize=512000", options[160];

	if (is_relayed)
		snprintf(transport, sizeof(transport),
			 "fd,rfdno=%d,wfdno=%d,msize=65536,aname=/proc/self/cwd/.,access=any",
			 streams[stream], streams[stream]);
	snprintf(options, sizeof(options), "version=9p2000.L,cache=%s,trans=%s", cache, transport);
	mount_at(tag, path, "9p", options);
}

/* Changes stay in memory. A kernel without overlayfs keeps the root read-only. */
static void make_writable(void)
{
	mount_at("changes", "/changes", "tmpfs", NULL);
	mkdir("/changes/upper", 0755);
	mkdir("/changes/work", 0755);
	if (mount("root", "/new", "overlay", 0,
		  "lowerdir=/new,upperdir=/changes/upper,workdir=/changes/work") && errno != ENODEV)
		err(1, "cannot make the root writable");
}

static void enter_root(void)
{
	mount_share("root", ROOT_SHARE, "/new", "loose");
	if (getenv("WRITABLE"))
		make_writable();
	unsetenv("WRITABLE");
	if (chdir("/new") || mount(".", "/", NULL, MS_MOVE, NULL) || chroot("."))
		err(1, "cannot change root");
	mount_share("sim", SIM_SHARE, "/opt/sim", "loose");
	if (mount("/opt/sim/lib/modules", "/usr/lib/modules", NULL, MS_BIND, NULL))
		err(1, "cannot mount the modules");
	mount_share("work", WORK_SHARE, "/work", "none");
	mount_at("dev", "/dev", "devtmpfs", NULL);
	if (symlink("/proc/self/fd", "/dev/fd") || symlink("fd/0", "/dev/stdin") ||
	    symlink("fd/1", "/dev/stdout") || symlink("fd/2", "/dev/stderr"))
		err(1, "cannot make the links in /dev");
	mount_at("pts", "/dev/pts", "devpts", NULL);
	mount_at("shm", "/dev/shm", "tmpfs", NULL);
	mount_at("proc", "/proc", "proc", NULL);
	mount_at("sys", "/sys", "sysfs", NULL);
	mount_at("debug", "/sys/kernel/debug", "debugfs", NULL);
	mount_at("tmp", "/tmp", "tmpfs", NULL);
	mount_at("run", "/run", "tmpfs", NULL);
	if (chdir("/work"))
		err(1, "cannot enter /work");
}

/* The ports appear, and then become usable, some time after their driver loads. */
static int open_port(int number)
{
	char pattern[32];

	snprintf(pattern, sizeof(pattern), "/dev/vport*p%d", number);
	for (;; usleep(10000)) {
		glob_t found;
		int port;

		if (glob(pattern, 0, NULL, &found))
			continue;
		port = open(found.gl_pathv[0], O_RDWR | O_CLOEXEC);
		globfree(&found);
		if (port >= 0)
			return port;
	}
}

static void read_exactly(int port, void *buffer, size_t length)
{
	for (size_t done = 0; done < length;) {
		ssize_t got = read(port, (char *)buffer + done, length - done);

		if (got < 0)
			err(1, "cannot read from the host");
		/* A port reads as empty until the host's end is known to be there. */
		if (!got)
			usleep(10000);
		done += got;
	}
}

static void report_status(uint32_t channel, int status)
{
	dprintf(streams[channel], "%cexit %d\n", 0, status);
}

static void pass_command(uint32_t channel, const char *command, size_t length)
{
	int board = open(SIMBOARD, O_WRONLY);
	int status = board < 0 || write(board, command, length) < 0 ? errno : 0;

	if (board >= 0)
		close(board);
	report_status(channel, status);
}

static void start_script(uint32_t channel, const char *script)
{
	sigset_t none;

	scripts[channel] = fork();
	if (scripts[channel] < 0)
		err(1, "cannot run a script");
	if (scripts[channel])
		return;
	setsid();
	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
	for (int stream = 0; stream < 3; stream++)
		dup2(streams[channel], stream);
	execl(SHELL, "sh", "-c", script, NULL);
	err(127, "cannot run " SHELL);
}

static void take_order(void)
{
	struct order order;
	char *text;

	read_exactly(streams[ORDERS], &order, sizeof(order));
	text = calloc(1, order.length + 1);
	if (!text)
		err(1, "no memory for an order");
	read_exactly(streams[ORDERS], text, order.length);
	if (order.is_command)
		pass_command(order.channel, text, order.length);
	else
		start_script(order.channel, text);
	free(text);
}

/* Orphans are reaped too. */
static void report_ended_scripts(void)
{
	int status;

	for (pid_t child; (child = waitpid(-1, &status, WNOHANG)) > 0;) {
		for (int channel = 0; channel < CHANNELS; channel++) {
			if (scripts[channel] != child)
				continue;
			scripts[channel] = 0;
			report_status(channel, WIFEXITED(status) ? WEXITSTATUS(status) :
								   128 + WTERMSIG(status));
		}
	}
}

/* As with BusyBox, USR2 powers off and TERM reboots. */
static int serve(void)
{
	struct pollfd waits[] = { { .events = POLLIN }, { .fd = streams[ORDERS], .events = POLLIN } };
	struct signalfd_siginfo received;
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGCHLD);
	sigaddset(&signals, SIGTERM);
	sigaddset(&signals, SIGUSR2);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	waits[0].fd = signalfd(-1, &signals, SFD_CLOEXEC);

	while (waits[0].fd >= 0 && poll(waits, 2, -1) > 0) {
		if (!waits[0].revents) {
			take_order();
			continue;
		}
		read_exactly(waits[0].fd, &received, sizeof(received));
		if (received.ssi_signo != SIGCHLD)
			return reboot(received.ssi_signo == SIGUSR2 ? RB_POWER_OFF : RB_AUTOBOOT);
		report_ended_scripts();
	}
	err(1, "cannot wait for orders");
}

int main(void)
{
	is_relayed = getenv("RELAY");
	unsetenv("RELAY");
	load_modules();
	if (is_relayed)
		start_relay();
	enter_root();
	setenv("PATH", "/opt/sim/bin:/usr/sbin:/usr/bin", 1);
	setenv("HOME", "/root", 1);
	for (int port = 0; port <= ORDERS && !is_relayed; port++)
		streams[port] = open_port(port + 1);
	return serve();
}
