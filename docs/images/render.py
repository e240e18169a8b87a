# SPDX-License-Identifier: GPL-3.0-or-later
"""Draw the density of a 2D case in the xy plane: pvpython render.py CASE PNG"""

import sys
from pathlib import Path

from paraview import simple

WIDTH = 900
LEGEND_HEIGHT = 85


def render(case: Path, picture: Path) -> None:
    """Save the cell values of the last time, on a logarithmic scale."""
    marker = case / "case.foam"
    marker.touch()
    reader = simple.OpenFOAMReader(FileName=str(marker))
    time = max(reader.TimestepValues or [0])
    reader.UpdatePipeline(time)

    view = simple.CreateRenderView(
        OrientationAxesVisibility=False,
        UseColorPaletteForBackground=False, Background=[1, 1, 1])
    shown = simple.Show(reader, view, Ambient=1, Diffuse=0)
    scene = simple.GetAnimationScene()
    scene.UpdateAnimationUsingDataTimeSteps()
    scene.AnimationTime = time
    simple.ColorBy(shown, ("CELLS", "rho"))
    colours = simple.GetColorTransferFunction("rho")
    colours.ApplyPreset("Viridis (matplotlib)", True)
    colours.RescaleTransferFunction(*reader.CellData["rho"].GetRange())
    colours.MapControlPointsToLogSpace()
    colours.UseLogScale = True
    colours.NumberOfTableValues = 64

    legend = simple.GetScalarBar(colours, view)
    simple.SetProperties(
        legend, Title=f"rho at time {time:g}", ComponentTitle="",
        Orientation="Horizontal", WindowLocation="Lower Center",
        ScalarBarLength=0.5, AddRangeLabels=False, TitleColor=[0, 0, 0],
        LabelColor=[0, 0, 0], Visibility=True)

    x0, x1, y0, y1, _, z1 = reader.GetDataInformation().GetBounds()
    pixel = (x1 - x0) / WIDTH
    y0 -= LEGEND_HEIGHT * pixel
    view.ViewSize = [WIDTH, round((y1 - y0) / pixel)]
    simple.Render(view)
    centre = [(x0 + x1) / 2, (y0 + y1) / 2]
    simple.SetProperties(
        view, CameraParallelProjection=True, CameraParallelScale=(y1 - y0) / 2,
        CameraFocalPoint=[*centre, z1], CameraPosition=[*centre, z1 + x1 - x0])
    simple.SaveScreenshot(str(picture), view, CompressionLevel=9)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    render(Path(sys.argv[1]), Path(sys.argv[2]))
