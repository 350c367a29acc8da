"""Tables as offices, instruments and spreadsheets write them."""

import numpy as np
import pytest
from pyproj import Transformer

from orthogeoid.core import InputError, RockTable, read_points


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (tmp_path / "table").write_text(content, encoding="utf-8")
        return read_points(tmp_path / "table", **options)

    return read


PACKED = "lat,lon\n" + "".join(f"46.{at:02}{2 * at:02},7.{59 - at}{at:02}\n" for at in range(25))
SOUTH_WEST = {
    "columns of hemispheres": "p,lat,ns,lon,ew\nA,33.45,S,70.66,W\n",
    "hemispheres first": "p,a,lat,b,lon\nA,South,33.45,West,70.66\n",
    "one named column, and a sign": "p,lat,lon,hemisphere\nA,33.45,-70.66,S\n",
    "sign and hemisphere alike": "p,lat,lat_dir,lon,lon_dir\nA,-33.45,S,-70.66,W\n",
    "headings": "p;Latitud Sur;Longitude (°W)\nA;33,45;70,66\n",
    "headings and signs alike": "p,Lat (S),Lon (W)\nA,-33.45,-70.66\n",
    "named parts": "p,latd,latm,lats,lond,lonm,lons\nA,-33,27,0,-70,39,36\n",
    "degrees and minutes": "p,lat_deg,lat_min,lon_deg,lon_min\nA,-33,-27,-70,-39.6\n",
    "merged headings": "p,Latitude,,,,Longitude,,,,H\n,deg,min,sec,,deg,min,sec,,m\nA,33,27,0,S,70,39,36,W,5\n",
    "parts without a header": "A 33 27 00.0 S 70 39 36.0 W 598.2\n",
    "years as headings": "p,lat,lon,2019,2020\nA,-33.45,-70.66,5.1,5.2\n",
    "a mark named END": "p,lat,lon,H\nA,,,1\nEND,-33.45,-70.66,\n",
    "a datasheet": "PID,Latitude,Longitude\nA,33 27 00.00000(S),070 39 36.00000(W)\n",
    "a blue book": "p,lat,lon\nA,S332700.0,W0703936.0\n",
    "a receiver": "time,lat,ns,lon,ew\n123519,3327.000,S,07039.600,W\n",
    "a calculator": "p,lat (dd.mmss),lon (dd.mmss)\nA,-33.27,-70.3936\n",
    "gon": f"p,lat [gon],lon [gon]\nA,{-33.45 / 0.9},{-70.66 / 0.9}\n",
    "a CG-6": "/\t\tCG-6 Survey\n/\t\tCreated:\t2025-02-18 20:10:54\n/\t\tGcal1:\t7850.406\n/\n"
    "/Station\tX\tY\tTiltCorr\tLatUser\tLonUser\tLatGPS\tLonGPS\nA\t-4.3\t2.8\t0.1\t-33.4\t-70.6\t-33.45\t-70.66\n",
    "a CG-6 without a fix": "Station,X,Y,TiltCorr,LatUser,LonUser,LatGPS,LonGPS\nA,-4.3,2.8,0.1,-33.45,-70.66,--,--\n",
    "a CG-5": "/ CG-5 SURVEY\n/ LAT: 7 N\nLine 1.000S\n/---LAT----LONG---ALT.---GRAV.\n -33.45 -70.66 500.0 4012.1\n",
    "dates with times": "%  GPST       latitude(deg) longitude(deg)\n2020/01/01 00:00:00.0   -33.45   -70.66\n",
    "numbers in the title": "Survey,2019,2.5,17.25\np,lat,lon,H\nA,-33.45,-70.66,5\n",
    "sigmas beside": "p,lat_sd,lon_sd,Широта,Долгота\nA,0.01,0.02,-33.45,-70.66\n",
    "eastings beside": "p,E,N,lat,lon\nA,345000.1,6297000.2,-33.45,-70.66\n",
}


@pytest.mark.parametrize("kind", SOUTH_WEST)
def test_each_kind_gives_the_one_place(read, kind):
    found = read(SOUTH_WEST[kind])
    assert (found.x[-1], found.y[-1]) == pytest.approx((-70.66, -33.45))


def test_a_first_row_with_the_hemispheres_n_and_e_is_no_header(read):
    assert read("A,pillar,good,old,46.5,N,7.25,E\nB,bolt,lost,new,46.6,N,7.35,E\n").x.tolist() == [7.25, 7.35]


def test_the_sign_may_stand_on_the_first_part_that_is_not_zero(read):
    found = read("a,b,c,d,e,f\n0,-12,36,-0,7,30\n0,0,-36,1,30,\n5,-12,0,1,0,0\n5,,30,1,0,0\n", x="4 5 6", y="1 2 3")
    np.testing.assert_allclose([found.x, found.y], [[-0.125, 1.5, np.nan, np.nan], [-0.21, -0.01, np.nan, np.nan]])


def test_blanks_keep_empty_cells_and_names_in_their_columns(read):
    found = read(
        "name            lat    lon   GNSS height  levelled\n"
        "Zermatt church  46.02  7.74      1660.50   1608.25\n"
        "BM 1            46.29  7.88                 650.12\n"
        "Sion            46.23  7.36       562.10\n"
    )
    assert found.columns["name"] == ["Zermatt church", "BM 1", "Sion"]
    assert (found.columns["GNSS height"], found.columns["levelled"]) == ([1660.5, None, 562.1], [1608.25, 650.12, None])
    assert read("name lon lat H\nA 7.00 46.00 100.0\nTP1\nB 7.01 46.01\n").columns["H"] == [100, None, None]


@pytest.mark.parametrize(
    ("heading", "names"),
    [("id", ["1.1", "1.2"]), ("Marke", ["1.1", "1.10"]), ("Pkt", ["1E5", "2E3"]), ("no", ["12345678901", "7"])],
)
def test_names_stay_text_and_heights_numbers(read, heading, names):
    found = read(f"{heading},lat,lon,Station height\n{names[0]},46.1,7.1,5.1\n{names[1]},46.2,7.2,5.10\n")
    assert (found.columns[heading], found.columns["Station height"]) == (names, [5.1, 5.1])


def test_a_name_alone_is_a_row_and_a_footer_is_not(read):
    found = read("name,lon,lat,H\nTP0,,,\nA,7,46.1,1\nTurning point,,,\nB,7,46.2,\nTP9,,,\nTotal,,,1\nSeen by me,,,\n")
    assert found.columns["name"] == ["TP0", "A", "Turning point", "B", "TP9"]
    assert "left out: 7, 8" in found.notes[0]


@pytest.mark.parametrize(
    ("crs", "place"), [(31467, (9.1, 49.6)), (21781, (7.4, 46.9)), (3006, (13.3, 57.5)), (2048, (19.5, -33.9))]
)
def test_x_is_read_as_the_crs_and_its_area_have_it(read, crs, place):
    east, north = Transformer.from_crs(4326, crs, always_xy=True).transform(*place)
    for x, y in ((north, east), (east, north)):
        found = read(f"Nr;X;Y;Z\n1;{x};{y};50\n", crs=crs)
        assert (*found.x, *found.y) == (east, north)


def test_it_asks_where_both_ways_lie_in_the_area(read):
    east, north = Transformer.from_crs(4326, 2180, always_xy=True).transform(21.01, 52.23)
    with pytest.raises(InputError, match=r"longitude 21\.010, latitude 52\.230: give 'Y' as the column of the easting"):
        read(text := f"X,Y\n{north},{east}\n", crs=2180)
    assert read(text, crs=2180, x="Y", y="X").x[0] == east


def test_geocentric_coordinates_give_a_position_and_a_height(read):
    # On the equator, X and Y are (a + h) cos λ and (a + h) sin λ; at the pole, Z is b + h.
    text = f"name,X,Y,Z\nA,{6378237 / 2},{6378237 * 3**0.5 / 2},0\nB,0,0,-6359552.3141\nC,0,0,6356752.3141\n"
    found = read(text, crs="EPSG:4936")
    assert (found.x[0], *found.y, found.crs.to_epsg()) == pytest.approx((60, 0, -90, 90, 4258))
    assert found.columns["h_ell"] == pytest.approx([100, 2800, 0], abs=1e-3)


@pytest.mark.parametrize(
    ("content", "crs", "cause"),
    [
        (
            "lat lon h H\n46.0 7.7 1658.1 1608.1\n46.2 7.3 1512.2\n46.1 7.3 1400.1 1450.2\n",
            None,
            "Line 3 .* empty",
        ),
        ("p lat lon H note\nBM 1 46.0 7.0 500\nA 46.1 7.1 510 ok\n", None, "'BM 1' may be one name"),
        ('p,lat,lon\n"Top,46.1,7.1\nB,46.2,7.2\n', None, "Line 2 .* opens a quote"),
        ("lat,lon\n46.1,7.1\nlon,lat\n7.3,46.3\n", None, "Line 3 .* another table"),
        ("p,lat_a,lon_a,lat_b,lon_b\nA,33.4,5.2,33.5,5.3\n", None, "several pairs"),
        ("p,X,Y,LatGPS,LonGPS\nA,-4.3,2.8,--,--\n", None, "several pairs"),
        ("p,Lat,Lon (O)\nA,33.45,70.66\n", None, "Write E or W"),
        ("lat,ns,lon,ew\n-33.4,N,7.1,E\n33.4,S,7.1,E\n", None, "Line 2 .* disagree"),
        ("X,Y,Z\n4397361.4,598298.3,4567989.3\n", None, "geocentric .* EPSG:4978"),
        ("X,Y,Z\n400000.4,5100000.3,500\n", 4978, "no X, Y and Z"),
        ("lat,lon\n46.1,7.1\n", 32632, "are degrees"),
        ("Easting (ft),Northing (ft)\n400000.4,5100000.3\n", 32632, "is in ft"),
        ("PK\x03\x04\x14\0\0\0\x08\0\x01\x02", None, "not a text file"),
    ],
    ids=range(13),
)
def test_what_could_be_misread_is_refused(read, content, crs, cause):
    with pytest.raises(InputError, match=cause):
        read(content, crs=crs)


@pytest.mark.parametrize(
    ("content", "crs", "kind"),
    [
        (
            PACKED,
            None,
            "perhaps_packed",
        ),
        ("lat,a,lon,b\n46,30,7,15\n46,31,7,16\n", None, "whole_degrees"),
        ("lat,lon,flag\n46.1,7.1,S\n", None, "sides_not_used"),
        ("E,N,zone\n400000.1,5100000.1,32T\n400000.1,5100000.1,33T\n", 32632, "other_zone"),
        ("lat,lon,H (ft)\n46.1,7.1,5000\n", None, "column_in_feet"),
        ("lat,lon,h,g\n46.1,7.1,5,6\n46.1,7.1,5\n", None, "short_rows"),
        ("lat,lon,H\n46.1,7.1,5.5\n46.1,7.1,(5.5)\n", None, "text_among_numbers"),
        ("E,N\n400000.1,5100000.1\n", 2180, "outside_crs"),
    ],
    ids=range(8),
)
def test_what_is_doubtful_is_said(read, content, crs, kind):
    assert [note.kind for note in read(content, crs=crs).notes] == [kind]


@pytest.mark.parametrize(
    "content",
    [
        b"sep=;\nrock;density\nred granite;2,65\nbasalt;2,9\n",
        b"Of 2019\n\nrock         density (kg/m3)\n-----------  -------\nred granite  2650\nbasalt       2900\n",
        "rock\tdensity\r\nred granite\t2650\r\nbasalt\t2900\r\nEnd of the list\r\n".encode("utf-16"),
    ],
    ids=range(3),
)
def test_a_rock_table_takes_the_forms_of_points(tmp_path, content):
    (tmp_path / "rocks").write_bytes(content)
    rocks = RockTable.read(tmp_path / "rocks").extended(builtin=False).rocks
    assert [(rock.name, rock.density) for rock in rocks] == [("red granite", 2650), ("basalt", 2900)]


def test_a_rock_table_in_a_code_page(tmp_path):
    (path := tmp_path / "rocks.csv").write_text("rock,density\nбазальт,2990\n", encoding="cp1251")
    assert RockTable.read(path, encoding="cp1251").match("базальт")[0].density == 2990
    assert "give its encoding" in RockTable.read(path).notes[0]
