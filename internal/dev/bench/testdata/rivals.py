"""Prints as JSON the groups that two other methods give an edge list.

usage: rivals.py SPECTRAL_PY EDGES KX KY RESTARTS
"""
import contextlib
import json
import runpy
import sys

import numpy as np
import pandas as pd
from sklearn.cluster import KMeans, SpectralBiclustering

script, path = sys.argv[1:3]
k = int(sys.argv[3]), int(sys.argv[4])

# The baseline prints no groups, so note them as it makes them: X's, then Y's, for each restart.
noted, predict = [], KMeans.predict


def noting(self, points):
    noted.append(predict(self, points))
    return noted[-1]


KMeans.predict, sys.argv = noting, sys.argv[1:]
with contextlib.redirect_stdout(sys.stderr):
    baseline = runpy.run_path(script)
KMeans.predict, adjacency = predict, baseline["A"]
ends = adjacency.nonzero()
table = pd.read_csv(path, sep="\t")


def comodularity(labels):
    blocks = np.zeros(k)
    np.add.at(blocks, (labels[0][ends[0]], labels[1][ends[1]]), 1 / adjacency.nnz)
    return np.abs(blocks - np.outer(blocks.sum(1), blocks.sum(0))).sum()


def best(candidates):
    labels = max(candidates, key=comodularity)
    x, y = (dict(zip(table[name].unique(), side.tolist())) for name, side in zip(table, labels))
    return {"global_comodularity": comodularity(labels), "x": x, "y": y}


def bicluster(**options):
    fit = SpectralBiclustering(k, random_state=0, **options).fit(adjacency)
    return fit.row_labels_, fit.column_labels_


spectral = best(zip(noted[::2], noted[1::2]))
assert abs(spectral["global_comodularity"] - baseline["best"]) < 1e-9
# The defaults keep only three singular vectors, so a setting suited to k competes too.
biclustering = best([bicluster(), bicluster(method="scale", n_components=min(k), n_best=min(k))])
json.dump([spectral, biclustering], sys.stdout)
