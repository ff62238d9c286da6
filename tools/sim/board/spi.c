// SPDX-License-Identifier: GPL-2.0-only
/*
 * An SPI controller as limited as a Raspberry Pi's: 8-bit words, MSB first, and buffers that must
 * suit DMA. With "no-cpha" it is the Pi's auxiliary controller. It also plays the font ROM's reply.
 *
 * If it is also compatible with "snps,dw-apb-ssi" it is the Pi 5's, which has other word sizes,
 * sets the clock's polarity only after a GPIO chip select has fallen, and in mode 0 raises a chip
 * select of its own between words.
 */

#include <linux/mm.h>
#include <linux/property.h>
#include <linux/sched/task_stack.h>

#include "board.h"

#define SIM_SPI_MAX_HZ		125000000
#define SIM_SPI_MAX_TRANSFER	65532
/* spi-bcm2835 polls for up to 30 us, at nine clocks a byte. */
#define SIM_POLLING_HZ_A_BYTE	300000
#define SIM_DMA_LEAST_BYTES	96
#define SIM_ROM_FAST_READ	0x0b
#define SIM_ROM_HEADER		5

struct sim_port sim_spi_ports[SIM_PORTS];

struct sim_spi {
	bool designware;
	bool idles_high;
};

struct sim_rom_read {
	u32 clocked;
	u32 request;		/* the opcode and the address */
};

static void sim_rom_reply(struct sim_rom_read *read, const u8 *mosi, u8 *miso, size_t length)
{
	for (size_t i = 0; i < length; i++, read->clocked++) {
		u32 address = (read->request + read->clocked - SIM_ROM_HEADER) % SIM_ROM_SIZE;
		bool replying = read->clocked >= SIM_ROM_HEADER &&
				read->request >> 24 == SIM_ROM_FAST_READ;

		if (read->clocked < sizeof(read->request))
			read->request = read->request << 8 | (mosi ? mosi[i] : 0);
		if (miso)
			miso[i] = replying ? sim_rom[address] : 0xff;
	}
}

static bool sim_suits_dma(const void *buffer)
{
	return !buffer || (virt_addr_valid(buffer) && !object_is_on_stack(buffer));
}

static int sim_spi_check(struct sim_port *port, struct spi_message *message,
			 struct spi_transfer *transfer)
{
	if (!sim_suits_dma(transfer->tx_buf) || !sim_suits_dma(transfer->rx_buf)) {
		sim_record_text(SIM_REFUSAL, "an SPI buffer is stack, vmalloc or read-only memory");
		return -EFAULT;
	}
	if ((port->max_transfer && transfer->len > port->max_transfer) ||
	    (port->max_message && message->frame_length > port->max_message)) {
		sim_record_text(SIM_REFUSAL, "an SPI transfer is over the controller's limit");
		return -EMSGSIZE;
	}
	return 0;
}

static u8 sim_spi_way(const struct spi_transfer *transfer)
{
	if (transfer->len < transfer->speed_hz / SIM_POLLING_HZ_A_BYTE)
		return SIM_POLLED;
	return transfer->len >= SIM_DMA_LEAST_BYTES ? SIM_DMA : 0;
}

/* Returns whether the transfer failed. */
static bool sim_spi_transfer(struct spi_device *spi, struct sim_event *event, const u8 *mosi)
{
	struct sim_port *port = &sim_spi_ports[spi->controller->bus_num];
	struct sim_spi *state = spi_controller_get_devdata(spi->controller);
	unsigned int length = event->length, word = DIV_ROUND_UP(event->serial.word_bits, 8);
	bool by_gpio = spi_get_csgpiod(spi, 0), failed = false;

	if (state->designware && by_gpio && spi->mode & SPI_CPOL && !state->idles_high)
		event->flags |= SIM_FALSE_EDGE;
	state->idles_high = spi->mode & SPI_CPOL;
	if (!state->designware || by_gpio || spi->mode & SPI_CPHA)
		return sim_transfer(port, event, mosi);

	event->flags = SIM_FIRST | SIM_LAST;
	event->length = word;
	for (unsigned int done = 0; done < length && !failed; done += word)
		failed = sim_transfer(port, event, mosi ? mosi + done : NULL);
	return failed;
}

static int sim_spi_message(struct spi_controller *controller, struct spi_message *message)
{
	struct sim_port *port = &sim_spi_ports[controller->bus_num];
	u8 select = spi_get_chipselect(message->spi, 0);
	struct sim_rom_read read = { };
	struct spi_transfer *transfer;
	bool selected = false;
	int logged;

	message->status = 0;
	list_for_each_entry(transfer, &message->transfers, transfer_list) {
		bool last = transfer->cs_change || spi_transfer_is_last(controller, transfer);
		struct sim_event event = {
			.type = SIM_SPI, .port = controller->bus_num, .unit = select,
			.flags = (selected ? 0 : SIM_FIRST) | (last ? SIM_LAST : 0) |
				 sim_spi_way(transfer),
			.length = transfer->len,
			.serial.hz = transfer->speed_hz, .serial.mode = message->spi->mode,
			.serial.word_bits = transfer->bits_per_word,
		};

		message->status = sim_spi_check(port, message, transfer);
		if (!message->status && sim_spi_transfer(message->spi, &event, transfer->tx_buf))
			transfer->error |= SPI_TRANS_FAIL_IO;
		/* A PL022 marks a failure so, and the SPI core goes by the mark alone. */
		if (transfer->error & SPI_TRANS_FAIL_IO)
			message->status = -ETIMEDOUT;
		if (message->status)
			break;

		if (!selected)
			read = (struct sim_rom_read){ };
		if (port->rom_selects & BIT(select))
			sim_rom_reply(&read, transfer->tx_buf, transfer->rx_buf, transfer->len);
		else if (transfer->rx_buf)
			memset(transfer->rx_buf, 0, transfer->len);
		spi_transfer_delay_exec(transfer);
		message->actual_length += transfer->len;
		selected = !last;
	}
	logged = port->loud ? message->status : 0;
	spi_finalize_current_message(controller);
	return logged;
}

static size_t sim_spi_max_transfer(struct spi_device *spi)
{
	return sim_spi_ports[spi->controller->bus_num].max_transfer ?: SIM_SPI_MAX_TRANSFER;
}

static size_t sim_spi_max_message(struct spi_device *spi)
{
	return sim_spi_ports[spi->controller->bus_num].max_message ?: SIZE_MAX;
}

static int sim_spi_probe(struct platform_device *pdev)
{
	struct spi_controller *controller = devm_spi_alloc_host(&pdev->dev, sizeof(struct sim_spi));
	struct sim_spi *state;
	u8 number;
	int err;

	if (!controller)
		return -ENOMEM;
	err = sim_port_number(&pdev->dev, &number);
	if (err)
		return err;
	state = spi_controller_get_devdata(controller);
	state->designware = device_is_compatible(&pdev->dev, "snps,dw-apb-ssi");
	controller->use_gpio_descriptors = state->designware;
	controller->dev.of_node = pdev->dev.of_node;
	controller->bus_num = number;
	controller->num_chipselect = 3;
	controller->mode_bits = SPI_CPOL | SPI_CS_HIGH;
	if (!device_property_read_bool(&pdev->dev, "no-cpha"))
		controller->mode_bits |= SPI_CPHA;
	controller->bits_per_word_mask = SPI_BPW_RANGE_MASK(8, state->designware ? 32 : 8);
	controller->max_speed_hz = SIM_SPI_MAX_HZ;
	controller->max_transfer_size = sim_spi_max_transfer;
	controller->max_message_size = sim_spi_max_message;
	controller->transfer_one_message = sim_spi_message;
	sim_spi_ports[number].spi = controller;
	platform_set_drvdata(pdev, controller);
	return spi_register_controller(controller);
}

/* Like the Pi's, it unregisters at shutdown too, unbinding devices that are already shut down. */
static void sim_spi_remove(struct platform_device *pdev)
{
	struct spi_controller *controller = platform_get_drvdata(pdev);

	sim_spi_ports[controller->bus_num].spi = NULL;
	spi_unregister_controller(controller);
}

static const struct of_device_id sim_spi_ids[] = { { .compatible = "nhd-sim,spi" }, { } };

struct platform_driver sim_spi_driver = {
	.driver = { .name = "nhd-sim-spi", .of_match_table = sim_spi_ids },
	.probe = sim_spi_probe,
	.remove = sim_spi_remove,
	.shutdown = sim_spi_remove,
};
