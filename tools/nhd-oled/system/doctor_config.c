// SPDX-License-Identifier: GPL-2.0-only
/* Names each line of ours in config.txt that the firmware would skip, and gives the right one. */

#include <ctype.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#include "system/config_txt.h"
#include "system/doctor_config.h"
#include "system/doctor_report.h"
#include "system/dtbo.h"
#include "system/parts.h"
#include "system/sysfs.h"

#define LIVE_TREE	"%s/sys/firmware/devicetree/base"
#define INSTALL_AGAIN	"run 'sudo make install' again, or 'sudo dpkg-reconfigure nhd-oled-dkms'"

struct check {
	struct config config;
	bool tree_has_panel;
	bool has_heading;
	int problems;
	const struct config_line *line;
	/* The last line that should load a panel. */
	const struct config_line *good_line;
	/* Those of our overlay while dtparam lines belong to it; otherwise NULL. */
	char **parameters;
};

static void start_section(struct check *check)
{
	if (!check->has_heading)
		puts("config.txt");
	check->has_heading = true;
}

#define fault(check, format, ...)						\
	(start_section(check), problem(check, "%s, '%s': " format, (check)->line->place, \
				       (check)->line->text, ##__VA_ARGS__))

static void replace_all(char *text, char old, char new)
{
	while ((text = strchr(text, old)))
		*text = new;
}

/* What follows the key, however the line is spaced. NULL if it has another key. */
static const char *value_of(const char *text, const char *key)
{
	size_t length = strlen(key);

	if (strncasecmp(text, key, length) != 0 || !text[length] || !strchr(" \t=", text[length]))
		return NULL;
	return text + length + strspn(text + length, " \t=");
}

/* Without blanks or a comment. Allocated. */
static char *squeezed(const char *text)
{
	char *copy = formatted("%s", text), *end = copy;

	for (; *text && *text != '#'; text++)
		if (!isblank((unsigned char)*text))
			*end++ = *text;
	*end = '\0';
	return copy;
}

/* The overlay that was meant, in any colour and with a dot or without. Allocated, or NULL. */
static char *right_name(const char *name)
{
	char *plain = formatted("%s", name), *right = NULL, *bus = plain;
	const struct family *family;
	const struct part *part;

	if (ends_with(plain, ".dtbo"))
		*strrchr(plain, '.') = '\0';
	if (!fnmatch("spi1-[123]cs", plain, 0) || !strcmp(plain, "nhd-oled-spi1"))
		return plain;
	replace_all(plain, '_', '.');
	for (int words = 0; words < 3 && bus; words++)
		bus = strchr(bus + 1, '-');
	if (bus)
		*bus++ = '\0';
	part = part_find(plain, &family);
	if (part) {
		bool has_suffix = bus && strcmp(bus, "spi") != 0;

		right = formatted("%s%s%s", part->number, has_suffix ? "-" : "",
				  has_suffix ? bus : "");
		replace_all(right, '.', '_');
	}
	free(plain);
	return right;
}

static bool is_installed(const struct check *check, const char *name)
{
	char *file = config_overlay_file(&check->config, name);
	bool exists = path_exists("%s", file);

	free(file);
	return exists;
}

static void explain_no_file(struct check *check, const char *name, const char *file,
			    const char *parameters)
{
	char *right = right_name(name);

	fault(check, "the firmware skips it, as there is no %s", file);
	if (!right) {
		advise("check the part number; 'make install' with no PANEL lists them");
	} else if (starts_with(right, "spi1-")) {
		advise("this kernel has no such overlay, so write: dtoverlay=nhd-oled-spi1%s",
		       right[5] == '1' ? "" : right[5] == '2' ? ",2cs" : ",3cs");
	} else {
		if (strcmp(right, name) != 0)
			advise("write: dtoverlay=%s%s", right, parameters);
		if (!is_installed(check, right))
			advise("check that the module has that bus; if so, " INSTALL_AGAIN);
	}
	free(right);
}

static void suggest_new_name(struct check *check, const char *name, const char *parameters)
{
	char *right = right_name(name);

	if (!right)
		return;
	start_section(check);
	note("%s, has a name with a dot. This is surer: dtoverlay=%s%s", check->line->place, right,
	     parameters);
	free(right);
}

static bool fits_the_tree(struct check *check, const char *file)
{
	char **labels = dtbo_property_names(file, "__fixups__"), **label = labels;
	bool fits;

	while (label && *label && (!path_exists(LIVE_TREE "/__symbols__", system_root()) ||
				   path_exists(LIVE_TREE "/__symbols__/%s", system_root(), *label)))
		label++;
	fits = label && !*label;
	if (!label)
		fault(check, "the firmware skips it, as %s is damaged", file);
	else if (!fits)
		fault(check, "the firmware skips it, as this kernel's device tree has no label %s",
		      *label);
	if (!fits)
		advise("put the overlays for this kernel in place: " INSTALL_AGAIN);
	dtbo_free_names(labels);
	return fits;
}

static void check_length(struct check *check)
{
	char *start;
	const char *comma;

	if (!check->line->is_too_long)
		return;
	start = formatted("%.*s", CONFIG_LONGEST_LINE + 1, check->line->text);
	comma = strrchr(start, ',');
	fault(check, "the firmware reads only %d characters of a line", CONFIG_LONGEST_LINE);
	if (comma) {
		advise("write: %.*s", (int)(comma - start), start);
		advise("and below it: dtparam=%s", check->line->text + (comma - start) + 1);
	}
	free(start);
}

static void check_parameters(struct check *check, const char *list)
{
	char *copy = squeezed(list), *rest = copy, *name;

	while ((name = strsep(&rest, ","))) {
		char **known = check->parameters;

		name[strcspn(name, "=")] = '\0';
		while (known && *known && strcmp(*known, name) != 0)
			known++;
		if (!*name || !known || *known ||
		    path_exists(LIVE_TREE "/__overrides__/%s", system_root(), name))
			continue;
		fault(check, "the firmware skips %s, which is not a parameter of this overlay", name);
		advise("see the README in /usr/local/share/nhd-oled/overlays or /usr/share/nhd-oled/overlays");
	}
	free(copy);
}

static bool is_well_formed(struct check *check, const char *value)
{
	const char *text = check->line->text, *blank = text + strcspn(text, " \t");
	const char *after = blank + strspn(blank, " \t");
	char *right;

	if (islower((unsigned char)*text) && (!*after || *after == '#'))
		return true;
	right = squeezed(value);
	fault(check, "the firmware needs a key in lower case, then =, and no spaces");
	advise("write: dtoverlay=%s", right);
	free(right);
	return false;
}

static void check_overlay(struct check *check, const char *value)
{
	char *name = formatted("%.*s", (int)strcspn(value, ",: \t#"), value), *file;
	const char *parameters = value + strlen(name);

	/* The boot partition ignores case. */
	for (char *letter = name; *letter; letter++)
		*letter = (char)tolower((unsigned char)*letter);
	file = config_overlay_file(&check->config, name);

	if (!path_exists("%s", file)) {
		explain_no_file(check, name, file, parameters);
	} else if (fits_the_tree(check, file)) {
		check->parameters = dtbo_property_names(file, "__overrides__");
		check_length(check);
		check_parameters(check, parameters + (*parameters == ':'));
		if (isdigit((unsigned char)name[strlen("nhd-")]))
			check->good_line = check->line;
		if (strchr(name, '.') && !check->tree_has_panel)
			suggest_new_name(check, name, parameters);
	}
	free(file);
	free(name);
}

static void check_line(struct check *check)
{
	const struct config_line *line = check->line;
	const char *overlay = value_of(line->text, "dtoverlay") ?:
			      value_of(line->text, "device_tree_overlay");
	const char *parameters = value_of(line->text, "dtparam");
	bool is_panel = overlay && !strncasecmp(overlay, "nhd-", strlen("nhd-"));

	if (line->failed_filter) {
		if (is_panel && !check->tree_has_panel) {
			fault(check, "the firmware skips it, as it is under %s", line->failed_filter);
			advise("put a line with [all] above it");
		}
	} else if (overlay) {
		dtbo_free_names(check->parameters);
		check->parameters = NULL;
		if ((is_panel || starts_with(overlay, "spi1-")) && is_well_formed(check, overlay))
			check_overlay(check, overlay);
	} else if (parameters && check->parameters) {
		check_length(check);
		/* Mainline's trees take no parameters, and a line for the board is not our concern. */
		if (path_exists(LIVE_TREE "/__overrides__", system_root()))
			check_parameters(check, parameters);
	}
}

static void explain_no_panel(struct check *check)
{
	bool is_explained = check->problems;

	puts("device tree");
	problem(check, "no overlay for a Newhaven panel is loaded");
	if (!check->config.path)
		advise("describe the panel in this board's device tree; there is no Raspberry Pi config.txt");
	else if (is_explained)
		advise("mend config.txt as above, and reboot");
	else if (check->good_line)
		advise("%s, has '%s': reboot. If you have, check the [section] above that line, and 'sudo vclog --msg'",
		       check->good_line->place, check->good_line->text);
	else
		advise("add dtoverlay=<part number, in lower case and with _ for the dot> to %s, and reboot",
		       check->config.path);
}

/* Returns the number of problems. */
int doctor_check_config(bool tree_has_panel)
{
	struct check check = { .config = config_read(), .tree_has_panel = tree_has_panel };

	for (size_t i = 0; i < check.config.count; i++) {
		check.line = &check.config.lines[i];
		check_line(&check);
	}
	if (!tree_has_panel)
		explain_no_panel(&check);
	dtbo_free_names(check.parameters);
	config_free(&check.config);
	return check.problems;
}
