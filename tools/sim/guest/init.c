// SPDX-License-Identifier: GPL-2.0-only
/*
 * The guest's first process. It mounts the host's folders, then runs the shell scripts that
 * arrive on each virtio port: a 32-bit length and the script in, and out what the script prints,
 * then a NUL and "exit N".
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/reboot.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#define PORTS 8
/* A dash that needs no dynamic linker, and so starts several times faster. */
#define SHELL "/usr/lib/klibc/bin/sh"
#define SHARE_OPTIONS "trans=virtio,version=9p2000.L,msize=512000"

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
	mount_at("root", "/new", "9p", SHARE_OPTIONS ",cache=loose");
	if (getenv("WRITABLE"))
		make_writable();
	unsetenv("WRITABLE");
	if (chdir("/new") || mount(".", "/", NULL, MS_MOVE, NULL) || chroot("."))
		err(1, "cannot change root");
	mount_at("sim", "/opt/sim", "9p", SHARE_OPTIONS ",cache=loose");
	if (mount("/opt/sim/lib/modules", "/usr/lib/modules", NULL, MS_BIND, NULL))
		err(1, "cannot mount the modules");
	mount_at("work", "/work", "9p", SHARE_OPTIONS);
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
	load_modules();
	enter_root();
	setenv("PATH", "/opt/sim/bin:/usr/sbin:/usr/bin", 1);
	setenv("HOME", "/root", 1);
	for (int number = 1; number <= PORTS; number++)
		if (!fork())
			serve(open_port(number));
	return wait_for_the_end();
}
