# SPDX-License-Identifier: GPL-2.0-only

nhd-picture := convert.o frame.o pipeline.o plan.o scroll.o
