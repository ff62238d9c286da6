/* SPDX-License-Identifier: GPL-2.0-only */
/* The inside of a bus, for the transports and the core. Chip code needs only bus.h. */
#ifndef NHD_TRANSPORT_H
#define NHD_TRANSPORT_H

#include <linux/device.h>

#include "bus.h"
#include "meter.h"

struct gpio_desc;
struct i2c_client;
struct regulator;
struct spi_device;

/* What setting up an SPI message or an I2C transfer is assumed to take. */
#define NHD_MESSAGE_NS		10000
/* A message lasts no longer than a frame at 60 Hz, so that other devices get their turn. */
#define NHD_MESSAGES_PER_SECOND	60

/**
 * struct nhd_transport - one way to move bytes
 * @write: sends the first @count bytes of &nhd_bus.queue, which is DMA-safe
 * @finish: optional; sends what @write held back, or forgets it if @discard is set, and lets go
 *	of the wires
 * @detect: optional; fails, with a message, if the powered chip is known not to be there
 */
struct nhd_transport {
	int (*write)(struct nhd_bus *bus, bool is_data, size_t count);
	int (*finish)(struct nhd_bus *bus, bool discard);
	int (*detect)(struct nhd_bus *bus);
};

struct nhd_bus {
	struct device *dev;
	const struct nhd_bus_spec *spec;
	const struct nhd_transport *transport;
	enum nhd_bus_kind kind;
	/* Changes only at a flush, or under the lock that debugfs was given. */
	struct nhd_bus_cost cost;
	struct nhd_meter meter;
	/* Optional: mipi_dbi_spi_transfer(). To name it here would make every panel need DRM. */
	int (*dbi_transfer)(struct spi_device *spi, u32 hz, u8 bits, const void *buf, size_t len);

	u8 *queue;
	size_t capacity;
	size_t queued;
	bool queued_data;
	int error;

	struct gpio_desc *reset;
	struct regulator *supply;
	bool powered;

	/* The bytes of a transfer count even if it fails. */
	u64 bytes;
	u64 messages;
};

/* Each returns a managed bus, or an error that it has logged. */
struct nhd_bus *nhd_bus_attach_spi(struct spi_device *spi, const struct nhd_bus_spec *spec);
struct nhd_bus *nhd_bus_attach_i2c(struct i2c_client *client, const struct nhd_bus_spec *spec);
struct nhd_bus *nhd_bus_attach_parallel(struct device *dev, const struct nhd_bus_spec *spec);

/* The SPI variants that nhd_bus_attach_spi() hands over to. */
struct nhd_bus *nhd_bus_attach_4wire(struct spi_device *spi, const struct nhd_bus_spec *spec);
struct nhd_bus *nhd_bus_attach_3wire(struct spi_device *spi, const struct nhd_bus_spec *spec);
struct nhd_bus *nhd_bus_attach_start_byte(struct spi_device *spi, const struct nhd_bus_spec *spec);

const char *nhd_bus_name(enum nhd_bus_kind kind);
int nhd_bus_check_kind(struct device *dev, const struct nhd_bus_spec *spec, enum nhd_bus_kind kind);
int nhd_bus_init(struct nhd_bus *bus, struct device *dev, const struct nhd_bus_spec *spec,
		 enum nhd_bus_kind kind, size_t capacity);
struct gpio_desc *nhd_bus_gpio(struct device *dev, const char *name, bool required);

int nhd_bus_get_power(struct nhd_bus *bus);
int nhd_bus_power_on(struct nhd_bus *bus);
void nhd_bus_power_off(struct nhd_bus *bus);
/* Returns false if there is no reset line. A failure is reported by the next flush. */
bool nhd_bus_reset(struct nhd_bus *bus);

#endif
