"""The exact distribution of rank sums, when each block's ranks fall on the algorithms at random."""

from functools import lru_cache
from itertools import permutations
from typing import Any

import numpy as np

from hra_lab._base.arrays import Array

# By the number of algorithms, the most blocks that are enumerated. Beyond, the limit is near.
MOST_BLOCKS = {2: 1000, 3: 12, 4: 8, 5: 5, 6: 3, 7: 2, 8: 2}


def rank_sum_distribution(placed: Array) -> tuple[Array, Array] | None:
    """Each outcome's centred rank sums, sorted, and its chance; None if there are too many."""
    telling = placed[np.ptp(placed, axis=1) > 0]
    k = placed.shape[1]
    if len(telling) > MOST_BLOCKS.get(k, 1):
        return None
    doubled = np.sort(2 * telling - (k + 1)).round().astype(int)
    sums, chances = _enumerate(tuple(sorted(map(tuple, doubled.tolist()))), k)
    return sums / 2, chances


@lru_cache(maxsize=256)
def _enumerate(blocks: tuple[tuple[int, ...], ...], k: int) -> tuple[Array, Array]:
    sums = np.array(blocks[:1] or [[0] * k])
    chances: Any = np.ones(1)
    for block in blocks[1:]:
        orders = np.array(sorted(set(permutations(block))))
        outcomes = np.sort((sums[:, None] + orders).reshape(-1, k))
        keys = (outcomes - outcomes.min()) @ (np.ptp(outcomes) + 1) ** np.arange(k)
        _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
        sums = outcomes[first]
        chances = np.bincount(inverse, np.repeat(chances / len(orders), len(orders)))
    return sums, chances
