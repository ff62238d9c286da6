# SPDX-License-Identifier: GPL-2.0-only
"""Warnings. They do not use the warnings module, which many programs silence."""

import sys

_topics: set[str] = set()


def warn_once(message: str, topic: str = "") -> None:
    """Messages with the same `topic` count as one."""
    if (topic or message) not in _topics:
        _topics.add(topic or message)
        print(f"nhd-oled: warning: {message}", file=sys.stderr, flush=True)
