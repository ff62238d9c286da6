// SPDX-License-Identifier: GPL-2.0-only

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "system/header_pins.h"
#include "system/sysfs.h"

/* The GPFSEL registers come first, with three bits for each pin. */
#define PINS_A_REGISTER	10
#define FUNCTION_BITS	3
#define FUNCTION_MASK	7U
#define MAPPED_BYTES	(4 * KIB)

/* By the start of a device's name. */
static const struct {
	const char *bus;
	int first_pin;
	int last_pin;
} buses[] = { { "spi0.", 7, 11 }, { "spi1.", 16, 21 }, { "0-", 0, 1 }, { "1-", 2, 3 } };

static uint32_t *map_registers(void)
{
	char *path = formatted("%s/dev/gpiomem", system_root());
	/* On a Pi 5 the name is at most a link, to registers of another kind. */
	int fd = open(path, O_RDWR | O_SYNC | O_NOFOLLOW);
	void *registers;

	free(path);
	if (fd < 0)
		return NULL;
	registers = mmap(NULL, MAPPED_BYTES, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	close(fd);
	return registers == MAP_FAILED ? NULL : registers;
}

static uint32_t register_of(const uint32_t *registers, int pin)
{
	return __atomic_load_n(&registers[pin / PINS_A_REGISTER], __ATOMIC_RELAXED);
}

static int shift_of(int pin)
{
	return pin % PINS_A_REGISTER * FUNCTION_BITS;
}

void header_pins_read(char functions[static HEADER_PINS + 1])
{
	uint32_t *registers = map_registers();

	memset(functions, 0, HEADER_PINS + 1);
	if (!registers)
		return;
	for (int pin = 0; pin < HEADER_PINS; pin++)
		functions[pin] =
			(char)('0' + (register_of(registers, pin) >> shift_of(pin) & FUNCTION_MASK));
	munmap(registers, MAPPED_BYTES);
}

void header_pins_restore(const char *functions, const char *device_name)
{
	uint32_t *registers = strlen(functions) == HEADER_PINS ? map_registers() : NULL;

	if (!registers)
		return;
	for (size_t i = 0; i < ARRAY_SIZE(buses); i++) {
		for (int pin = buses[i].first_pin; pin <= buses[i].last_pin; pin++) {
			uint32_t old = register_of(registers, pin);
			uint32_t function = functions[pin] & FUNCTION_MASK;
			uint32_t new = (old & ~(FUNCTION_MASK << shift_of(pin))) |
				       function << shift_of(pin);

			/* A pin that was an input was not the bus's. */
			if (starts_with(device_name, buses[i].bus) && function && new != old)
				__atomic_store_n(&registers[pin / PINS_A_REGISTER], new,
						 __ATOMIC_RELAXED);
		}
	}
	munmap(registers, MAPPED_BYTES);
}
