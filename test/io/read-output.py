"""Reads Whorl's files with xarray and VTK, checks them against formulas, and writes files for Whorl to read."""
import xml.etree.ElementTree as xml

import numpy as np
import xarray
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLRectilinearGridReader, vtkXMLStructuredGridReader


def same(found, expected):
    np.testing.assert_allclose(found, expected, rtol=0, atol=1e-13)


def grid(reader, name):
    reader.SetFileName(name)
    reader.Update()
    data = reader.GetOutput()
    points = np.array([data.GetPoint(i) for i in range(data.GetNumberOfPoints())])
    return data, points.T, vtk_to_numpy(data.GetPointData().GetVectors()).T


text = open("text.txt", encoding="utf-8").read()
with xarray.open_dataset("box.nc") as box:
    assert box.attrs == {"case": text, "Re": 0.1} and box.u.dims == ("time", "y", "z", "x")
    same(box.time, [0, 0.5])
    same(box.u - (np.sin(box.x) + 2 * box.y + 3 * box.z + box.time), 0)
    box.isel(y=slice(None, None, -1)).astype("f4").to_netcdf("foreign.nc", format="NETCDF3_CLASSIC")
    # Non-ASCII text would become a NetCDF-4 string, which nccopy cannot convert.
    box.assign_attrs(case="box").to_netcdf("hdf.nc", format="NETCDF4")

data, (x, y, z), velocity = grid(vtkXMLRectilinearGridReader(), "box.vtr")
assert data.GetDimensions() == (6, 5, 4) and data.GetFieldData().GetArray("TimeValue").GetValue(0) == 0.5
same(velocity, [np.sin(x) + 2 * y + 3 * z + 0.5, y, z])
same(vtk_to_numpy(data.GetPointData().GetArray(text)), x)

data, (x, y, z), velocity = grid(vtkXMLStructuredGridReader(), "ring.vts")
assert data.GetNumberOfCells() == 8 * 4
same(velocity, [2 * x - y, 2 * y + x, 0 * z])
assert xml.parse("series.pvd").find(".//DataSet").attrib == {"timestep": "0.5", "part": "0", "file": text}
