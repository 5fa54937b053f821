"""Writes the benchmark's inputs. Each is the same on every run."""

import itertools
import json
import math
import shutil
from pathlib import Path


def text_plot3d(path: Path, edge: int) -> None:
    """One wavy block of edge^3 points, four numbers to a line."""
    with path.open("w") as file:
        file.write(f"1\n{edge} {edge} {edge}\n")
        for axis in range(3):
            for k, j in itertools.product(range(edge), repeat=2):
                values = ((i, j, k)[axis] + 0.1 * math.sin(i + 2 * j + 3 * k) for i in range(edge))
                words = [f"{value:17.10E}" for value in values]
                file.writelines(" ".join(words[at : at + 4]) + "\n" for at in range(0, edge, 4))


def box(path: Path, edge: int) -> None:
    """A far field on each side of that block."""
    sides = [axis + end for axis in "ijk" for end in ("min", "max")]
    bcs = {side: {"type": "BCFarfield", "face": side} for side in sides}
    path.write_text(json.dumps({"boco": 1, "zones": {"block1": {"size": [edge] * 3, "bcs": bcs}}}))


def heated_wall(path: Path, faces: int) -> None:
    """A wall with a temperature on each face."""
    rows = faces // 1000
    wall = {
        "type": "BCWallViscousIsothermal",
        "location": "KFaceCenter",
        "range": f"1:1000, 1:{rows}, 1",
        "dirichlet": {"Temperature": [300 + math.sin(face) for face in range(faces)]},
    }
    zone = {"size": [1001, rows + 1, 2], "bcs": {"wall": wall}}
    path.write_text(json.dumps({"boco": 1, "units": "SI", "zones": {"block1": zone}}))


def library(path: Path, samples: Path, cases: int) -> None:
    """Copies of the samples of the formats that have one case in their folder, in turn."""
    formats = ("cfl3d", "nmf", "overflow", "su2", "fun3d", "openfoam", "fluent")
    for number, name in zip(range(cases), itertools.cycle(formats)):
        shutil.copytree(samples / name, path / f"project{number // 50:02}" / f"run{number:04}")
