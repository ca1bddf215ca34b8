#!/usr/bin/env python3
"""Spreads a batch of matrices over Dask's workers: the sandpile groups of hypercubes.

batch.py [SCHEDULER_ADDRESS]     # without one, a cluster on this machine
"""

from __future__ import annotations

import sys

from distributed import Client, LocalCluster

import hnf


def laplacian(d: int) -> hnf.Matrix:
    corners = range(2**d)
    return hnf.Matrix(
        [[{0: d, 1: -1}.get((u ^ v).bit_count(), 0) for v in corners] for u in corners]
    )


def main() -> None:
    dimensions = range(2, 7)
    address = sys.argv[1] if sys.argv[1:] else None
    cluster = address or LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with Client(cluster) as client:
        # Matrices travel as pickles. Dask keeps each core busy, so each job gets one thread.
        futures = client.map(hnf.smith, [laplacian(d) for d in dimensions], threads=1)
        for d, invariants in zip(dimensions, client.gather(futures)):
            print(f"cube {d}: {[order for order in invariants if order > 1]}")
    if not isinstance(cluster, str):
        cluster.close()


if __name__ == "__main__":
    main()
