// SPDX-License-Identifier: GPL-2.0-only
/*
 * All that has to be put back is first written to a record in /run, as lines of a name and a value.
 * So any later process can end a loan. The lender locks the record for as long as it lives.
 */

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "system/console.h"
#include "system/header_pins.h"
#include "system/lending.h"
#include "system/run.h"
#include "system/spidev.h"

#define FOLDER		"/run/nhd-oled"
#define RECORD		"%s" FOLDER "/lent-%s"
#define LINE_SIZE	1024
/* A child of the program may keep the pins until it finds that the bus has gone. */
#define BIND_SECONDS	5

/* The other names in a record are the paths of settings. */
#define CONSOLE		"@console"
#define EXPORTED	"@exported"
#define FUNCTIONS	"@functions"
#define SPI_MODE	"@spi-mode"
#define SPI_BITS	"@spi-bits"

static bool store(const char *text, const char *folder, const char *name)
{
	char *path = formatted("%s/%s", folder, name);
	int fd = open(path, O_WRONLY | O_TRUNC);
	bool stored = fd >= 0 && dprintf(fd, "%s\n", text) > 0;
	int cause = errno;

	if (fd >= 0)
		close(fd);
	free(path);
	errno = cause;
	return stored;
}

static bool read_line(FILE *file, char line[static LINE_SIZE])
{
	if (!fgets(line, LINE_SIZE, file))
		return false;
	line[strcspn(line, "\n")] = '\0';
	return true;
}

/* Some are longer than read_attribute() takes. */
static bool read_setting(const char *path, char value[static LINE_SIZE])
{
	FILE *file = fopen(path, "r");
	bool found = file && read_line(file, value);

	if (file)
		fclose(file);
	return found;
}

static void start_reading(FILE *record)
{
	if (fseek(record, 0, SEEK_SET))
		fail_errno("cannot read in " FOLDER);
}

/* Empty if the record has none. */
static const char *look_up(FILE *record, const char *name, char line[static LINE_SIZE])
{
	start_reading(record);
	while (read_line(record, line))
		if (starts_with(line, name))
			return line + strlen(name) + 1;
	return "";
}

static int look_up_number(FILE *record, const char *name, int fallback)
{
	char line[LINE_SIZE];
	int number;

	return parse_integer(look_up(record, name, line), 0, INT32_MAX, &number) ? number : fallback;
}

/* The level comes first, since setting it undoes any dimming. */
static void note_settings(const struct device *panel, FILE *record)
{
	glob_t found = find_paths("%s/{backlight/*/brightness,backlight/*/bl_power,*}",
				  panel->directory);
	const mode_t both = S_IRUSR | S_IWUSR;
	char value[LINE_SIZE];
	struct stat status;

	for (size_t i = 0; i < found.gl_pathc; i++) {
		const char *path = found.gl_pathv[i];

		if (!stat(path, &status) && S_ISREG(status.st_mode) &&
		    (status.st_mode & both) == both && !ends_with(path, "/uevent") &&
		    !ends_with(path, "/driver_override") && read_setting(path, value))
			fprintf(record, "%s %s\n", path + strlen(panel->directory) + 1, value);
	}
	globfree(&found);
}

static void restore_settings(const struct device *panel, FILE *record)
{
	char line[LINE_SIZE], now[LINE_SIZE];

	start_reading(record);
	while (read_line(record, line)) {
		char *value = line, *name = strsep(&value, " ");
		char *path = formatted("%s/%s", panel->directory, name);

		if (*name != '@' && value && read_setting(path, now) && strcmp(now, value) != 0 &&
		    !store(value, panel->directory, name))
			warning("cannot put %s back: %m", path);
		free(path);
	}
}

static void note_console(const struct device *panel, FILE *record)
{
	int fd = device_open(panel, NODE_FRAMEBUFFER, O_RDWR);

	fprintf(record, CONSOLE " %d\n", console_shown_on(fd, panel->nodes[NODE_FRAMEBUFFER]));
	close(fd);
}

/* The framebuffer may have a new number, and the kernel places the console anew. */
static void restore_console(const char *name, int vt)
{
	struct device_list list = devices_scan();
	const struct device *panel = devices_choose_panel(&list, name);

	if (panel->nodes[NODE_FRAMEBUFFER]) {
		int fd = device_open(panel, NODE_FRAMEBUFFER, O_RDWR);
		bool shown = console_shown_on(fd, panel->nodes[NODE_FRAMEBUFFER]);
		char *number = formatted("--vt=%d", vt), *chosen = formatted("--panel=%s", name);

		if (shown != !!vt)
			run_and_wait((char *[]) { "/proc/self/exe", "console", vt ? "on" : "off",
						  chosen, vt ? number : NULL, NULL });
		free(chosen);
		free(number);
		close(fd);
	}
	devices_free(&list);
}

/* Such as " 536 537 ". Allocated. */
static char *exported_gpios(void)
{
	glob_t found = find_paths("%s/sys/class/gpio/gpio[0-9]*", system_root());
	struct draft draft;

	fputc(' ', draft_open(&draft));
	for (size_t i = 0; i < found.gl_pathc; i++)
		fprintf(draft.stream, "%s ", basename(found.gl_pathv[i]) + strlen("gpio"));
	fclose(draft.stream);
	globfree(&found);
	return draft.data;
}

/* A pin that a program takes through /sys/class/gpio stays taken after its death. */
static void free_gpios_exported_since(FILE *record)
{
	char line[LINE_SIZE], *now = exported_gpios(), *rest = now;
	char *folder = formatted("%s/sys/class/gpio", system_root());
	const char *before = look_up(record, EXPORTED, line);

	for (const char *number; (number = strsep(&rest, " "));) {
		char *word = formatted(" %s ", number);

		if (*number && !strstr(before, word))
			store(number, folder, "unexport");
		free(word);
	}
	free(folder);
	free(now);
}

static bool bind_to(const struct device *panel, const char *driver)
{
	char *folder = formatted("%s/subsystem/drivers/%s", panel->directory, driver);
	bool bound = store(panel->name, folder, "bind");

	free(folder);
	return bound;
}

static bool unbind(const struct device *panel)
{
	return store(panel->name, panel->directory, "driver/unbind");
}

static bool is_on(const struct device *panel, const char *bus)
{
	return path_exists("%s/sys/bus/%s/devices/%s", system_root(), bus, panel->name);
}

static void need_module(char *module, const char *class)
{
	if (path_exists("%s/sys/class/%s", system_root(), class))
		return;
	if (run_and_wait((char *[]) { "/sbin/modprobe", module, NULL }))
		fail(EXIT_FAILURE, "cannot load the kernel module %s", module);
}

/* Users other than root need udev's groups and links. */
static void wait_for_udev(void)
{
	if (path_exists("%s/run/udev/control", system_root()))
		run_and_wait((char *[]) { "udevadm", "settle", "--timeout=5", NULL });
}

static int open_spidev(const struct device *panel)
{
	char *path = formatted("%s/dev/spidev%s", system_root(), panel->name + strlen("spi"));
	int fd = open(path, O_RDWR);

	free(path);
	return fd;
}

/* A mode and a word size belong to the device, and so pass from one driver to the next. */
static bool set_spi_format(int fd, uint32_t mode, uint8_t bits)
{
	return !ioctl(fd, SPI_IOC_WR_MODE32, &mode) && !ioctl(fd, SPI_IOC_WR_BITS_PER_WORD, &bits);
}

static bool hand_to_spidev(const struct device *panel, FILE *record)
{
	uint32_t mode;
	uint8_t bits;
	bool done;
	int fd;

	if (!store("spidev", panel->directory, "driver_override") || !bind_to(panel, "spidev"))
		return false;
	fd = open_spidev(panel);
	if (fd < 0)
		return false;
	done = !ioctl(fd, SPI_IOC_RD_MODE32, &mode) && !ioctl(fd, SPI_IOC_RD_BITS_PER_WORD, &bits) &&
	       fprintf(record, SPI_MODE " %u\n" SPI_BITS " %u\n", mode, bits) > 0 &&
	       !fflush(record) && set_spi_format(fd, mode & ~SPI_MODE_3, 8);
	close(fd);
	return done;
}

static void take_from_spidev(const struct device *panel, FILE *record)
{
	int fd = open_spidev(panel), mode = look_up_number(record, SPI_MODE, UNSET);

	if (fd >= 0) {
		if (mode != UNSET && !set_spi_format(fd, mode, look_up_number(record, SPI_BITS, 8)))
			warning("cannot put the SPI mode of %s back: %m", panel->name);
		close(fd);
	}
	unbind(panel);
	store("", panel->directory, "driver_override");
}

enum lending lending_state(const struct device *panel)
{
	char *path = formatted(RECORD, system_root(), panel->name);
	struct flock lock = { .l_type = F_RDLCK };
	int fd = open(path, O_RDONLY);

	free(path);
	if (fd < 0)
		return NOT_LENT;
	fcntl(fd, F_OFD_GETLK, &lock);
	close(fd);
	return lock.l_type == F_WRLCK ? LENT : LEFT_LENT;
}

FILE *lending_open_record(const struct device *panel)
{
	char *path = formatted(RECORD, system_root(), panel->name);
	struct flock lock = { .l_type = F_WRLCK };
	FILE *record;

	free(make_folder(FOLDER));
	record = fopen(path, "a+e");
	if (!record)
		fail_errno("cannot write %s", path);
	if (fcntl(fileno(record), F_OFD_SETLK, &lock))
		fail(EXIT_FAILURE, "%s is lent already", panel->name);
	free(path);
	return record;
}

void lending_prepare(const struct device *panel)
{
	if (is_on(panel, "spi"))
		need_module("spidev", "spidev");
	if (is_on(panel, "i2c"))
		need_module("i2c-dev", "i2c-dev");
}

/* On failure, the caller still has to end the loan. */
bool lending_begin(const struct device *panel, FILE *record)
{
	char functions[HEADER_PINS + 1], *exported = exported_gpios();

	header_pins_read(functions);
	fprintf(record, FUNCTIONS " %s\n" EXPORTED " %s\n", functions, exported);
	free(exported);
	note_settings(panel, record);
	if (panel->nodes[NODE_FRAMEBUFFER])
		note_console(panel, record);
	if (fflush(record))
		fail_errno("cannot write in " FOLDER);

	if (!unbind(panel) || (is_on(panel, "spi") && !hand_to_spidev(panel, record))) {
		warning("cannot lend %s: %m", panel->name);
		return false;
	}
	wait_for_udev();
	return true;
}

static bool bring_driver_back(const struct device *panel, FILE *record)
{
	const char *driver = driver_for_part(panel->part);
	char line[LINE_SIZE], *now = bound_driver(panel->directory);
	bool is_back = now && !strcmp(now, driver);

	free(now);
	if (is_back)
		return true;
	if (is_on(panel, "spi"))
		take_from_spidev(panel, record);
	header_pins_restore(look_up(record, FUNCTIONS, line), panel->name);
	for (int tries = 0; !bind_to(panel, driver); tries++) {
		if (errno != EBUSY || tries > BIND_SECONDS)
			return false;
		if (tries)
			sleep(1);
		else
			free_gpios_exported_since(record);
	}
	return true;
}

bool lending_end(const struct device *panel, FILE *record)
{
	char *path;

	if (!bring_driver_back(panel, record)) {
		warning("the driver cannot have %s back: %m; see 'nhd-oled doctor'", panel->name);
		return false;
	}
	restore_settings(panel, record);
	wait_for_udev();
	restore_console(panel->name, look_up_number(record, CONSOLE, 0));
	path = formatted(RECORD, system_root(), panel->name);
	unlink(path);
	free(path);
	return true;
}
