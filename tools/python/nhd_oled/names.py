# SPDX-License-Identifier: GPL-2.0-only
"""The rule by which a typed name means a part. The command has the same in system/parts.c."""

import re
from collections.abc import Callable, Iterable, Mapping

SHORTEST_FRAGMENT = 3
MOST_EDITS = 3


def key(name: str) -> str:
    """Case, punctuation and Newhaven's prefixes do not count."""
    return re.sub(r"[-_.,\s]", "", name.lower()).removeprefix("newhaven").removeprefix("nhd")


def _edits(typed: str, name: str) -> int:
    """The fewest characters to add, drop or change. In `name`, ? stands for any letter."""
    costs = list(range(len(typed) + 1))
    for wanted in name:
        above, costs = costs, [costs[0] + 1]
        for place, given in enumerate(typed):
            is_same = "a" <= given <= "z" if wanted == "?" else given == wanted
            costs.append(min(above[place] + (not is_same), above[place + 1] + 1, costs[-1] + 1))
    return costs[-1]


def distance(typed: str, names: Iterable[str]) -> int:
    """0 if it means the part that has these names."""
    return min(_edits(key(typed), key(name)) for name in names)


def did_you_mean(typed: str, parts: Mapping[str, Iterable[str]]) -> str:
    """Offers the parts whose names start with it, or else contain it, or else are nearest."""
    def having(test: Callable[[str, str], bool]) -> list[str]:
        return [part for part, names in parts.items() if len(key(typed)) >= SHORTEST_FRAGMENT
                and any(test(key(name), key(typed)) for name in names)]

    near = having(str.startswith) or having(str.__contains__)
    if not near:
        distances = {part: distance(typed, names) for part, names in parts.items()}
        least = min([MOST_EDITS, *distances.values()])
        near = [part for part in parts if distances[part] == least]
    return f"; did you mean {' or '.join(sorted(near))}?" if near else ""
