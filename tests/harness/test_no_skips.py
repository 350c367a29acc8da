import os
import subprocess
import sys

import pytest


@pytest.mark.parametrize(
    ("ci", "status", "summary"),
    [("", 0, "1 passed, 3 skipped, 1 xfailed"), ("true", 1, "2 failed, 1 passed, 2 errors")],
)
def test_every_kind_of_skip_fails_in_ci(root, tmp_path, ci, status, summary):
    (tmp_path / "test_module.py").write_text("import pytest\npytest.importorskip('not_installed')")
    (tmp_path / "test_each.py").write_text(
        "import pytest\n"
        "def test_passes(): pass\n"
        "def test_called(): pytest.skip()\n"
        "def test_expected(): pytest.xfail()\n"
        "@pytest.mark.parametrize('case', [])\n"
        "def test_no_cases(case): pass\n"
    )
    command = [sys.executable, "-m", "pytest", "-p", "harness.no_skips", "--continue-on-collection-errors"]
    environment = os.environ | {
        "CI": ci,
        "PYTHONPATH": str(root / "tests"),
        "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
        "PYTEST_ADDOPTS": "",
    }
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False)
    assert (done.returncode, summary in done.stdout) == (status, True), done.stdout
