# SPDX-License-Identifier: GPL-2.0-only
"""A pytest plugin: the order of the files, and the closing lines. It is not in conftest.py, which
only the workers of a parallel run load."""

from collections import Counter

from xdist.scheduler import LoadFileScheduling

# Started first, so that no worker is left with one of them at the end.
SLOW_FOLDERS = ("project", "install", "sim", "text", "core", "bus", "drm")


def rank(path):
    folder = path.split("/")[-2]
    return SLOW_FOLDERS.index(folder) if folder in SLOW_FOLDERS else len(SLOW_FOLDERS)


class SlowFilesFirst(LoadFileScheduling):
    def _assign_work_unit(self, node):
        self.workqueue.move_to_end(min(self.workqueue, key=rank), last=False)
        super()._assign_work_unit(node)


def pytest_xdist_make_scheduler(config, log):
    return SlowFilesFirst(config, log)


def pytest_unconfigure(config):
    """Ends the run with what was skipped, and one plain line."""
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if not reporter or hasattr(config, "workerinput"):
        return
    passed, failed, errors, skipped = (reporter.stats.get(outcome, [])
                                       for outcome in ("passed", "failed", "error", "skipped"))
    faults = sum(value for report in passed for name, value in report.user_properties
                 if name == "faults")
    if faults:
        print(f"The sweeps injected {faults} bus faults.")
    reasons = Counter(report.longrepr[2].removeprefix("Skipped: ") for report in skipped)
    for reason, count in sorted(reasons.items()):
        print(f"Skipped {count}: {reason}")
    print(f"{len(passed)} passed, {len(failed) + len(errors)} failed"
          + (f", {len(skipped)} skipped" if skipped else ""))
