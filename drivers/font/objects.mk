# SPDX-License-Identifier: GPL-2.0-only

nhd-font := map.o multifont.o
