import json
import os

import pytest
from hypothesis import settings
from typer.testing import CliRunner

from cfrpopt.cli.main import app

os.environ.setdefault("OMP_NUM_THREADS", "1")  # the test processes share the cores
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture
def command(tmp_path, monkeypatch):
    """Runs cfrpopt in an empty folder, and checks its exit status."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0, config=None):
        if config is not None:
            (tmp_path / "beam.toml").write_text(config, "utf-8")
        result = CliRunner().invoke(app, [str(item) for item in arguments], catch_exceptions=False)
        assert result.exit_code == status, result.output
        return json.loads(result.stdout) if "--json" in arguments else result

    return run
