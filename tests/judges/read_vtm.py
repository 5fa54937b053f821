"""Prints, as JSON, each patch of some multiblock files as VTK itself reads it."""

import json
import sys
from typing import Any

from vtkmodules.vtkCommonDataModel import vtkCompositeDataSet
from vtkmodules.vtkFiltersParallel import vtkIntegrateAttributes
from vtkmodules.vtkIOXML import vtkXMLMultiBlockDataReader


def children(block: Any) -> list[tuple[str, Any]]:
    name = vtkCompositeDataSet.NAME()
    return [(block.GetMetaData(at).Get(name), block.GetBlock(at)) for at in range(block.GetNumberOfBlocks())]


def facts(patch: Any) -> dict[str, Any]:
    integral: Any = vtkIntegrateAttributes()
    integral.SetInputData(patch)
    integral.Update()
    return {
        "type": patch.GetFieldData().GetAbstractArray("Type").GetValue(0),
        "cells": patch.GetNumberOfCells(),
        "size": round(integral.GetOutput().GetCellData().GetArray(0).GetValue(0), 9),
        "bounds": patch.GetBounds(),
    }


def main() -> None:
    patches = {}
    for path in sys.argv[1:]:
        reader: Any = vtkXMLMultiBlockDataReader()
        reader.SetFileName(path)
        reader.Update()
        for zone, block in children(reader.GetOutput()):
            patches.update({f"{zone}/{name}": facts(patch) for name, patch in children(block)})
    print(json.dumps(patches))


if __name__ == "__main__":
    main()
