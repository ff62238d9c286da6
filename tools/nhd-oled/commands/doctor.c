// SPDX-License-Identifier: GPL-2.0-only
/* Follows each panel from the device tree to its device nodes, and stops where that breaks. */

#include <fcntl.h>
#include <fts.h>
#include <grp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "commands.h"
#include "font/rom.h"
#include "system/devices.h"
#include "system/lending.h"
#include "system/run.h"
#include "system/script.h"

#define LINE_SIZE	8192
#define LOG_LINES	3

struct doctor {
	struct device_list list;
	int panels;
	int problems;
};

PRINTF_LIKE(2) static void say(const char *label, const char *format, ...)
{
	char text[1024];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	disarm(text);
	printf("  %-8s %s\n", label, text);
}

#define problem(doctor, ...)	((doctor)->problems++, say("problem:", __VA_ARGS__))
#define advise(...)		say("do:", __VA_ARGS__)
#define note(...)		say("note:", __VA_ARGS__)

static bool has_line_with(const char *path, const char *text)
{
	FILE *file = fopen(path, "r");
	char line[LINE_SIZE];
	bool found = false;

	if (!file)
		return false;
	while (!found && fgets(line, sizeof(line), file))
		found = strstr(line, text);
	fclose(file);
	return found;
}

/* The last few kernel messages about a device, which hold the reason for a failure. */
static void quote_kernel_log(const struct device *device)
{
	char *path = formatted("%s/dev/kmsg", system_root());
	char *about = formatted(" %s: ", device->name);
	char line[LINE_SIZE], buffer[LINE_SIZE], *latest[LOG_LINES] = { };
	int fd = open(path, O_RDONLY | O_NONBLOCK), count = 0;
	FILE *log = fd < 0 ? NULL : fdopen(fd, "r");

	if (log) {
		/* The device refuses a read that is shorter than its record. */
		setvbuf(log, buffer, _IOFBF, sizeof(buffer));
		while (fgets(line, sizeof(line), log)) {
			const char *text = strchr(line, ';');

			if (!text || !strstr(text, about))
				continue;
			free(latest[count % LOG_LINES]);
			latest[count++ % LOG_LINES] =
				formatted("%.*s", (int)strcspn(text + 1, "\n"), text + 1);
		}
		fclose(log);
	} else {
		advise("read the kernel's reasons with: sudo dmesg | grep -F %s", device->name);
	}

	for (int i = MAX(count - LOG_LINES, 0); i < count; i++) {
		say("log:", "%s", latest[i % LOG_LINES]);
		free(latest[i % LOG_LINES]);
	}
	free(about);
	free(path);
}

static bool is_loaded(const char *module)
{
	char *name = formatted("%s", module);
	bool loaded;

	for (char *dash = name; (dash = strchr(dash, '-'));)
		*dash = '_';
	loaded = path_exists("%s/sys/module/%s", system_root(), name);
	free(name);
	return loaded;
}

static void check_headers(const char *release)
{
	if (path_exists("%s/lib/modules/%s/build/Makefile", system_root(), release))
		return;
	if (ends_with(release, "+"))
		advise("no package has the headers of a kernel from rpi-update: install them yourself, or go back with 'sudo apt install --reinstall raspi-firmware'");
	else
		advise("install the kernel's headers: sudo apt install linux-headers-%s", release);
}

static void explain_no_module(struct doctor *doctor, const char *module)
{
	char release[ATTRIBUTE_SIZE], *index, *file = formatted("/%s.ko", module);

	read_attribute(release, "%s/proc/sys/kernel/osrelease", system_root());
	index = formatted("%s/lib/modules/%s/modules.dep", system_root(), release);
	if (has_line_with(index, file)) {
		problem(doctor, "the module %s is installed but not loaded", module);
		advise("run 'sudo modprobe %s', and look for a blacklist in /etc/modprobe.d",
		       module);
	} else {
		problem(doctor, "the module %s is not installed for this kernel, %s",
			module, release);
		check_headers(release);
		advise("build it with 'sudo dkms autoinstall', and reboot; it needs Linux 6.12 or later");
	}
	free(index);
	free(file);
}

static void explain_no_driver(struct doctor *doctor, const struct device *device)
{
	const char *module = driver_for_part(device->part);
	char override[ATTRIBUTE_SIZE];

	read_attribute(override, "%s/driver_override", device->directory);
	if (lending_state(device) == LENT) {
		problem(doctor, "it is lent to a program, which is still running");
		advise("end that program, which 'pgrep -af \"nhd-oled lend\"' shows");
	} else if (lending_state(device) == LEFT_LENT) {
		problem(doctor, "it was left lent: the lender was killed, or another program kept its pins");
		advise("stop any program that drives it, and run 'sudo nhd-oled lend --panel %s true'",
		       device->name);
	} else if (device->driver) {
		problem(doctor, "another driver, %s, has taken it", device->driver);
		advise("remove the overlay or rule that binds %s here, and reboot", device->driver);
	} else if (*override && strcmp(override, "(null)") != 0 && strcmp(override, module) != 0) {
		problem(doctor, "driver_override keeps it for another driver, %s", override);
		advise("remove whatever writes %s/driver_override, and reboot", device->directory);
	} else if (!is_loaded(module)) {
		explain_no_module(doctor, module);
	} else if (read_number("%s/waiting_for_supplier", device->directory) > 0) {
		problem(doctor, "it is waiting for the driver of its GPIO chip or power supply");
		advise("see which with: sudo cat /sys/kernel/debug/devices_deferred");
	} else {
		problem(doctor, "%s is loaded, but its probe failed or it was unbound", module);
		quote_kernel_log(device);
		advise("mend the cause (often a pin in use; on I2C, a wrong address or module pins 8 and 9 not joined), and reboot");
	}
}

static bool check_access(struct doctor *doctor, const char *path, int mode)
{
	const struct group *group;
	struct stat status;

	if (!access(path, mode))
		return true;
	if (stat(path, &status)) {
		problem(doctor, "%s is missing", path);
		advise("check that /dev is a devtmpfs; a container has to be given the device");
		return false;
	}

	problem(doctor, "you have no permission to use %s", path);
	group = getgrgid(status.st_gid);
	if (status.st_gid && group && (int)(status.st_mode >> 3 & mode) == mode)
		advise("run 'sudo adduser $USER %s', and log in again", group->gr_name);
	else
		advise("install nhd-oled's udev rules and reboot, or use sudo");
	return false;
}

static void check_rom(struct doctor *doctor, const struct device *device)
{
	const char *path = device->nodes[NODE_FONT];
	uint8_t sample[MULTIFONT_SAMPLE_SIZE];
	int fd;

	if (!path || !check_access(doctor, path, R_OK))
		return;
	fd = device_open(device, NODE_FONT, O_RDONLY);
	if (pread(fd, sample, sizeof(sample), MULTIFONT_SAMPLE_ADDRESS) != sizeof(sample)) {
		problem(doctor, "reading %s fails", path);
		quote_kernel_log(device);
	} else if (multifont_sample_is_silent(sample)) {
		problem(doctor, "the ROM answers all %02X", sample[0]);
		advise("check " ROM_WIRING);
	}
	close(fd);
}

static void check_bus(struct doctor *doctor, const struct device *panel)
{
	long errors = read_number("%s/bus_errors", panel->directory);
	char status[ATTRIBUTE_SIZE];

	read_attribute(status, "%s/status", panel->directory);
	if (!strcmp(status, "failing"))
		problem(doctor, "its bus is failing (bus errors: %ld)", errors);
	else if (errors > 0)
		problem(doctor, "its bus works now, but has failed (bus errors: %ld)", errors);
	else
		return;
	quote_kernel_log(panel);
	advise("check the wires and the supply, and try a slower clock");
}

static void check_lit(struct doctor *doctor, const struct device *panel)
{
	glob_t outputs = find_paths("%s/drm/card*/card*-*", panel->directory);
	long off_after = read_number("%s/off_after", panel->directory);
	const char *backlight = panel->nodes[NODE_BACKLIGHT];
	char power[ATTRIBUTE_SIZE] = "";

	if (backlight && !read_number("%s/brightness", backlight)) {
		problem(doctor, "its brightness is 0, which is off");
		advise("run 'nhd-oled brightness --panel %s 50%%'", panel->name);
	}
	if (backlight && read_number("%s/bl_power", backlight) > 0) {
		problem(doctor, "its backlight device is powered down");
		advise("write 0 to %s/bl_power", backlight);
	}

	if (outputs.gl_pathc)
		read_attribute(power, "%s/dpms", outputs.gl_pathv[0]);
	if (*power && strcmp(power, "On") != 0)
		note("it is blanked, or nothing has drawn on it yet; drawing with nhd-oled wakes it");
	if (off_after > 0)
		note("it switches off after %ld s with no change (off_after)", off_after);
	globfree(&outputs);
}

static void check_panel(struct doctor *doctor, const struct device *panel)
{
	const char *backlight = panel->nodes[NODE_BACKLIGHT];
	bool permitted = true;

	check_bus(doctor, panel);
	check_lit(doctor, panel);
	if (panel->nodes[NODE_CARD] && !panel->nodes[NODE_FRAMEBUFFER]) {
		problem(doctor, "it has no framebuffer, so only DRM programs can draw on it");
		advise("take drm_kms_helper.fbdev_emulation=0 off the kernel's command line");
	}

	for (enum node node = 0; node < NODE_BACKLIGHT && permitted; node++)
		if (panel->nodes[node])
			permitted = check_access(doctor, panel->nodes[node], R_OK | W_OK);
	if (backlight && permitted) {
		char *brightness = formatted("%s/brightness", backlight);

		check_access(doctor, brightness, W_OK);
		free(brightness);
	}
}

static void check_device(struct doctor *doctor, const struct device *device)
{
	int before = doctor->problems;

	printf("%s (%s)\n", device->name, device->part);
	if (!device_is_running(device))
		explain_no_driver(doctor, device);
	else if (device_is_rom(device))
		check_rom(doctor, device);
	else
		check_panel(doctor, device);

	if (doctor->problems > before)
		return;
	say("ok:", "%s is running", device->driver);
	if (!device_is_rom(device))
		note("if 'nhd-oled pattern --panel %s' leaves it dark, check the supply, /RES, D/C and the BS pins: only I2C can tell that a panel is there",
		     device->name);
}

static bool is_disabled(const char *node, const char *relative)
{
	char status[ATTRIBUTE_SIZE];

	return read_attribute(status, "%s/%s/status", node, relative) && !starts_with(status, "ok");
}

static bool belongs_to(const char *directory, const char *node)
{
	char *own = resolve_path("%s/of_node", directory);
	bool same = own && !strcmp(own, node);

	free(own);
	return same;
}

static bool same_address(const char *node, const char *other)
{
	const char *address = strchr(basename(node), '@'), *rival = strchr(basename(other), '@');
	size_t parent = basename(node) - node;

	return address && rival && !strcmp(address, rival) && !strncmp(node, other, parent) &&
	       basename(other) == other + parent;
}

static bool explain_taken_address(struct doctor *doctor, const char *node)
{
	glob_t found = find_paths("%s/sys/bus/{spi,i2c}/devices/*", system_root());
	bool taken = false;

	for (size_t i = 0; i < found.gl_pathc && !taken; i++) {
		char *other = resolve_path("%s/of_node", found.gl_pathv[i]);
		char *driver = bound_driver(found.gl_pathv[i]);

		taken = other && same_address(node, other);
		if (taken) {
			problem(doctor, "another device, %s with driver %s, has its chip select or address",
				basename(other), driver ?: "none");
			advise("remove that one's overlay, or move one of the two, and reboot");
		}
		free(driver);
		free(other);
	}
	globfree(&found);
	return taken;
}

static void check_node(struct doctor *doctor, const char *node, const char *part)
{
	doctor->panels += strcmp(part, ROM_PART) != 0;
	for (size_t i = 0; i < doctor->list.count; i++) {
		if (belongs_to(doctor->list.devices[i].directory, node)) {
			check_device(doctor, &doctor->list.devices[i]);
			return;
		}
	}

	printf("%s (%s)\n", basename(node), part);
	if (is_disabled(node, "..")) {
		problem(doctor, "its bus is disabled");
		advise("add dtparam=spi=on or dtparam=i2c_arm=on to config.txt, or for spi1 an overlay such as spi1-1cs, and reboot");
	} else if (!explain_taken_address(doctor, node)) {
		problem(doctor, "its bus is not running, or has no such chip select");
		advise("for spi1 add spi1-1cs, spi1-2cs or spi1-3cs on an earlier line (nhd-oled-spi1 with Debian's kernel); otherwise see 'sudo dmesg' on the bus's driver");
	}
}

static int by_name(const FTSENT **one, const FTSENT **other)
{
	return strcmp((*one)->fts_name, (*other)->fts_name);
}

static void walk_tree(struct doctor *doctor, char *tree)
{
	FTS *walk = fts_open((char *[]) { tree, NULL }, FTS_PHYSICAL | FTS_NOCHDIR, by_name);
	char compatible[ATTRIBUTE_SIZE];
	const char *part = compatible + strlen(VENDOR_PREFIX);
	const FTSENT *entry;

	if (!walk)
		fail_errno("cannot read %s", tree);
	while ((entry = fts_read(walk))) {
		if (entry->fts_info != FTS_D)
			continue;
		read_attribute(compatible, "%s/compatible", entry->fts_path);
		if (starts_with(compatible, VENDOR_PREFIX) && driver_for_part(part) &&
		    !is_disabled(entry->fts_path, "."))
			check_node(doctor, entry->fts_path, part);
	}
	fts_close(walk);
}

/* Those that were made through I2C's new_device. */
static void check_devices_outside_the_tree(struct doctor *doctor)
{
	for (size_t i = 0; i < doctor->list.count; i++) {
		const struct device *device = &doctor->list.devices[i];

		if (path_exists("%s/of_node", device->directory))
			continue;
		doctor->panels += !device_is_rom(device);
		check_device(doctor, device);
	}
}

static void check_config(struct doctor *doctor)
{
	char *words[] = { script_find("check-config"), doctor->panels ? NULL : "--no-panel", NULL };
	int status = run_and_wait(words);

	if (status == EXIT_PROBLEM_FOUND)
		doctor->problems++;
	else if (status)
		note("config.txt was not checked: " SCRIPTS_MISSING);
	free(words[0]);
}

int run_doctor(const struct options *options)
{
	char *tree = resolve_path("%s/sys/firmware/devicetree/base", system_root());
	struct doctor doctor = { .list = devices_scan() };

	if (tree)
		walk_tree(&doctor, tree);
	check_devices_outside_the_tree(&doctor);
	if (!doctor.panels) {
		puts("device tree");
		problem(&doctor, "no overlay for a panel is loaded");
	}
	if (path_exists("%s/boot/firmware/config.txt", system_root()) ||
	    path_exists("%s/boot/config.txt", system_root()))
		check_config(&doctor);
	else if (!doctor.panels)
		advise("describe the panel in this board's device tree, or on I2C through new_device; there is no Raspberry Pi config.txt");
	devices_free(&doctor.list);
	free(tree);
	return doctor.problems ? EXIT_PROBLEM_FOUND : EXIT_SUCCESS;
}
