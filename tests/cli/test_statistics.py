"""`compare` and `correlate` against scipy and statsmodels, on simulated data."""
import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from scipy import stats
from sklearn.linear_model import RANSACRegressor
from statsmodels.formula.api import ols
from statsmodels.stats.multitest import multipletests

import pins


def simulate(tmp_path, count, seed):
    """Features with and without an effect, ties and gaps, each in the laboratory and at home."""
    random = np.random.default_rng(seed)
    frame = pd.DataFrame({"participant": range(count), "fell": np.arange(count) % 3 == 0})
    frame["score"] = random.normal(size=count)
    for i in range(4):
        own = random.normal(size=count) + 0.3 * i * frame.fell + 0.2 * i * frame.score
        for place, shift in (("lab", 0), ("home", 0.2 * i)):
            values = 10.0 ** (i - 2) * (own + shift + random.normal(size=count))
            frame[f"{place}_f{i}"] = values.round() if i == 2 else values
    frame.loc[1, "lab_f3"] = np.nan
    frame.astype({"fell": int}).to_csv(tmp_path / "t.csv", index=False)
    return frame, tmp_path / "t.csv"


@pytest.mark.parametrize("count", [21, 90])
def test_groups(cli, tmp_path, count):
    frame, path = simulate(tmp_path, count, 1)
    for name, method in (("bh", "fdr_bh"), ("holm", "holm"), ("bonferroni", "bonferroni")):
        got = cli.frame("compare", path, "--target", "fell", "--correction", name)
        assert_allclose(got.p_adjusted, multipletests(got.p, method=method)[1], rtol=1e-12)
    assert len(got) == 9
    for row in got.itertuples():
        known = frame.dropna(subset=[row.feature])
        x, fell = known[row.feature], known.fell
        exact = min(row.n0, row.n1) <= 8 and x.is_unique
        test = stats.mannwhitneyu(x[fell], x[~fell], method="exact" if exact else "asymptotic")
        fit = sm.Logit(fell.astype(int), sm.add_constant(x / x.std())).fit(disp=0)
        assert (row.n0, row.n1, row.u) == ((~fell).sum(), fell.sum(), test.statistic)
        assert_allclose(
            [row.p, row.odds_ratio, row.odds_low, row.odds_high, row.odds_p],
            [test.pvalue, *np.exp([fit.params[1], *fit.conf_int().iloc[1]]), fit.pvalues[1]],
            rtol=1e-7,
        )


def test_correlations(cli, tmp_path):
    frame, path = simulate(tmp_path, 40, 2)
    got = cli.frame("compare", path, "--with", "score", "--ignore", "fell")
    assert len(got) == 8
    for row in got.itertuples():
        known = frame.dropna(subset=[row.feature])
        both = known.score, known[row.feature]
        r, rho, line = stats.pearsonr(*both), stats.spearmanr(*both), stats.linregress(*both)
        margin = stats.norm.ppf(0.975) * np.sqrt((1 + rho[0] ** 2 / 2) / (row.n - 3))
        assert_allclose(
            [row.r, row.p, row.low, row.high, row.slope, row.intercept, row.rho, row.rho_p],
            [*r, *r.confidence_interval(), line.slope, line.intercept, *rho],
            rtol=1e-8,
        )
        wanted = np.tanh(np.arctanh(rho[0]) + np.array([-margin, margin]))
        assert_allclose([row.rho_low, row.rho_high], wanted, rtol=1e-8)


@pytest.mark.filterwarnings("ignore:.*(normal approximation|Exact p-value)")
@pytest.mark.parametrize("count", [15, 70])
def test_the_laboratory_against_daily_life(cli, tmp_path, count):
    frame, path = simulate(tmp_path, count, 3)
    got = cli.frame("compare", path, "--paired", "lab,home")
    assert list(got.feature) == ["f0", "f1", "f2", "f3"]
    for row in got.itertuples():
        change = (frame[f"home_{row.feature}"] - frame[f"lab_{row.feature}"]).dropna()
        exact = count <= 50 and change.abs().is_unique and change.all()
        test = stats.wilcoxon(change, method="exact" if exact else "approx")
        bias, spread = change.mean(), 1.96 * change.std()
        interval = stats.t.interval(0.95, len(change) - 1, bias, change.sem())
        assert_allclose(
            [row.n, row.w, row.p, row.bias, row.bias_low, row.bias_high],
            [len(change), *test, bias, *interval],
            rtol=1e-8,
        )
        wanted = [bias - spread, bias + spread]
        assert_allclose([row.limit_low, row.limit_high], wanted, atol=1e-4 * spread)


def test_reliability(cli, tmp_path):
    random, n, k = np.random.default_rng(4), 18, 3
    frame = pd.DataFrame({"participant": np.arange(n).repeat(k), "trial": np.tile(range(k), n)})
    frame["x"] = 2 * random.normal(size=n).repeat(k) + 0.5 * frame.trial + random.normal(size=n * k)
    frame.to_csv(tmp_path / "t.csv", index=False)
    row = cli.frame("compare", tmp_path / "t.csv", "--reliability", "--ignore", "trial").iloc[0]
    pins.check("compare CSV --reliability", row.index)
    people, trials, rest = sm.stats.anova_lm(
        ols("x ~ C(participant) + C(trial)", frame).fit()
    ).mean_sq
    sem = np.sqrt(rest + (trials - rest) / n)
    icc = (people - rest) / (people + (k - 1) * rest + k * (trials - rest) / n)
    assert_allclose(
        [row.n, row.repeats, row.icc, row.icc_consistency, row["sem"]],
        [n, k, icc, (people - rest) / (people + (k - 1) * rest), sem],
        rtol=1e-9,
    )
    assert row.mdc95 == pytest.approx(1.96 * np.sqrt(2) * sem, rel=1e-4)


def test_sensors_by_rank_in_a_subgroup_and_beside_another_study(cli, tmp_path):
    study = tmp_path / "S.plumbline"
    cli.run("demo", study, "--people", 14, "--unlabelled", 0)
    frame = cli.frame("features", study, "--with-participants")
    limit = frame.age.sort_values().iloc[3]
    older = frame[frame.age >= limit]
    words = ["--where", f"age>={limit}", "--method", "spearman", "--correction", "bh"]
    got = cli.frame("correlate", study, *words)
    tested = got.dropna(subset=["p"])
    assert_allclose(tested.p_adjusted, multipletests(tested.p, method="fdr_bh")[1], rtol=1e-12)
    for row in got.query("task == 'wide-eo'").itertuples():
        x, y = (older[f"{signal}_wide-eo_{row.feature}"] for signal in ("cop", "acc"))
        assert_allclose([row.n, row.r], [len(older), stats.spearmanr(x, y)[0]], atol=1e-9)
        if row.feature in ("rms", "path"):
            peer = RANSACRegressor(max_trials=300, stop_probability=1, random_state=1)
            line = peer.fit(x.to_numpy()[:, None], y).estimator_
            wanted = [*line.coef_, line.intercept_]
            assert_allclose([row.ransac_slope, row.ransac_intercept], wanted)

    other = tmp_path / "other.csv"
    other.write_text("Measure;r;p;n\nRMS distance;0,5;<0,001;28\njerk;0,9;;\n")
    words = ["correlate", study, "--task", "wide-eo", "--beside", other]
    assert "line 3: “jerk” is not among" in cli.run(*words).stderr
    (row,) = cli.frame(*words).itertuples()
    pins.check("correlate PLUMBLINE --beside CSV", row._fields[1:])
    z = (np.arctanh(row.r) - np.arctanh(0.5)) / np.sqrt(1 / 11 + 1 / 25)
    assert (row.feature, row.other_r, row.other_p, row.other_p_is_bound) == ("rms", 0.5, 0.001, 1)
    assert row.p_difference == pytest.approx(2 * stats.norm.sf(abs(z)))
    other.write_text("feature,r\nrms,1.5\n")
    assert "line 2: “1.5” is no correlation" in cli.run(*words, status=1).stderr


def test_visits_and_repeats_of_a_project(cli, record, tmp_path):
    lines, study, speeds = ["file,participant,task,visit"], tmp_path / "S.plumbline", {}
    for person in range(5):
        for seed, visit in enumerate(("lab", "at home")):
            path = record(f"{person}{visit}.csv", seed=2 * person + seed, duration_s=12)
            lines.append(f"{path.name},P{person},firm-eo,{visit}")
            speeds.setdefault(visit, []).append(float(cli.rows("sway", path)[0]["mv"]))
    (tmp_path / "manifest.csv").write_text("\n".join(lines))
    cli.run("import", study, "--manifest", tmp_path / "manifest.csv")
    change = np.subtract(speeds["at home"], speeds["lab"])
    paired = cli.frame("compare", study, "--paired", "lab,at home").set_index("feature")
    assert_allclose(paired.loc["cop_firm-eo_mv", ["n", "bias"]], [5, change.mean()], rtol=1e-4)
    repeated = cli.frame("compare", study, "--reliability").set_index("feature")
    wanted = [5, np.sqrt(np.mean(change**2) / 2)]
    assert_allclose(repeated.loc["cop_firm-eo_mv", ["n", "sem"]], wanted, rtol=1e-4)


def test_trials_pair_by_their_label_and_take_free_numbers(cli, record, project, put):
    plate, worn = record("plate.csv", duration_s=15), record("worn.csv", worn=True)
    cli.run("import", project, plate, worn, "--participant", "A")
    cli.run("sync", project, "worn.csv", "plate.csv", "--offset", 25)
    labels = "file,kind,start_s,end_s,repeat\nworn.csv,firm-eo,0,10,1\n"
    labels += "worn.csv,firm-eo,12,22,\nworn.csv,firm-eo,26,36,"
    cli.run("labels", project, "--import", put("labels.csv", labels))
    trials = cli.frame("features", project, "--trials")
    assert list(zip(trials.signal, trials["repeat"], trials.start_s)) == [
        ("acc", 1, 0), ("acc", 2, 12), ("cop", 3, 1), ("acc", 3, 26)]


def test_the_position_is_that_of_the_trials(cli, record, project):
    worn = [record(f"{seed}.csv", seed, worn=True, duration_s=8) for seed in range(3)]
    cli.run("import", project, worn[0], "--position", "ear", "--task", "firm-eo")
    cli.run("import", project, *worn[1:], "--position", "lower-back")
    assert list(cli.frame("features", project, "--trials").position) == ["ear"]
    assert "with itself" in cli.run("correlate", project, "--against", "ear", status=1).stderr
