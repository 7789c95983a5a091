"""One person's measures, norms and change."""
import io

import numpy as np
import pandas as pd
import pytest
from scipy import signal, stats

from makers import stances
from makers.stances import study, sway


def prepared(values, cutoff_hz, rate_hz=50):
    values = signal.sosfiltfilt(
        signal.butter(4, cutoff_hz, fs=rate_hz, output="sos"), values - values.mean(0), axis=0
    )
    return values - values.mean(0)


def test_each_direction_alone(cli, project):
    values = 10 * sway(1)
    study(cli, project, [("A", "", "firm-eo", values)])
    found = cli.frame("features", project, "--set", "sway-details").iloc[0]
    for suffix, x in zip(("ap", "ml"), prepared(values, 10).T):
        f, density = signal.welch(x, 50, nperseg=500, nfft=len(x), detrend="linear")
        f, density = f[10:301], density[10:301]
        moments = [(f**k * density).sum() for k in range(3)]
        path = np.abs(np.diff(x)).sum()
        all_f, whole = signal.welch(x, 50, nperseg=1500, noverlap=750)
        wanted = {
            "dist": np.abs(x).mean(),
            "rms": x.std(),
            "path": path,
            "range": np.ptp(x),
            "mv": path / 60,
            "mf": path / 60 / (4 * 2**0.5 * np.abs(x).mean()),
            "pwr": moments[0] / 60,
            "f50": f[np.argmax(density.cumsum() >= 0.5 * moments[0])],
            "f95": f[np.argmax(density.cumsum() >= 0.95 * moments[0])],
            "cf": (moments[2] / moments[0]) ** 0.5,
            "fd": (1 - moments[1] ** 2 / moments[0] / moments[2]) ** 0.5,
            "mpf": np.trapz(all_f * whole) / np.trapz(whole),
        }
        for name, value in wanted.items():
            assert found[f"cop_firm-eo_{name}_{suffix}"] == pytest.approx(value, rel=1e-5), name
    assert np.isnan(found["cop_firm-eo_asymmetry"]) and "cop_firm-eo_jerk" not in found


def test_a_worn_sensor_has_directions_once_it_is_known_where_it_points(cli, project, tmp_path):
    # The sensor's y is up and its -z forward; most of the sway is sideways.
    forward, sideways = (0.02 * sway(2) * [0.2, 1]).T
    header = "time_s,acc_x_ms2,acc_y_ms2,acc_z_ms2"
    stances.write(tmp_path / "worn.csv", np.c_[sideways, 0 * forward + 9.81, -forward], header)
    (tmp_path / "m.csv").write_text(
        "file,participant,task,facing\n"
        "worn.csv,A,tandem-eo,-z\nworn.csv,B,tandem-eo,\nworn.csv,C,tandem-eo,+y"
    )
    cli.run("import", project, "--manifest", tmp_path / "m.csv")
    done = cli.run("features", project, "--set", "sway-details", "--trials")
    known, unknown, upright = pd.read_csv(io.StringIO(done.stdout)).itertuples()
    level = prepared(np.c_[forward, sideways][100:-100], 3.5)
    assert [known.rms_ap, known.rms_ml] == pytest.approx(level.std(0), rel=1e-3)
    jerks = 0.5 * ((np.diff(level, axis=0) * 50) ** 2).sum(0) / 50
    assert [known.jerk_ap, known.jerk_ml] == pytest.approx(jerks, rel=1e-3)
    assert [known.jerk, unknown.jerk] == pytest.approx([jerks.sum()] * 2, rel=1e-3)
    assert np.isnan([unknown.rms_ap, upright.rms_ap]).all() and "Faced" in done.stderr


@pytest.mark.parametrize("loads_n,asymmetry", [((420, 280), 20), ((700, 0), None)])
def test_weight_asymmetry(cli, project, tmp_path, loads_n, asymmetry):
    path = 10 * sway(3)
    columns = [np.c_[path, np.full(len(path), load_n)] for load_n in loads_n]
    header = "time_s," + ",".join(f"COPx{p}[mm],COPy{p}[mm],Fz{p}[N]" for p in (1, 2))
    stances.write(tmp_path / "two.csv", np.hstack(columns), header)
    cli.run("import", project, tmp_path / "two.csv", "--task", "firm-eo")
    row = cli.rows("features", project, "--set", "sway-details")[0]
    found = [row["cop_firm-eo_asymmetry"], row["cop_firm-eo_share1"]]
    assert [*map(float, found)] == pytest.approx([20, 60]) if asymmetry else found == ["", ""]


def test_ratios_and_change(cli, project):
    stances.clinic(cli, project)
    own = cli.frame("person", project, "--participant", "ada").query("signal == 'cop'")
    assert list(own.visit.unique()) == ["pre", "post"]
    ratios = own.query("visit == 'post' and measure == 'mv_ratio'").set_index("task").value
    wanted = {"romberg-firm": 1.3, "romberg-foam": 3.6 / 2.6}
    wanted |= {"somatosensory": 1.3, "visual": 2.6, "vestibular": 3.6}
    assert ratios.to_dict() == pytest.approx(wanted, rel=1e-3)
    features = cli.frame("features", project, "--set", "ratios")
    assert features["cop_vestibular_mv_ratio"][0] == pytest.approx((3.6 + 7.2) / 2, rel=1e-3)

    later = own.query("visit == 'post' and measure == 'mv'")
    assert list(later.verdict) == ["noise", "noise", "lower", "lower"]
    # Each task has two visits of two repeats, and nobody else repeats.
    reach = stats.t.ppf(0.975, 2) * 2**0.5 * np.log([0.94, 1.06]).std(ddof=1)
    assert list(later.noise_low) == pytest.approx(later.earlier_value * np.exp(-reach), rel=1e-2)
    assert later.mdc.iloc[-1] == pytest.approx(72 * (1 - np.exp(-reach)), rel=1e-2)
    first = later.iloc[0]
    assert (first.cohort_n, first.cohort_p50) == (6, pytest.approx(10, rel=1e-3))


def test_change_needs_repeats_and_equal_lengths(cli, project):
    trials = [("A", "v2", "firm-eo", 10 * sway(1)), ("A", "v10", "firm-eo", 30 * sway(2))]
    trials += [("A", "v2", "firm-ec", 10 * sway(seed, 30)) for seed in (3, 4, 5)]
    trials += [("A", "v10", "firm-ec", 30 * sway(6))]
    found = cli.frame("person", study(cli, project, trials), "--visit", "v10")
    found = found.query("measure == 'mv'")
    assert list(found.verdict) == ["no-repeats", "unequal-lengths"] and found.mdc.isna().all()


def test_norms_are_shown_only_where_they_hold(cli, project):
    plain, noise = 10 * sway(1), np.random.default_rng(1).normal(0, 0.2, (3000, 2))
    cases = {
        "fits": ("firm-eo", plain, 50, "Santos and Duarte (2016)"),
        "short": ("firm-eo", 10 * sway(1, 30), 50, "only for trials of 60 s"),
        "ageless": ("firm-eo", plain, "", "gives none"),
        "old": ("firm-eo", plain, 87, "from 18 to 86"),
        "noisy": ("firm-eo", plain + noise, 50, "too noisy"),
        "tandem": ("tandem-eo", plain, 50, "not cover this task"),
    }
    people = "participant,Age\n" + "".join(f"{name},{c[2]}\n" for name, c in cases.items())
    study(cli, project, [(name, "", *case[:2]) for name, case in cases.items()], people)
    found = cli.frame("person", project).query("measure == 'mv'").set_index("participant")
    for name, case in cases.items():
        assert case[3] in found.norm_note[name]
        assert np.isnan(found.norm_p50[name]) == (name != "fits")
    norm = cli.frame("norms", "--age", 50).query("task == 'firm-eo' and measure == 'mv'").iloc[0]
    fits = found.loc["fits"]
    assert [fits.norm_p5, fits.norm_p95, fits.norm_n] == pytest.approx([norm.p5, norm.p95, 163])
    assert fits.norm_value == pytest.approx(10, rel=1e-5) and fits.norm_n_decade == 2
    levels = np.log([norm[f"p{p}"] for p in range(5, 100, 5)])
    assert fits.norm_percentile == pytest.approx(np.interp(np.log(10), levels, range(5, 100, 5)))


def limits(ages, logs, age):
    slope = np.polyfit(ages, logs, 1)[0]
    return np.quantile(logs - slope * (ages - age), [0.05, 0.95], method="weibull")


def test_the_built_in_norms_hold_nine_in_ten_who_are_left_out(cli, shared):
    people = pd.read_csv(shared / "tables/balance-163.csv")
    young, old = [], []
    norms = cli.frame("norms")
    assert len(norms) == 12
    for norm in norms.itertuples():
        column = people.filter(like=f"{norm.task.replace('-', '_')}_{norm.measure}_").iloc[:, 0]
        ages, logs = people.age[column.notna()].to_numpy(), np.log(column.dropna().to_numpy())
        assert np.exp(limits(ages, logs, norm.age)) == pytest.approx([norm.p5, norm.p95])
        inside = np.zeros(len(ages), bool)
        for i, age in enumerate(ages):
            low, high = limits(np.delete(ages, i), np.delete(logs, i), age)
            inside[i] = low <= logs[i] <= high
        assert (norm.n, norm.left_out_within) == (len(ages), pytest.approx(inside.mean()))
        assert 0.88 <= inside.mean() <= 0.92
        young += [*inside[ages < 60]]
        old += [*inside[ages >= 60]]
    assert 0.87 <= np.mean(young) <= 0.93 and 0.87 <= np.mean(old) <= 0.93


def test_a_clinic_makes_and_passes_on_its_own_norms(cli, project, pdf_text, tmp_path):
    ages = np.arange(24) * 2 + 40
    speeds = 6 * np.exp(0.01 * ages + np.random.default_rng(1).normal(0, 0.2, 24))
    trials = [(f"P{i}", "pre", "wide-eo", s * sway(i, 12)) for i, s in enumerate(speeds)]
    trials += [("P0", "post", "wide-eo", 99 * sway(0, 12)), ("P1", "pre", "wide-eo", sway(1, 30))]
    people = "participant,age,falls\n" + "".join(f"P{i},{a},{i % 2}\n" for i, a in enumerate(ages))
    study(cli, project, trials, people)
    assert "at least 20" in cli.run("norms", project, "--where", "falls=0", status=1).stderr
    cli.run("norms", project, "--source", "Ward, 3", "-o", tmp_path / "norms.csv")
    trials = [("A", "", "wide-eo", 50 * sway(1, 12))]
    other = study(cli, tmp_path / "Other.plumbline", trials, "participant,age\nA,61")
    cli.run("norms", tmp_path / "norms.csv", "--save-in", other)
    assert cli.run("norms", other, "--saved").stdout == (tmp_path / "norms.csv").read_text()
    found = cli.frame("person", other).query("measure == 'mv'").iloc[0]
    wanted = np.exp(limits(ages, np.log(speeds), 61))
    assert [found.norm_p5, found.norm_p95] == pytest.approx(wanted, rel=2e-3)
    assert (found.norm_rating, found.norm_n, found.norm_source) == ("above", 24, "Ward, 3")
    for options in [], ["--anonymous"]:
        cli.run("report", other, "--participant", "A", *options, "-o", tmp_path / "A.pdf")
        text = pdf_text(tmp_path / "A.pdf")
        assert "rest on 24 people" in text and ("Ward" in text) == (not options)

    spoilt = pd.read_csv(tmp_path / "norms.csv")
    spoilt.loc[1, "p50"] = 0
    spoilt.to_csv(tmp_path / "bad.csv", index=False)
    done = cli.run("norms", tmp_path / "bad.csv", "--save-in", other, status=1)
    assert "bad.csv, line 3: the percentiles" in done.stderr
    spoilt[:0].to_csv(tmp_path / "bad.csv", index=False)
    assert "no norms" in cli.run("norms", tmp_path / "bad.csv", "--save-in", other, status=1).stderr
    assert len(cli.rows("norms", other, "--saved")) == 5


def test_transfers_of_one_person(cli, clinic):
    rows = cli.rows("person", clinic, "--participant", "P2", "--mobility")
    features = cli.rows("features", clinic, "--set", "transfers")[1]
    assert len(rows) == 18 and {row["n"] for row in rows} == {"4"}
    for row in rows:
        wanted = float(features[f"acc_{row['group']}_{row['measure']}"])
        assert float(row["value"]) == pytest.approx(wanted)
