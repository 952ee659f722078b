"""The spreading of errors into a hole, against plain versions that show the idea."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import ndimage, special

from unclouded.core.filling import seams

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=30)
randoms = st.integers(0, 2**32 - 1).map(np.random.default_rng)
shapes = st.tuples(st.integers(8, 70), st.integers(8, 70))


def diffuse_plainly(errors, guide, fringe, present):
    """Each fringe pixel moves past the mean of its neighbours, weighted by their likeness."""

    def around(plane):
        framed = np.pad(plane, 1)
        return np.array([framed[:-2, 1:-1], framed[2:, 1:-1], framed[1:-1, :-2], framed[1:-1, 2:]])

    links = around(present).astype(float)
    if guide is not None:
        distance = sum((around(plane) - plane) ** 2 for plane in guide)
        links *= np.exp(-distance / seams._EDGE) + seams._LEAK
    red = np.indices(errors.shape).sum(axis=0) % 2 == 1
    for colour in [red, ~red] * seams._SWEEPS:
        pull = (links * (around(errors) - errors)).sum(axis=0) / (links.sum(axis=0) + 1e-9)
        errors = errors + seams._RELAXATION * pull * (fringe & colour)
    return errors


def enlarge(cells, factor):
    sizes = np.rint(np.multiply(cells.shape, factor))
    lines = ((np.arange(new) + 0.5) * old / new - 0.5 for old, new in zip(cells.shape, sizes))
    centres = np.meshgrid(*lines, indexing="ij")
    return ndimage.map_coordinates(cells, centres, order=1, mode="nearest")


def spread_plainly(errors, areas):
    """From coarse to fine, add a damped normalised convolution of what is still unexplained."""

    def shrink(plane, size):
        return plane.reshape(len(plane) // size, size, -1, size).mean(axis=(1, 3))

    def blur(plane, reach):
        kernel = special.binom(2 * reach, np.arange(2 * reach + 1)) / 4**reach
        return ndimage.convolve1d(ndimage.convolve1d(plane, kernel, 0), kernel, 1)

    estimate = np.zeros((1, 1))
    for size, reach in seams._SCALES:
        sums, weights = shrink(errors * areas, size), shrink(areas, size)
        estimate = enlarge(estimate, np.divide(weights.shape, estimate.shape))
        damping = seams._DAMPING * size * reach**0.5
        estimate += blur(sums - estimate * weights, reach) / (blur(weights, reach) + damping)
    return enlarge(estimate, size)


@seeded
@given(randoms, shapes, st.booleans())
def test_the_fringe_relaxes_towards_neighbours_that_are_alike(random, shape, is_guided):
    field = ndimage.gaussian_filter(random.normal(size=shape), random.choice([1, 8]))
    usable = random.random(shape) > 0.05
    holes = usable & (field > np.median(field))
    seam = seams.lay_seam(holes, holes, usable & ~holes)
    points = seam.points[: seam.lattice]
    trusted = random.random(seam.lattice - seam.rim) > 0.2
    fringe, present = np.zeros((2, *shape), bool)
    fringe.flat[points[: seam.inside]] = True
    present.flat[points] = np.append(np.ones(seam.rim, bool), trusted)
    errors = random.normal(size=shape).astype(np.float32)
    guide = random.normal(0, 0.4, (2, *shape)).astype(np.float32)

    fast = errors.take(points)[None]
    seams._diffuse(seam, fast, trusted, guide.reshape(2, -1)[:, points] if is_guided else None)

    plain = diffuse_plainly(errors, guide if is_guided else None, fringe, present)
    np.testing.assert_allclose(fast[0], plain.take(points), atol=1e-4)


@seeded
@given(randoms, shapes, st.floats(0.01, 1))
def test_errors_spread_broadly_by_normalised_convolution(random, shape, share):
    errors = random.normal(1, 1, shape)
    areas = random.uniform(1, 16, shape) * (random.random(shape) < share / 16)
    areas[0, 0] = 1
    known = np.nonzero(areas)

    cells = seams._spread_broadly(shape, *known, errors[known][None], areas[known])
    fast = seams._read_cells(cells, *np.indices(shape).reshape(2, -1)).reshape(shape)

    padding = [(0, -size % seams.ALIGNMENT) for size in shape]
    plain = spread_plainly(np.pad(errors, padding), np.pad(areas, padding))
    np.testing.assert_allclose(fast, plain[: shape[0], : shape[1]], atol=1e-4)
