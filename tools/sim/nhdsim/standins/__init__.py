# SPDX-License-Identifier: GPL-2.0-only
"""What stands in for the hardware: the chips' models and their ROMs."""
