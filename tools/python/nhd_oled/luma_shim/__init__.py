# SPDX-License-Identifier: GPL-2.0-only
"""Leads luma.oled to the kernel's panels. ../../startup applies it as luma is imported.

luma's classes are changed in place, so subclasses and isinstance() keep working. An object that is
not on one of our panels runs luma's own code.
"""
