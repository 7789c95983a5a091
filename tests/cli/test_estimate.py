"""The m-CTSIB without a plate: the features against numpy, and the models on people left out."""
import h5py
import numpy as np
import pandas as pd
import pytest
from scipy import signal, spatial, stats
from scipy.spatial.transform import Rotation

import pins

AXES = ["main", "across", "vertical"]


def features_of(cli, *words):
    rows = cli.frame("features", *words, "--set", "mctsib", "--trials")
    return rows, rows.loc[:, "sd_main":]


def low_pass(values, cutoff_hz, rate_hz):
    return signal.sosfiltfilt(signal.butter(4, cutoff_hz, fs=rate_hz, output="sos"), values, axis=0)


def sample_entropy(x):
    runs = np.lib.stride_tricks.sliding_window_view(x, 3)
    shorter, longer = ((spatial.distance.pdist(runs[:, :m], "chebyshev") <= 0.2 * x.std()).sum()
                       for m in (2, 3))
    return -np.log(longer / shorter)


def direct(acc, rate_hz):
    """The 42 features, as docs/estimating.md defines them."""
    acc = low_pass(acc, 30, rate_hz) if rate_hz > 110 else acc
    grid = np.arange(round(len(acc) / rate_hz * 100)) / 100
    acc = np.column_stack([np.interp(grid, np.arange(len(acc)) / rate_hz, a) for a in acc.T])
    acc = low_pass(acc, 10, 100)[50:-50]
    up = acc.mean(0) / np.linalg.norm(acc.mean(0))
    acc = acc - acc.mean(0)
    level = acc - np.outer(acc @ up, up)
    axes = [*(level @ np.linalg.eigh(level.T @ level)[1][:, :0:-1]).T, acc @ up]
    found, n = {}, len(acc)
    for i, (name, x) in enumerate(zip(AXES, axes)):
        hz, power = signal.welch(x, 100, nperseg=min(n, 1000), nfft=1000)
        power[0] = 0
        peaks = sorted(signal.find_peaks(power[:102])[0], key=lambda k: -power[k])
        kinds = {
            "sd": x.std(), "skew": stats.skew(x) if name == "vertical" else abs(stats.skew(x)),
            "kurtosis": stats.kurtosis(x),
            "sparsity": abs(abs(x)[:, None] - abs(x)).mean() / (2 * abs(x).mean()),
            "shannon": stats.entropy(np.unique(np.round(x / 0.01), return_counts=True)[1], base=2),
            "sampen": sample_entropy(x), "specen": stats.entropy(power[1:101], base=2),
            "power1": power[peaks[0]], "power2": power[peaks[1]],
            "freq1": hz[peaks[0]], "freq2": hz[peaks[1]],
            "diffsum": 1000 * abs(np.diff(x)).mean(),
            "rmsjerk": 100 * np.sqrt((np.diff(x) ** 2).mean()),
        }
        found |= {f"{kind}_{name}": value for kind, value in kinds.items()}
        y = axes[(i + 1) % 3]
        products = np.correlate(x, y, "full")[n - 101:n + 100] / (n * x.std() * y.std())
        found[f"xcorr_{name}_{AXES[(i + 1) % 3]}"] = abs(products).max()
    return found


def add_worn(cli, project, path, acc, rate_hz):
    np.savetxt(path, acc, fmt="%.17g", delimiter=",", header="acc_x_ms2,acc_y_ms2,acc_z_ms2",
               comments="")
    cli.run("import", project, path, "--rate", rate_hz, "--task", "firm-eo")


@pytest.mark.parametrize("rate_hz, duration_s", [(128, 11), (50, 26), (100, 6)])
def test_the_features_are_numpys_however_the_sensor_is_worn(cli, project, tmp_path, rate_hz,
                                                            duration_s):
    noise = np.random.default_rng(rate_hz).gamma(0.05, size=(rate_hz * duration_s, 3))
    acc = low_pass(noise, 4, rate_hz) * [2, 1, 0.5] + [1, -2, 9.5]
    add_worn(cli, project, tmp_path / "a.csv", acc, rate_hz)
    add_worn(cli, project, tmp_path / "b.csv", Rotation.from_rotvec([1, 2, 3]).apply(acc), rate_hz)
    wanted = direct(acc, rate_hz)
    assert len(wanted) == 42
    _, found = features_of(cli, project)
    assert [dict(row) for _, row in found.iterrows()] == 2 * [pytest.approx(wanted, rel=1e-8)]
    means = cli.frame("features", project, "--set", "mctsib")
    assert means["acc_firm-eo_sd_main"][0] == pytest.approx(wanted["sd_main"])


def test_a_signal_without_features_says_why(cli, project, tmp_path):
    noise = np.random.default_rng(1).normal(0, 0.05, (400, 3))
    add_worn(cli, project, tmp_path / "a.csv", 0 * noise + [0, 0, 9.8], 50)
    add_worn(cli, project, tmp_path / "b.csv", noise[:100] + [0, 0, 9.8], 50)
    add_worn(cli, project, tmp_path / "c.csv", noise + [0, 0, 9.8], 12.5)
    add_worn(cli, project, tmp_path / "d.csv", noise, 50)
    rows, found = features_of(cli, project)
    for problem, word in zip(rows.problem, ["flat", "shorter", "20 Hz", "gravity"], strict=True):
        assert word in problem
    assert found.isna().all(axis=None)
    assert "This study has 0" in cli.run("estimate", project, status=1).stderr
    assert "no model" in cli.run("estimate", project, "--apply", status=1).stderr


def test_each_person_is_estimated_by_the_others_alone(cli, paired):
    study, _ = paired
    words = ["estimate", study, "--model", "mlr", "--position", "lower-back"]
    held = cli.frame(*words, "--table", "predictions")
    plate = cli.frame("features", study, "--trials").query("signal == 'cop'")
    assert list(held.measured) == list(plate.mv)
    x = features_of(cli, study, "--position", "lower-back")[1].values[:len(held)]
    y, wanted = held.measured.values, []
    for person in held.participant.unique():
        own = (held.participant == person).values
        kept = [abs(np.corrcoef(column[~own], y[~own])[0, 1]) > 0.7 for column in x.T]
        z = np.column_stack([x[:, kept], np.ones(len(y))])
        wanted += list(np.maximum(z[own] @ np.linalg.lstsq(z[~own], y[~own], rcond=None)[0], 1))
    assert list(held.estimate) == pytest.approx(wanted, rel=1e-6)

    rank = cli.frame("estimate", study, "--saved").iloc[0]
    rests = held.groupby("task")[["measured", "estimate"]].transform(lambda v: v - v.mean())
    assert rank.mae == pytest.approx(abs(y - wanted).mean())
    assert rank.r == pytest.approx(np.corrcoef(y, wanted)[0, 1])
    assert rank.r_within_task == pytest.approx(rests.corr().values[0, 1])
    # The 95 % bound of 24 misses is the largest.
    assert rank.factor == pytest.approx(np.exp(abs(np.log(y / wanted)).max()), rel=1e-6)
    links = cli.frame("estimate", study, "--saved", "--table", "correlations")
    assert list(links.r_with_plate) == pytest.approx([np.corrcoef(c, y)[0, 1] for c in x.T])


def test_the_best_position_scores_the_visit_without_a_plate(cli, paired, pdf_text, tmp_path):
    study, missed = paired
    ranking = cli.frame("estimate", study, "--model", "mlr,svr", "--radar", tmp_path / "r.pdf",
                        "--scatter", tmp_path / "s.pdf", "--ranking", tmp_path / "k.pdf",
                        "--numbers")
    assert list(ranking.position) == 2 * ["lower-back"] + 2 * ["wrist"]
    assert list(ranking.kept) == [1, 0, 1, 0] and ranking.r[0] > 0.9
    assert "Spectral entropy" in pdf_text(tmp_path / "r.pdf")
    assert f"r = {ranking.r[0]:.2f}" in pdf_text(tmp_path / "s.pdf")
    assert pd.read_csv(tmp_path / "k-numbers.csv").equals(ranking)

    found = cli.frame("estimate", study, "--apply")
    assert list(zip(found.participant, found.task)) == [("P13", task) for task in missed]
    for row in found.itertuples():
        assert row.low < missed[row.task] < row.high and row.position == "lower-back"
        assert row.estimate == pytest.approx(missed[row.task], rel=0.15)
        assert "not measured by a plate" in row.basis
    assert cli.frame("table", study, "estimates").equals(found)
    cli.run("report", study, "--participant", "P13", "-o", tmp_path / "one.pdf")
    for phrase in (f"{found.estimate[0]:#.3g} {found.low[0]:#.3g} to", "not measured by a plate"):
        assert phrase in pdf_text(tmp_path / "one.pdf")
    assert "not clearly better" in cli.frame("estimate", study, "--apply", "--position",
                                             "wrist").basis[0]
    for words in ["--apply"], *(["--saved", "--table", name]
                                for name in ("ranking", "predictions", "correlations")):
        table = cli.frame("estimate", study, *words, "--dictionary", tmp_path / "d.csv")
        pins.check_columns(["estimate", study, *words], table.columns)
        assert pd.read_csv(tmp_path / "d.csv").definition.notna().all()

    # A clinic without a plate borrows the models, and learns nothing of their people.
    clinic = tmp_path / "Clinic.plumbline"
    for name, task, position in [("A", "firm-eo", "lower-back"), ("B", "tandem-eo", "lower-back"),
                                 ("C", "firm-eo", "ear")]:
        cli.run("import", clinic, tmp_path / "P13-firm-eo-lower-back.csv", "--participant", name,
                "--task", task, "--position", position)
    borrowed = cli.frame("estimate", clinic, "--from", study, "--apply")
    assert list(borrowed.participant) == ["A", "B"]
    assert list(borrowed.estimate) == 2 * [found.estimate[0]]
    assert pd.isna(borrowed.note[0]) and "not learnt from this task" in borrowed.note[1]
    assert cli.frame("estimate", clinic, "--saved", "--table", "predictions").empty

    saved = clinic / "results/estimator.h5"
    sound = saved.read_bytes()
    for part in "about", "models/text", "ranking/factor", "correlations":
        saved.write_bytes(sound)
        with h5py.File(saved, "r+") as file:
            del file[part]
        assert "damaged" in cli.run("estimate", clinic, "--apply", status=1).stderr


def test_the_real_plate_is_estimated_from_its_derived_signal(cli, real_study):
    ranking = cli.frame("estimate", real_study, "--model", "mlr,svr")
    assert list(ranking.participants) == [14, 14] and list(ranking.trials) == [168, 168]
    assert (ranking.r >= 0.9).all() and (ranking.coverage >= 0.9).all()
