"""National geoids from the real catalogue, and global models."""

import hashlib

import pytest
from harness.mirror import PAGE
from pyproj import Transformer

from orthogeoid import core
from orthogeoid.core.files.downloads.geoids import ranked, read_catalogue
from orthogeoid.core.models.choices import KNOWN_MODELS


@pytest.fixture(scope="module")
def catalogue(shared):
    return read_catalogue(shared / "data/services/proj_files.geojson")


@pytest.mark.parametrize(
    ("longitude", "latitude", "country", "name", "kind", "system"),
    [
        (-106, 39, "US", "us_noaa_g2018u0", "geoid", "helmert"),
        (-106, 40.5, "", "us_noaa_g2018u0", "geoid", "helmert"),
        (179.95, 52, "", "us_noaa_g2012ba0", "geoid", "helmert"),
        (3, 46, "", "fr_ign_RAF20", "quasigeoid", "normal"),
        (6, 47.2, "FR", "fr_ign_RAF20", "quasigeoid", "normal"),
        (7.5, 46.5, "", "ch_swisstopo_chgeo2004_ETRS89_LHN95", "geoid", "orthometric"),
        (7.7, 45, "IT", "us_nga_egm08_25", "geoid", "orthometric"),
        (14, 47.5, "AT", "at_bev_GEOID_GRS80_Oesterreich", "geoid", "orthometric"),
        (9.5, 56, "DK", "dk_sdfi_dvr90_2023", "geoid", "helmert"),
        (-2, 53, "GB", "uk_os_OSGM15_GB", "", ""),
        (145, -37.8, "AU", "au_ga_AUSGeoid2020_20180201", "quasigeoid", "normal-orthometric"),
        (175, -41, "NZ", "nz_linz_nzgeoid2016", "quasigeoid", "normal-orthometric"),
    ],
)
def test_a_countrys_current_model_comes_first(catalogue, longitude, latitude, country, name, kind, system):
    first = ranked(catalogue, (longitude, latitude, longitude + 0.1, latitude), country)[0]
    assert (first.name, first.kind, first.height_system) == (f"{name}.tif", kind, system)


@pytest.mark.parametrize(("name", "x", "y"), [("us_noaa_g1999u06", -105.3, 38.7), ("ca_nrc_HT2_2010v70", -122.4, 50.3)])
def test_a_fetched_geoid_gives_proj_the_heights_of_the_published_one(mirror, shared, tmp_path, name, x, y):
    mirror.add_geoids(shared)
    result = core.fetch_geoid(name.partition("_")[2], tmp_path / "geoid.tif", mirror=mirror.url)
    ours, theirs = (
        Transformer.from_pipeline(f"+proj=vgridshift +multiplier=1 +grids={path}").transform(x, y, 0)[2]
        for path in (result.path, shared / f"data/geoids/{name}.tif")
    )
    grid = core.read_grid(result.path)
    assert [ours, grid.sample(x, y)] == pytest.approx([theirs] * 2, abs=1e-5)
    assert grid.bounds[0] < x < grid.bounds[2]
    assert result.settings["credits"].startswith("Derived from work by")


@pytest.mark.parametrize(
    ("name", "kind"), [("RAF", "unknown_geoid"), ("../x", "unknown_geoid"), ("RAF18", "wrong_checksum")]
)
def test_a_vague_name_and_a_wrong_grid_are_refused(mirror, shared, tmp_path, name, kind):
    mirror.add_geoids(shared)
    mirror.files["fr_ign_RAF18.tif"] = mirror.files["fr_ign_RAF20.tif"]
    with pytest.raises(core.InputError) as error:
        core.fetch_geoid(name, tmp_path / "geoid.tif", mirror=mirror.url)
    assert (error.value.kind, list(tmp_path.iterdir())) == (kind, [])


def test_a_known_model_must_have_its_checksum(mirror, shared, tmp_path, monkeypatch):
    known, content = KNOWN_MODELS["GOCO06s"], (shared / "data/models/GGM05S.gfc").read_bytes()
    mirror.files[f"getmodel/gfc/{known.key}/GOCO06s.gfc"] = content
    with pytest.raises(core.InputError, match="checksum"):
        core.fetch_model("GOCO06s", tmp_path / "model.gfc", mirror=mirror.url)
    monkeypatch.setitem(KNOWN_MODELS, "GOCO06s", known._replace(sha256=hashlib.sha256(content).hexdigest()))
    result = core.fetch_model("goco06s", tmp_path / "model.gfc", mirror=mirror.url)
    assert (result.path.read_bytes() == content, result.notes) == (True, [])
    assert "CC BY 4.0" in result.settings["credits"]


def test_another_model_is_found_in_the_list_and_must_be_whole(mirror, shared, tmp_path):
    place, real = "getmodel/gfc/06a6fa/GGM05S.gfc", shared / "data/models/GGM05S.gfc"
    mirror.files = {"tom_longtime": f'<html><a href="/{place}">gfc</a>'.encode(), place: real.read_bytes()}
    for name, faults, kind in (
        ("GGM05", [], "unknown_model"),
        ("GGM05S", [PAGE], "web_page"),
        ("GGM05S", ["cut without a length"] * 4, "wrong_content"),
    ):
        mirror.faults[place] = faults
        with pytest.raises(core.InputError, match="GGM05S") as error:
            core.fetch_model(name, tmp_path / "model.gfc", mirror=mirror.url)
        assert error.value.kind == kind
    result = core.fetch_model("GGM05S", tmp_path / "model.gfc", mirror=mirror.url)
    assert (result.path.read_bytes() == real.read_bytes(), result.notes[0].kind) == (True, "no_checksum")
