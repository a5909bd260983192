"""The tandem queue of bench/tandem.ts, built by Kronecker products and solved by spsolve."""
import json
import sys
import time

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

model = json.loads(sys.argv[1])


def solve(ordering):
    same, up, down = (sparse.eye(model["side"], k=k) for k in (0, 1, -1))
    rates = (
        model["arrivalRate"] * sparse.kron(up, same)
        + model["firstRate"] * sparse.kron(down, up)
        + model["secondRate"] * sparse.kron(same, down)
    )
    balance = (rates - sparse.diags(np.asarray(rates.sum(axis=1)).ravel())).T.tocsc()
    # Fixing one weight keeps the matrix sparse, where a row of ones would not.
    rest = spsolve(balance[1:, 1:], -balance[1:, 0].toarray().ravel(), permc_spec=ordering)
    weights = np.concatenate(([1.0], rest))
    return weights / weights.sum()


best = {"seconds": float("inf")}
for ordering in ["COLAMD", "MMD_AT_PLUS_A"] * 3:
    start = time.perf_counter()
    law = solve(ordering)
    seconds = time.perf_counter() - start
    if seconds < best["seconds"]:
        best = {"seconds": seconds, "ordering": ordering, "law": law.tolist()}
print(json.dumps(best))
