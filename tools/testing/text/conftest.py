# SPDX-License-Identifier: GPL-2.0-only

import pytest

from charoled import HostDisplay


@pytest.fixture(scope="module")
def host():
    host = HostDisplay()
    yield host
    host.close()


@pytest.fixture
def display(host):
    return host.probe()
