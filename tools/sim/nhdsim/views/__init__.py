# SPDX-License-Identifier: GPL-2.0-only
"""Ways to look at a glass: as a picture, as text, or live in a browser."""
