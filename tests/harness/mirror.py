"""A server on the loopback that stands for the public services, or for a proxy. It contacts nothing itself."""

import gzip
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

import numpy as np
from affine import Affine
from rasterio.io import MemoryFile

PAGE = b"\n<!DOCTYPE html><html><body>Please log in</body></html>"


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server, place = self.server, urlsplit(self.path).path.lstrip("/")
        server.requests.append(self.path.lstrip("/"))
        server.logins.append(self.headers["Proxy-Authorization"])
        faults, body = server.faults.get(place), server.files.get(place)
        fault = faults.pop(0) if faults else None
        if isinstance(fault, int) or (body is None and fault is None):
            return self.send_error(fault or 404)
        is_redirect = isinstance(fault, str) and "/" in fault
        body = b"" if is_redirect else fault if isinstance(fault, bytes) else body
        self.send_response(302 if is_redirect else 200)
        if is_redirect:
            self.send_header("Location", fault)
        if fault != "cut without a length":
            self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        return self.wfile.write(body[: len(body) // 2] if str(fault).startswith("cut") else body)

    def log_message(self, *_):
        pass


class Mirror(ThreadingHTTPServer):
    """``files`` has the bytes at each place. ``faults`` has, for a place, what its next requests get instead: a status,
    other bytes, an address to go to, "cut" or "cut without a length"."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.files, self.faults, self.requests, self.logins = {}, {}, [], []
        self.url = f"http://127.0.0.1:{self.server_port}"

    def handle_error(self, *_):
        """A client that cancels breaks the pipe."""

    def add_list(self, shared, metres):
        packed = (shared / f"data/services/copernicus_glo_{metres}_tiles.txt.gz").read_bytes()
        self.files["tileList.txt"] = gzip.decompress(packed).replace(b"\n", b"\r\n")

    def add_geoids(self, shared):
        self.files["files.geojson"] = (shared / "data/services/proj_files.geojson").read_bytes()
        self.files |= {path.name: path.read_bytes() for path in (shared / "data/geoids").glob("??_*.tif")}

    def add_tile(self, south, west, heights, columns=1200, rows=1200, metres=90):
        """As the service lays it out: pixel-is-point, with the first node on the north-west corner."""
        longitude, latitude = west + np.arange(columns) / columns, south + 1 - np.arange(rows)[:, None] / rows
        cells = Affine(1 / columns, 0, west - 0.5 / columns, 0, -1 / rows, south + 1 + 0.5 / rows)
        with MemoryFile() as memory:
            with memory.open("GTiff", columns, rows, 1, "EPSG:4326", cells, "float32") as raster:
                raster.update_tags(AREA_OR_POINT="Point")
                raster.write(np.broadcast_to(heights(longitude, latitude), (rows, columns)).astype("float32"), 1)
            self.files[place := tile_place(south, west, metres)] = memory.read()
        return place


def tile_place(south, west, metres=90):
    corner = f"{'S' if south < 0 else 'N'}{abs(south):02}_00_{'W' if west < 0 else 'E'}{abs(west):03}_00"
    name = f"Copernicus_DSM_COG_{ {90: 30, 30: 10}[metres] }_{corner}_DEM"
    return f"{name}/{name}.tif"


@contextmanager
def serving():
    with Mirror() as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
