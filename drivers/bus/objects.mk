# SPDX-License-Identifier: GPL-2.0-only

nhd-bus := attach.o i2c.o parallel.o power.o queue.o spi.o spi-3wire.o spi-start-byte.o
