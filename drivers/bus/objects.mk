# SPDX-License-Identifier: GPL-2.0-only

nhd-bus := attach.o fit.o i2c.o meter.o parallel.o power.o queue.o \
	spi.o spi-3wire.o spi-4wire.o spi-message.o spi-start-byte.o
