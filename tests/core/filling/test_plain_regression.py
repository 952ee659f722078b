"""The regression and its features, against plain versions that show the idea."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import ndimage

from unclouded.core.arrays.windows import Window
from unclouded.core.filling import fitting, regression
from unclouded.core.filling.features import find_basis

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=30)
randoms = st.integers(0, 2**32 - 1).map(np.random.default_rng)


def make_reference(random, count, shape):
    """A basis, bands with a few outliers, and where they are valid."""
    basis = find_basis(random.normal(1000, 200, (count, 300)))
    bands = random.normal(1000, 200, (count, *shape)).astype(np.float32)
    bands[:, random.random(shape) < 0.02] = 10_000
    return basis, bands, random.random(shape) >= random.choice([0, 0.3, 0.97])


def describe_plainly(basis, bands, valid):
    """(features, rows, columns)."""

    def mean(planes, size):
        return ndimage.uniform_filter(planes, (1, size, size))

    margin = [(0, 0), (8, 8), (8, 8)]
    bands, valid = (np.pad(a, margin, "symmetric").astype(float) for a in (bands, valid[None]))
    parts = np.tensordot(basis.to_components, bands - basis.mean[:, None, None], 1)
    parts = parts.clip(-8, 8) * valid
    # In a gap, the main components are the mean of the valid pixels around.
    parts[:4] += (1 - valid) * mean(parts[:4], 7) / np.maximum(mean(valid, 7), 1e-6)
    near = mean(parts[:4], 3)
    slopes = np.gradient(parts[:2], axis=(1, 2))
    return np.concatenate([parts, near, mean(near, 9), *slopes])[:, 8:-8, 8:-8]


def expand_plainly(basis, features):
    weights, offsets = basis.relu_weights[:, :-1], basis.relu_weights[:, -1:]
    relus = np.maximum(weights @ features[: len(basis.to_components)] + offsets, 0)
    return np.vstack([features, relus, np.ones(features.shape[1])])


def predict_plainly(model, terms, x, y):
    """Each pixel has coefficients of its own: bilinear, with y in 16 steps to a tile."""
    places = [(np.floor(y / model.tile * 16) + 0.5) / 16 - 0.5, x / model.tile - 0.5]
    by_band = model.coefficients.transpose(2, 3, 0, 1)
    own = [
        [ndimage.map_coordinates(c, places, order=1, mode="nearest") for c in b] for b in by_band
    ]
    return (own * terms).sum(axis=1).clip(model.low[:, None], model.high[:, None])


def solve_plainly(terms, values, weights):
    """Ridge regression is least squares with one more row for each term but the constant."""
    penalty = fitting._RIDGE * weights.sum() + fitting._RIDGE_PIXELS
    design = np.vstack([(terms * weights**0.5).T, penalty**0.5 * np.eye(len(terms))[:-1]])
    wanted = np.vstack([(values * weights**0.5).T, np.zeros((len(terms) - 1, len(values)))])
    return np.linalg.lstsq(design, wanted, rcond=None)[0].T


@seeded
@given(randoms, st.integers(1, 12), st.tuples(st.integers(8, 50), st.integers(8, 50)), st.data())
def test_features_are_components_with_their_means_and_slopes(random, count, shape, data):
    basis, bands, valid = make_reference(random, count, shape)
    pixels = st.tuples(*(st.integers(0, size - 1) for size in shape))
    rows, columns = np.transpose(data.draw(st.lists(pixels, min_size=1)))
    plain = describe_plainly(basis, bands, valid)[:, rows, columns]
    np.testing.assert_allclose(basis.describe(bands, valid, rows, columns), plain, atol=1e-4)


@seeded
@given(randoms, st.integers(1, 12), st.integers(1, 3000))
def test_terms_are_the_features_their_relus_and_a_constant(random, count, pixels):
    basis = find_basis(random.normal(size=(count, 300)))
    features = random.normal(size=(count + 4, pixels)).astype(np.float32)
    np.testing.assert_allclose(basis.expand(features), expand_plainly(basis, features), atol=1e-4)


@seeded
@given(
    randoms,
    st.tuples(st.integers(1, 5), st.integers(1, 5)),
    st.sampled_from([16, 64, 256]),
    st.builds(Window, *[st.integers(0, 60)] * 2, st.integers(24, 150), st.integers(24, 300)),
    st.integers(1, 3),
)
def test_coefficients_are_bilinear_between_tiles(random, tiles, tile, window, step):
    window = window._replace(step=step)
    basis, bands, valid = make_reference(random, 3, window.shape)
    points = random.permutation(valid.size)[:400]
    features = describe_plainly(basis, bands, valid).reshape(-1, valid.size)[:, points]
    terms = expand_plainly(basis, features)
    coefficients = random.normal(size=(*tiles, 2, len(terms))).astype(np.float32)
    limits = np.float32([10, 20])
    model = regression.GroundModel(basis, coefficients, tile, -limits, limits, np.ones(2), 0)
    x, y = (plane.take(points) for plane in np.meshgrid(*window.centres()))

    values, main = model.predict(bands, valid, window, points)

    np.testing.assert_allclose(values, predict_plainly(model, terms, x, y), atol=1e-3)
    np.testing.assert_allclose(main, features[:3], atol=1e-4)


@seeded
@given(randoms, st.integers(1, 20), st.integers(1, 2000))
def test_the_normal_equations_give_a_weighted_ridge_regression(random, count, pixels):
    terms = np.vstack([random.normal(size=(count, pixels)), np.ones(pixels)])
    values = random.normal(size=(3, count + 1)) @ terms + random.normal(size=(3, pixels))
    weights = random.uniform(0.2, 3, pixels)
    rows = fitting._weigh_rows(terms, values, weights)
    fast = fitting._solve_ridge(fitting._sum_products(rows, len(terms)))
    np.testing.assert_allclose(fast, solve_plainly(terms, values, weights), atol=1e-4)


def test_the_second_model_has_not_seen_the_hidden_pixels():
    """Values are large beside their spread, which single precision must survive."""
    random = np.random.default_rng(0)
    basis = find_basis(random.normal(size=(3, 300)))
    features = random.normal(size=(7, 4000)).astype(np.float32)
    is_hidden = np.arange(4000) >= 3000
    values = 30_000 + 10 * features[:1] + 2 * is_hidden + random.normal(size=4000)
    parts = features, values.astype(np.float32), np.ones(4000, np.float32), is_hidden
    models = fitting.fit_models(basis, [fitting.TrainingSample(*parts)], (1, 1), 256)
    full, holdout = (model.coefficients[0, 0] @ basis.expand(features) for model in models)
    assert abs(np.mean(full - values)) < 0.05
    assert abs(np.mean((holdout - values)[:, ~is_hidden])) < 0.05
