"""What a doubt about a whole input adds to the status of each row that leans on it, by the doubt's kind."""

from ..runtime import Message

REMARKS = {
    remark.kind: remark
    for remark in (
        Message("dem_misfit", "the DEM does not fit the world relief"),
        Message("grid_outside_crs", "the DEM is outside the area of its CRS"),
        Message("anomaly_misfit", "the anomalies do not fit the built-in model"),
        Message("disturbance_misfit", "the disturbance does not fit the built-in model"),
    )
}
