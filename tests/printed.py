"""Reading a printed PDF with Poppler and GDAL."""

import subprocess

from osgeo import gdal


def poppler(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def text_of(path, page=1):
    return " ".join(poppler("pdftotext", "-raw", "-f", str(page), "-l", str(page), path, "-").split())


def colours_at(path, page, places, dpi=100):
    """At coordinates of the map's CRS, by the PDF's own georeference."""
    picture = gdal.OpenEx(f"PDF:{page}:{path}", open_options=[f"DPI={dpi}"])
    to_pixels, pixels = gdal.InvGeoTransform(picture.GetGeoTransform()), picture.ReadAsArray().astype(int)
    return [
        pixels[:3, int(row), int(column)] for column, row in (gdal.ApplyGeoTransform(to_pixels, *one) for one in places)
    ]
