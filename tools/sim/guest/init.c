// SPDX-License-Identifier: GPL-2.0-only
/*
 * The guest's first process. It mounts the host's folders, then runs the shell scripts that
 * arrive on each port: a 32-bit length and the script in, and out what the script prints, then a
 * NUL and "exit N". Folders and ports come by virtio or, if RELAY is set, through ../pi3/relay.c.
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/reboot.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#define PORTS 8
/* A dash that needs no dynamic linker, and so starts several times faster. */
#define SHELL "/usr/lib/klibc/bin/sh"
#define BELL "/dev/ttyS1"
#define RELAY_OPTIONS 5

enum { ROOT_SHARE = PORTS, SIM_SHARE, WORK_SHARE, STREAMS };

static bool is_relayed;
static int streams[STREAMS];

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
	words[2] = decimal(open("/dev/simboard", O_RDWR));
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

static int run(int port, const char *script)
{
	pid_t child = fork();
	int status;

	if (!child) {
		setsid();
		for (int stream = 0; stream < 3; stream++)
			dup2(port, stream);
		execl(SHELL, "sh", "-c", script, NULL);
		err(127, "cannot run " SHELL);
	}
	if (child < 0 || waitpid(child, &status, 0) < 0)
		err(1, "cannot run a script");
	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

static void serve(int port)
{
	for (;;) {
		uint32_t length;
		char *script;

		read_exactly(port, &length, sizeof(length));
		script = calloc(1, length + 1);
		if (!script)
			err(1, "no memory for a script");
		read_exactly(port, script, length);
		dprintf(port, "%cexit %d\n", 0, run(port, script));
		free(script);
	}
}

/* As with BusyBox, USR2 powers off and TERM reboots. Until then, orphans are reaped. */
static int wait_for_the_end(void)
{
	int received = SIGCHLD;
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGCHLD);
	sigaddset(&signals, SIGTERM);
	sigaddset(&signals, SIGUSR2);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	while (received == SIGCHLD && !sigwait(&signals, &received))
		while (waitpid(-1, NULL, WNOHANG) > 0)
			;
	return reboot(received == SIGUSR2 ? RB_POWER_OFF : RB_AUTOBOOT);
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
	for (int number = 1; number <= PORTS; number++)
		if (!fork())
			serve(is_relayed ? streams[number - 1] : open_port(number));
	return wait_for_the_end();
}
