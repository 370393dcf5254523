import os
import signal
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import implicit_cover._native

# `make sanitize` builds a second copy of the compiled modules.
if "NATIVE_MODULES" in os.environ:
    implicit_cover._native.__path__.insert(0, os.environ["NATIVE_MODULES"])

# `make test-without-cudd` stands in for a platform on which dd has no CUDD.
if "WITHOUT_CUDD" in os.environ:
    sys.modules["dd.cudd"] = None

# A shell starts a background job with SIGINT ignored, which the tested commands would inherit.
if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)

_common = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=60, derandomize=True, **_common)
settings.register_profile("thorough", max_examples=2000, **_common)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def shared():
    """The folder of public benchmarks and cases beside the checkout."""
    folder = Path(__file__).parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("there is no ../shared")
    return folder
