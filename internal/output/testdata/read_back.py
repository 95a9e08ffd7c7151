"""Reads the export of awkwardBundle with pandas, openpyxl, networkx and Pillow."""

import json
import math
import os
import sys
from xml.etree import ElementTree

import networkx
import openpyxl
import openpyxl.utils.escape
import pandas
from PIL import Image

os.chdir(sys.argv[1])
whole = json.load(open("things.json", encoding="utf-8"))
provenance = whole["provenance"]
assert whole["names"][-2] == "tab\tline\nend"
assert provenance["runs"][0]["command"] == "biview bimodules 'my <x>.csv' y.csv"
names = whole["names"][:-2] + ["tab line end", "\ufffd[31mred\ufffd\ufffd\ufffd"]
count = len(names)

tsv = pandas.read_csv("members.tsv", sep="\t", float_precision="round_trip")
assert list(tsv["name"]) == ["'" + name for name in names[:4]] + names[4:], list(tsv["name"])
for table in tsv, pandas.read_excel("things.xlsx", "members"):
    assert list(table["count"]) == list(range(count))
    assert all(math.isclose(share, i / 3e5, rel_tol=1e-14) for i, share in enumerate(table["share"]))
    assert list(table["even"]) == [i % 2 == 0 for i in range(count)]
    assert table.iloc[:, 4].isna().all()

book = openpyxl.load_workbook("things.xlsx")
cells = book["members"]["A"][1:]
# openpyxl leaves the standard's _xHHHH_ escapes of inline text to its caller.
read = [openpyxl.utils.escape.unescape(cell.value) for cell in cells]
assert read == names, read
assert {cell.data_type for cell in cells + book["members"][1]} == {"s"}
assert (1, "input", "x", "my <x>.csv", "0a1b") in book["provenance"].values

assert open("things.gmt", encoding="utf-8").read().rstrip("\n").split("\t") == ["all", "na"] + names

graph = networkx.read_graphml("things.graphml")
assert json.loads(graph.graph["provenance"]) == provenance
nodes = [node for _, node in graph.nodes(data=True)]
assert sorted(node["label"] for node in nodes) == sorted(2 * (names + names[:4]))
assert len({(node["x"], node["y"]) for node in nodes}) == len(nodes)
assert all(graph.degree(n) == graph.nodes[n]["degree"] for n in graph)
for a, b, edge in graph.edges(data=True):
    assert {graph.nodes[a]["side"], graph.nodes[b]["side"]} == {"x", "y"}
    assert edge["weight"] == abs(edge["value"]) > 0.5

cyjs = json.load(open("things.cyjs", encoding="utf-8"))["elements"]
assert [node["position"] for node in cyjs["nodes"]] == [{"x": n["x"], "y": n["y"]} for n in nodes]
assert len(cyjs["edges"]) == graph.number_of_edges() > 0
assert all(graph.has_edge(e["data"]["source"], e["data"]["target"]) for e in cyjs["edges"])

for figure in "heatmap", "network":
    picture = Image.open(f"figures/{figure}.png")
    picture.load()
    assert round(picture.info["dpi"][0]) == 300
    assert json.loads(picture.info["provenance"]) == provenance
    texts = ElementTree.parse(f"figures/{figure}.svg").iter("{http://www.w3.org/2000/svg}text")
    assert set(names) <= {text.text for text in texts}
