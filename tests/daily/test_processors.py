"""Results do not depend on the vector code that is chosen for the processor.

The sanitized build has no AVX2 of its own, and here glibc's mathematics goes without it too.
"""
import io
import os
import subprocess

import numpy as np
import pandas as pd
import pytest

from makers import days


@pytest.fixture
def agree(cli, build):
    if "PLUMBLINE_SANITIZED" not in os.environ:
        pytest.skip("PLUMBLINE_SANITIZED names no second build")
    program = build.parent / os.environ["PLUMBLINE_SANITIZED"] / "src/plumbline-cli"
    env = cli.env | {"GLIBC_TUNABLES": "glibc.cpu.hwcaps=-AVX2,-FMA", "G_SLICE": "always-malloc",
                     "LSAN_OPTIONS": f"suppressions={build.parent}/tests/support/leaks.supp"}

    def run(*words):
        plain = subprocess.check_output([program, *map(str, words)], env=env, text=True)
        ours, theirs = (pd.read_csv(io.StringIO(text)) for text in (cli.run(*words).stdout, plain))
        pd.testing.assert_frame_equal(ours, theirs, rtol=1e-9, atol=1e-12)
        return ours

    return run


def test_entropy_and_divergence(agree, cli, project, tmp_path):
    days.write(tmp_path / "P1.csv", [("walking", 10), ("standing", 40)], rate_hz=100)
    cli.run("import", project, tmp_path / "P1.csv", "--position", "lower-back")
    (tmp_path / "labels.csv").write_text("file,kind,start_s,end_s\nP1.csv,closed-eo,15,50\n")
    cli.run("labels", project, "--import", tmp_path / "labels.csv")
    trials = agree("daily", project, "--table", "trials")
    assert (trials[["sampen_acc", "lyapunov"]] > 0).values.tolist() == [[True, True]]


def test_kernels(agree, tmp_path):
    table = pd.DataFrame(np.random.default_rng(1).normal(size=(41, 11))).add_prefix("x")
    table.assign(y=table.x0 + table.x1**2).to_csv(tmp_path / "t.csv", index_label="participant")
    scores = agree("regress", tmp_path / "t.csv", "--target", "y", "--model", "svr")
    assert scores.set_index("metric")["mean"]["r"] > 0.3
