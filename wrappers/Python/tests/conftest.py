"""Tests never touch the tables in the user's home folder, and leave the configuration as they found it."""

import atexit
import os
import shutil
import tempfile

import pytest

# Set before any test module loads svdsbtl or CoolProp, which read the environment once. Subprocesses inherit it.
_cache = tempfile.mkdtemp(prefix="svdsbtl-test-")
atexit.register(shutil.rmtree, _cache, ignore_errors=True)
os.environ.setdefault("COOLPROP_ALTERNATIVE_SVDTABLES_DIRECTORY", os.path.join(_cache, "SVDTables"))
os.environ.setdefault("COOLPROP_ALTERNATIVE_TABLES_DIRECTORY", os.path.join(_cache, "Tables"))


@pytest.fixture
def config():
    """`svdsbtl.CoolProp`, with every configuration key put back after the test."""
    import svdsbtl.CoolProp as CP

    saved = CP.get_config_as_json_string()
    yield CP
    CP.set_config_as_json_string(saved)
