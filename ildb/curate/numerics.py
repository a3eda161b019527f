"""Statistics and least squares for many groups at once."""

from collections.abc import Iterator

import numpy as np
from numpy import ndarray

MAD_TO_SIGMA = 1.4826
_BATCH_ROWS = 100_000


class Groups:
    """Rows numbered by group, from 0. Where a method takes values, NaN means "leave out"."""

    def __init__(self, index: ndarray, count: int | None = None) -> None:
        self.index = index
        self.count = int(index.max(initial=-1)) + 1 if count is None else count
        self.sizes = np.bincount(index, minlength=self.count)

    @classmethod
    def by(cls, *keys: ndarray) -> "Groups":
        """One group for each combination of the keys, numbered in their sorted order."""
        order = np.lexsort(keys[::-1])
        index = np.empty(len(order), np.intp)
        index[order] = np.cumsum(changes(*(key[order] for key in keys))) - 1
        return cls(index)

    def first(self, values: ndarray) -> ndarray:
        found = np.zeros((self.count, *values.shape[1:]), values.dtype)
        found[self.index[::-1]] = values[::-1]
        return found

    def sum(self, values: ndarray) -> ndarray:
        return np.bincount(self.index, np.where(np.isnan(values), 0, values), self.count)

    def counts(self, values: ndarray) -> ndarray:
        return np.bincount(self.index[~np.isnan(values)], minlength=self.count)

    def mean(self, values: ndarray) -> ndarray:
        return self.sum(values) / self.counts(values)

    def max(self, values: ndarray) -> ndarray:
        found = np.full(self.count, np.nan)
        np.fmax.at(found, self.index, values)
        return found

    def min(self, values: ndarray) -> ndarray:
        return -self.max(-values)

    def median(self, values: ndarray) -> ndarray:
        ordered, starts, counts = self._sorted(values)
        middle = ordered[starts + np.maximum(counts - 1, 0) // 2] + ordered[starts + counts // 2]
        return np.where(counts > 0, middle / 2, np.nan)

    def smallest(self, values: ndarray, rank: int) -> ndarray:
        """The value of this rank, counted from 1; NaN for a group with fewer."""
        ordered, starts, counts = self._sorted(values)
        return np.where(counts >= rank, ordered[starts + np.minimum(rank - 1, counts)], np.nan)

    def argmin(self, values: ndarray) -> ndarray:
        """The first row of each group that has its least value."""
        return np.lexsort((values, self.index))[np.cumsum(self.sizes) - self.sizes]

    def centred(self, columns: ndarray, weights: ndarray) -> ndarray:
        """Each column less its weighted mean within the group."""
        totals = np.maximum(self.sum(weights), 1e-300)
        means = np.column_stack([self.sum(column * weights) / totals for column in columns.T])
        return columns - means[self.index]

    def ridge(self, terms: ndarray, y: ndarray, weights: ndarray) -> tuple[ndarray, ndarray]:
        """Each group's coefficients and their covariance, if each is 0 ± 1 before the data."""
        size = terms.shape[1]
        normal, right = np.empty((self.count, size, size)), np.empty((self.count, size))
        columns = np.ascontiguousarray(terms.T)
        for i in range(size):
            weighted = columns[i] * weights
            right[:, i] = np.bincount(self.index, weighted * y, self.count)
            for j in range(i + 1):
                total = np.bincount(self.index, weighted * columns[j], self.count)
                normal[:, i, j] = normal[:, j, i] = total
        covariance = np.linalg.inv(normal + np.eye(size))
        return (covariance @ right[..., None])[..., 0], covariance

    def padded(self, wanted: ndarray, least: int) -> Iterator[tuple[ndarray, ndarray]]:
        """The wanted rows as matrices with one group a line, and masks of the real entries."""
        rows = np.flatnonzero(wanted)
        rows = rows[np.argsort(self.index[rows], kind="stable")]
        sizes = np.bincount(self.index[rows], minlength=self.count)
        starts = np.cumsum(sizes) - sizes
        widths = np.where(sizes >= least, 2 ** np.ceil(np.log2(np.maximum(sizes, 1))), 0)
        for width in np.unique(widths[widths > 0]).astype(int):
            members = np.flatnonzero(widths == width)
            step = max(_BATCH_ROWS // width, 1)
            for at in range(0, len(members), step):
                chosen = members[at : at + step, None]
                real = np.arange(width) < sizes[chosen]
                yield rows[starts[chosen] + np.arange(width) * real], real

    def _sorted(self, values: ndarray) -> tuple[ndarray, ndarray, ndarray]:
        ordered = np.append(values[np.lexsort((values, self.index))], np.nan)
        return ordered, np.cumsum(self.sizes) - self.sizes, self.counts(values)


def changes(*keys: ndarray) -> ndarray:
    """Whether each row is the first, or differs from the one before in some key."""
    changed = np.arange(len(keys[0])) == 0
    for key in keys:
        changed[1:] |= key[1:] != key[:-1]
    return changed


def only(wanted: ndarray, values: ndarray) -> ndarray:
    return np.where(wanted, values, np.nan)


def variance_of(terms: ndarray, covariance: ndarray, index: ndarray) -> ndarray:
    """The variance of each row's fitted value, from the covariance of its group."""
    found = np.empty(len(terms))
    for at in range(0, len(terms), _BATCH_ROWS):
        rows = slice(at, at + _BATCH_ROWS)
        found[rows] = np.einsum("ni,nij,nj->n", terms[rows], covariance[index[rows]], terms[rows])
    return np.maximum(found, 0)


def last_digit(values: ndarray) -> ndarray:
    """The place of each value's last digit that is not 0, as a step: 0.1 for 1372.4."""
    top = 10 ** np.floor(np.log10(np.where(values > 0, values, 1)))
    step = top * 1e-8
    for digits in range(7, -1, -1):
        steps = values / top * 10**digits
        step = np.where(abs(steps - np.round(steps)) < 1e-9 * 10**digits, top / 10**digits, step)
    return step
