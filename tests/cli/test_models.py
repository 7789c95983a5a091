"""Steps, models and scores against scikit-learn, imbalanced-learn and XGBoost, on simulated data.

A grid of one point fixes the pipeline, and the peer is given the folds that Plumbline printed.
"""
import io

import numpy as np
import pandas as pd
import pytest
from imblearn import over_sampling, under_sampling
from imblearn.metrics import geometric_mean_score
from imblearn.pipeline import make_pipeline
from numpy.testing import assert_allclose
from scipy import special, stats
from sklearn import ensemble, feature_selection, impute, linear_model, metrics, svm
from sklearn.compose import TransformedTargetRegressor
from sklearn.model_selection import PredefinedSplit, cross_val_predict
from sklearn.neighbors import KNeighborsClassifier
from sklearn.neural_network import MLPClassifier
from sklearn.preprocessing import MinMaxScaler, StandardScaler
from sklearn.tree import DecisionTreeClassifier
from xgboost import XGBClassifier, XGBRegressor

PLAIN = "resample=none select=none scaler=standard "
BOOSTED = "n_estimators=20 learning_rate=0.1 subsample=1 colsample_bytree=1 "
BOOSTER = {"n_estimators": 20, "learning_rate": 0.1, "n_jobs": 1}
CENTRED = BOOSTER | {"base_score": 0}


class Data:
    def __init__(self, cli, folder, gaps=False, count=150):
        random = np.random.default_rng(5)
        hidden = random.normal(size=(count, 6))
        self.value = hidden @ [1.5, -1, 0.6, 0.3, 0, 0] + random.normal(size=count)
        self.y = (self.value > 0.8).astype(int)
        self.x = (hidden * [1, 5, 0.2, 2, 1, 3] + [0, 20, 1, 0, -4, 0]).round(4)
        self.cli, self.path = cli, folder / "t.csv"
        if gaps:
            self.x[random.random(self.x.shape) < 0.1] = np.nan
        frame = pd.DataFrame(self.x).add_prefix("x").assign(y=self.y, value=self.value)
        frame.to_csv(self.path, index_label="participant")
        if gaps:
            self.x = np.column_stack([self.x, ~np.isnan(self.x)])

    def run(self, model, grid, *words, table="predictions", command="classify"):
        target, other = ("y", "value") if command == "classify" else ("value", "y")
        options = ["--target", target, "--ignore", other, "--model", model, "--table", table]
        return self.cli.frame(command, self.path, *options, "--grid", PLAIN + grid, *words)

    def peer(self, ours, *steps, method="predict_proba"):
        target = self.value if method == "predict" else self.y
        folds = PredefinedSplit(ours.fold)
        guesses = cross_val_predict(make_pipeline(*steps), self.x, target, cv=folds, method=method)
        return guesses[:, 1] if guesses.ndim > 1 else guesses


@pytest.fixture
def data(cli, tmp_path):
    return Data(cli, tmp_path)


def logistic(solver="newton-cg", **options):
    return linear_model.LogisticRegression(solver=solver, tol=1e-6, max_iter=5000, **options)


@pytest.mark.parametrize(
    "model, grid, peer",
    [
        ("logistic", "C=0.1", logistic(C=0.1)),
        ("lasso", "C=0.1", logistic(C=0.1, penalty="l1", solver="saga", random_state=1)),
        ("knn", "n_neighbors=7 weights=uniform", KNeighborsClassifier(7)),
        ("knn", "n_neighbors=4 weights=distance", KNeighborsClassifier(4, weights="distance")),
        (
            "tree",
            "criterion=entropy max_depth=2 min_samples_leaf=0.1",
            DecisionTreeClassifier(criterion="entropy", max_depth=2, min_samples_leaf=0.1),
        ),
        (
            "tree",
            "criterion=gini max_depth=8 min_samples_leaf=9 ccp_alpha=0.02",
            DecisionTreeClassifier(max_depth=8, min_samples_leaf=9, ccp_alpha=0.02),
        ),
        ("xgboost", BOOSTED + "max_depth=3", XGBClassifier(max_depth=3, **BOOSTER)),
        (
            "leafwise",
            BOOSTED + "max_leaves=5",
            XGBClassifier(
                tree_method="hist",
                grow_policy="lossguide",
                max_depth=0,
                max_leaves=5,
                max_bin=32,
                **BOOSTER,
            ),
        ),
    ],
)
def test_models(data, model, grid, peer):
    ours = data.run(model, grid)
    is_tree = model in ("tree", "xgboost", "leafwise")
    wanted = data.peer(ours, "passthrough" if is_tree else StandardScaler(), peer)
    assert_allclose(ours.probability, wanted, atol=1e-5)


@pytest.mark.parametrize("kernel", ["linear", "rbf", "poly"])
def test_machines(data, kernel):
    """The log odds are the peer's margins, times a factor for each fold."""
    ours = data.run(f"svm-{kernel}", "C=2 gamma=0.2 degree=3")
    peer = svm.SVC(C=2, kernel=kernel, gamma=0.2, tol=1e-6)
    margins = data.peer(ours, StandardScaler(), peer, method="decision_function")
    for _, fold in ours.assign(margin=margins).query("abs(margin) < 5").groupby("fold"):
        odds = special.logit(fold.probability)
        assert_allclose(odds / np.median(odds / fold.margin), fold.margin, atol=0.01)


@pytest.mark.parametrize(
    "model, grid, peer, tolerance",
    [
        ("mlr", "", linear_model.LinearRegression(), 1e-9),
        ("svr", "kernel=rbf C=1 epsilon=0.1", svm.SVR(tol=1e-6), 0.01),
        ("svr", "kernel=linear C=1 epsilon=0.2", svm.SVR(kernel="linear", epsilon=0.2), 0.01),
        ("xgboost", BOOSTED + "max_depth=1", XGBRegressor(max_depth=1, **CENTRED), 1e-4),
    ],
)
def test_regressions(data, model, grid, peer, tolerance):
    ours = data.run(model, grid, command="regress")
    peer = TransformedTargetRegressor(peer, transformer=StandardScaler())
    wanted = data.peer(ours, StandardScaler(), peer, method="predict")
    assert_allclose(ours.predicted, wanted, atol=tolerance)


@pytest.mark.parametrize(
    "name, peer",
    [
        ("mean", impute.SimpleImputer()),
        ("median", impute.SimpleImputer(strategy="median")),
        ("knn", impute.KNNImputer(n_neighbors=3)),
    ],
)
def test_imputers(cli, tmp_path, name, peer):
    data = Data(cli, tmp_path, gaps=True)
    ours = data.run("logistic", "C=1 impute_neighbors=3", "--impute", name)
    wanted = data.peer(ours, peer, StandardScaler(), logistic())
    assert_allclose(ours.probability, wanted, atol=1e-5)


def test_boosting_keeps_gaps(cli, tmp_path):
    data = Data(cli, tmp_path, gaps=True)
    ours = data.run("xgboost", BOOSTED + "max_depth=2", "--impute", "none")
    assert_allclose(ours.probability, data.peer(ours, XGBClassifier(max_depth=2, **BOOSTER)), 1e-5)


def above(limit):
    def margin(x, y):
        r = feature_selection.r_regression(x, y)
        return r, np.where(abs(r) > limit, 0, 1)

    return feature_selection.SelectFpr(margin)


@pytest.mark.parametrize(
    "grid, steps",
    [
        ("scaler=min-max", [MinMaxScaler()]),
        ("resample=nearmiss", [under_sampling.NearMiss(), StandardScaler()]),
        ("select=k-best k_best=3", [StandardScaler(), feature_selection.SelectKBest(k=3)]),
        ("select=correlation min_correlation=0.15", [StandardScaler(), above(0.15)]),
        (
            "select=rfe k_best=3",
            [StandardScaler(), feature_selection.RFE(logistic(), n_features_to_select=3)],
        ),
    ],
)
def test_steps(data, grid, steps):
    ours = data.run("logistic", "C=1 " + grid)
    assert_allclose(ours.probability, data.peer(ours, *steps, logistic()), atol=1e-5)


TREES = "n_estimators=100 max_depth=4 min_samples_leaf=4 min_samples_split=2 max_features=sqrt "
TREES += "criterion=gini ccp_alpha=0 "
FOREST = {"max_depth": 4, "min_samples_leaf": 4, "random_state": 1}
NETWORK = {"batch_size": 32, "learning_rate_init": 0.01, "max_iter": 40, "random_state": 1}
NETWORK["alpha"] = 1


@pytest.mark.filterwarnings("ignore:Stochastic Optimizer")
@pytest.mark.parametrize(
    "model, grid, steps",
    [
        ("rf", TREES + "bootstrap=true", [ensemble.RandomForestClassifier(**FOREST)]),
        ("extra-trees", TREES, [ensemble.ExtraTreesClassifier(**FOREST)]),
        ("network", "hidden_units=8 alpha=1", [StandardScaler(), MLPClassifier(8, **NETWORK)]),
        (
            "logistic",
            "C=0.1 resample=smote smote_neighbors=5",
            [over_sampling.SMOTE(random_state=1), StandardScaler(), logistic(C=0.1)],
        ),
        (
            "logistic",
            "C=0.1 resample=under",
            [under_sampling.RandomUnderSampler(random_state=1), StandardScaler(), logistic(C=0.1)],
        ),
    ],
)
def test_random_ones_agree_in_distribution(data, model, grid, steps):
    ours = data.run(model, grid)
    wanted = data.peer(ours, *steps)
    assert abs(ours.probability - wanted).mean() < 0.05
    for summary in (np.mean, np.std, lambda guesses: metrics.roc_auc_score(data.y, guesses)):
        assert summary(ours.probability) == pytest.approx(summary(wanted), abs=0.03)


def test_scores(data):
    def score(fold):
        y, p = fold["class"], fold.probability
        return pd.Series(
            {
                "auc": metrics.roc_auc_score(y, p),
                "f1": metrics.f1_score(y, p > 0.5),
                "sensitivity": metrics.recall_score(y, p > 0.5),
                "specificity": metrics.recall_score(y, p > 0.5, pos_label=0),
                "precision": metrics.precision_score(y, p > 0.5),
                "accuracy": metrics.accuracy_score(y, p > 0.5),
                "g_mean": geometric_mean_score(y, p > 0.5, average="binary"),
                "mcc": metrics.matthews_corrcoef(y, p > 0.5),
                "log_loss": metrics.log_loss(y, p),
            }
        )

    def miss(fold):
        both = fold.actual, fold.predicted
        return pd.Series({"mae": metrics.mean_absolute_error(*both), "r": stats.pearsonr(*both)[0]})

    for command, model, peer in (("classify", "logistic", score), ("regress", "mlr", miss)):
        words = [model, "C=1", "--repeats", 2]
        folds = data.run(*words, command=command).groupby(["seed", "fold"]).apply(peer)
        scores = data.run(*words, command=command, table="scores")
        ours = scores.set_index("metric").loc[folds.columns]
        assert len(folds) == 10 and ours.eval("low < mean < high").all()
        assert_allclose(ours[["mean", "sd"]], np.transpose([folds.mean(), folds.std()]), rtol=1e-9)
        if command == "classify":
            assert ours.baseline.accuracy == pytest.approx(1 - data.y.mean())


def test_a_grid_search_picks_what_the_inner_folds_favour(data):
    grid = "n_neighbors=1,25,100 weights=uniform"
    folds = data.run("knn", grid, "--search", "grid", "--tune-by", "log_loss", table="folds")
    assert folds.settings.str.contains("n_neighbors=25").all()


@pytest.mark.parametrize("command", ["classify", "regress"])
def test_shap_adds_up_and_threads_change_no_byte(cli, tmp_path, command):
    data = Data(cli, tmp_path, gaps=True, count=60)
    target, other = ("y", "value") if command == "classify" else ("value", "y")
    words = [command, data.path, "--target", target, "--ignore", other, "--model", "all"]
    words += ["--iterations", 3, "--folds", 3, "--inner-folds", 2, "--impute", "knn"]
    words += ["--grid", "n_estimators=10 epochs=10 golden=0,1"]
    for table in ("scores", "importance", "shap"):
        outputs = {cli.run(*words, "--table", table, "--threads", n).stdout for n in (1, 2, 8)}
        assert len(outputs) == 1
    shap = pd.read_csv(io.StringIO(outputs.pop()))
    assert shap.model.nunique() == (14 if command == "classify" else 3)
    assert_allclose(shap.base + shap.filter(like="shap_").sum(axis=1), shap.prediction, atol=1e-7)


def test_importance_finds_the_features_that_matter(data):
    ours = data.run("logistic", "C=1", table="importance")
    for column in ("permutation", "shap"):
        assert list(ours.nlargest(2, column).feature) == ["x0", "x1"]
        assert ours[column][4:].abs().max() < 0.04
