# SPDX-License-Identifier: GPL-2.0-only
"""The two machines that QEMU plays, and the record of their wires."""
