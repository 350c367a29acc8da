"""Running algorithms in real QGIS."""

import rasterio
from interface import check_columns
from qgis.core import NULL, QgsFeature, QgsGeometry, QgsProcessingFeedback, QgsVectorLayer


class Log(QgsProcessingFeedback):
    def __init__(self, cancel_at=None):
        super().__init__()
        self.infos, self.warnings, self.errors, self.percents, self.stages = [], [], [], [], []
        self.progressChanged.connect(self.percents.append)
        if cancel_at is not None:
            self.progressChanged.connect(lambda percent: percent >= cancel_at and self.cancel())

    def pushInfo(self, info):
        self.infos.append(info)

    def pushWarning(self, warning):
        self.warnings.append(warning)

    def setProgressText(self, text):
        self.stages.append(text)

    def reportError(self, error, fatalError=False):
        self.errors.append(error)


def run(name, log=None, load=False, **parameters):
    import processing

    runner = processing.runAndLoadResults if load else processing.run
    results = runner(f"orthogeoid:{name}", {"OUTPUT": "TEMPORARY_OUTPUT", **parameters}, feedback=log or Log())
    check_columns(name, results)
    return results


def memory_layer(rows, fields, crs="EPSG:4326", kind="Point"):
    """``rows`` hold a geometry as WKT, then the attributes."""
    layer = QgsVectorLayer(f"{kind}?crs={crs}" + "".join(f"&field={field}" for field in fields), "benchmarks", "memory")
    features = []
    for wkt, *attributes in rows:
        features.append(feature := QgsFeature(layer.fields()))
        feature.setGeometry(QgsGeometry.fromWkt(wkt))
        feature.setAttributes(attributes)
    assert layer.dataProvider().addFeatures(features)[0]
    return layer


def points(x, y, crs="EPSG:4326", **columns):
    fields = [f"{name}:{'string' if isinstance(values[0], str) else 'double'}" for name, values in columns.items()]
    plain = [values.tolist() if hasattr(values, "tolist") else values for values in columns.values()]
    return memory_layer(
        zip([f"POINT({east} {north})" for east, north in zip(x, y, strict=True)], *plain, strict=True), fields, crs
    )


def column(layer, name):
    return [None if feature[name] == NULL else feature[name] for feature in layer.getFeatures()]


def band(path, name):
    with rasterio.open(path) as raster:
        return raster.read(raster.descriptions.index(name) + 1)


def abstract(layer):
    """The metadata, which the desktop loads when it opens a file."""
    layer.loadDefaultMetadata()
    return layer.metadata().abstract()
