import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def fixtures():
    return Path(__file__).parent.parent / "fixtures"


@pytest.fixture(scope="session")
def real_data():
    if not os.environ.get("INFTYSVM_DATA"):
        pytest.skip("needs real data: set INFTYSVM_DATA")
    return Path(os.environ["INFTYSVM_DATA"])


@pytest.fixture(scope="session")
def model():
    import inftysvm

    return inftysvm.load_model()


def pytest_sessionfinish(session):
    """CI installs everything, so a skip there means that something has silently gone untested."""
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if os.environ.get("CI") and reporter and reporter.stats.get("skipped"):
        reporter.write_line("\nNo test may skip in CI.", red=True)
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
