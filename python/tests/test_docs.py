"""Runs the examples in the manual."""

import os
import re
import subprocess
import sys

import pytest
from problems import BINARY, ROOT


@pytest.mark.parametrize("page", ["python.md", "cluster.md", "proofs.md"])
def test_examples(page, tmp_path):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)
    blocks = [block for block in blocks if "SLURMCluster" not in block]
    assert blocks
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    (tmp_path / "page.py").write_text("\n".join(blocks))
    path = os.pathsep.join([str(BINARY.parent), os.environ["PATH"]])
    environment = {**os.environ, "PATH": path}
    subprocess.run([sys.executable, "page.py"], cwd=tmp_path, env=environment, check=True)
