// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "font/rom.h"
#include "system/devices.h"
#include "system/spidev.h"

struct rom {
	char *path;
	int fd;
	/* Instead of fd. */
	struct spidev *spidev;
	size_t size;
};

static size_t end_of_last_font(void)
{
	const struct multifont_layout *font;
	size_t end = 0;

	for (u32 id = 1; (font = multifont_layout(id)); id++)
		end = font->address + multifont_slots(font) * font->format->size;
	return end;
}

static struct rom *open_path(const char *path)
{
	struct rom *rom = allocate(1, sizeof(*rom));
	struct multifont_font first = { .id = 1 };
	struct stat status;

	rom->path = formatted("%s", path);
	rom->size = MULTIFONT_ROM_SIZE;
	rom->fd = open(path, O_RDONLY | O_NONBLOCK);
	if (rom->fd < 0 && errno == ENOENT)
		fail(EXIT_NO_DEVICE, "there is no ROM or dump at %s", path);
	if (rom->fd < 0 || fstat(rom->fd, &status))
		fail_errno("cannot open %s", path);

	if (!S_ISREG(status.st_mode)) {
		if (ioctl(rom->fd, MULTIFONT_GET_FONT, &first))
			fail(EXIT_BAD_INPUT, "%s is neither a ROM dump nor /dev/multifontN", path);
	} else if (status.st_size < (off_t)end_of_last_font()) {
		fail(EXIT_BAD_INPUT, "%s is not a whole ROM dump: it has %lld bytes of at least %zu",
		     path, (long long)status.st_size, end_of_last_font());
	} else {
		rom->size = MIN(status.st_size, MULTIFONT_ROM_SIZE);
	}
	return rom;
}

static struct rom *open_spidev(const struct options *options)
{
	struct rom *rom = allocate(1, sizeof(*rom));

	rom->path = formatted("%s", options->spidev);
	rom->size = MULTIFONT_ROM_SIZE;
	rom->spidev = spidev_open(options, MULTIFONT_MAX_SPEED_HZ, SPI_MODE_0);
	return rom;
}

/* Every ROM holds the same fonts, so the first serves any panel. */
static struct rom *open_any(const struct options *options, bool needed)
{
	const char *barred = NULL;
	struct device_list list;
	struct rom *rom = NULL;
	int cause = 0;

	if (options->spidev)
		return open_spidev(options);
	if (options->rom)
		return strcmp(options->rom, "none") ? open_path(options->rom) : NULL;

	list = devices_scan();
	for (size_t i = 0; i < list.count && !rom; i++) {
		const char *path = list.devices[i].nodes[NODE_FONT];

		/* A container sees the ROM in sysfs, whether or not it was given the device. */
		if (path && !needed && access(path, R_OK)) {
			cause = errno;
			barred = path;
		} else if (path) {
			rom = open_path(path);
		}
	}
	if (barred && !rom)
		warning("the font ROM is left out, because %s cannot be read: %s; --rom none hides this",
			barred, strerror(cause));
	devices_free(&list);
	return rom;
}

static bool is_silent(struct rom *rom)
{
	uint8_t sample[MULTIFONT_SAMPLE_SIZE];

	rom_read(rom, MULTIFONT_SAMPLE_ADDRESS, sample, sizeof(sample));
	return multifont_sample_is_silent(sample);
}

static struct rom *open_working(const struct options *options, bool needed)
{
	struct rom *rom = open_any(options, needed);

	if (!rom || !is_silent(rom))
		return rom;
	if (options->rom || options->spidev)
		fail(EXIT_NO_DEVICE, "%s reads as all 00 or all FF: check " ROM_WIRING, rom->path);
	warning("%s reads as all 00 or all FF: check " ROM_WIRING, rom->path);
	rom_close(rom);
	return NULL;
}

/* For a command that can do without: only a ROM that the user named has to work. */
struct rom *rom_open_if_any(const struct options *options)
{
	return open_working(options, false);
}

struct rom *rom_open(const struct options *options)
{
	struct rom *rom = open_working(options, true);

	if (!rom)
		fail(EXIT_NO_DEVICE, "no working font ROM: give --rom DUMP, or run 'nhd-oled doctor'");
	return rom;
}

static void read_spidev(struct spidev *spidev, uint32_t address, uint8_t *data, size_t size)
{
	uint8_t header[MULTIFONT_READ_HEADER_SIZE];

	for (size_t done = 0; done < size; done += SPIDEV_MAX_DATA) {
		multifont_read_header(header, address + done);
		spidev_ask(spidev, header, sizeof(header), data + done,
			   MIN(size - done, SPIDEV_MAX_DATA));
	}
}

void rom_read(struct rom *rom, uint32_t address, uint8_t *data, size_t size)
{
	size_t stored = MIN(size, rom->size - address);

	/* A dump may stop after the last font. */
	memset(data + stored, 0xff, size - stored);
	if (rom->spidev) {
		read_spidev(rom->spidev, address, data, stored);
		return;
	}
	for (size_t done = 0; done < stored;) {
		ssize_t got = pread(rom->fd, data + done, stored - done, (off_t)(address + done));

		if (got < 0)
			fail_errno("cannot read %s", rom->path);
		if (!got)
			fail(EXIT_BAD_INPUT, "%s ends at byte %zu", rom->path, address + done);
		done += got;
	}
}

void rom_close(struct rom *rom)
{
	if (!rom)
		return;
	if (rom->spidev)
		spidev_close(rom->spidev);
	else
		close(rom->fd);
	free(rom->path);
	free(rom);
}
