# SPDX-License-Identifier: GPL-2.0-only

nhd-picture := chain.o changes.o convert.o cut.o frame.o pipeline.o plan.o prices.o scroll.o
