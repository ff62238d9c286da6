# SPDX-License-Identifier: GPL-2.0-only
"""A pytest plugin. It is not in conftest.py, which only the workers of a parallel run load."""


def pytest_unconfigure(config):
    """Ends the run with one plain line."""
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if not reporter or hasattr(config, "workerinput"):
        return
    passed, failed, errors, skipped = (reporter.stats.get(outcome, [])
                                       for outcome in ("passed", "failed", "error", "skipped"))
    faults = sum(value for report in passed for name, value in report.user_properties
                 if name == "faults")
    if faults:
        print(f"The sweeps injected {faults} bus faults.")
    print(f"{len(passed)} passed, {len(failed) + len(errors)} failed"
          + (f", {len(skipped)} skipped" if skipped else ""))
