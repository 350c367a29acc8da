import random

import numpy as np
import pytest

from orthogeoid.core import InputError, read_points
from orthogeoid.core.files.tables.cells import as_plain_text, from_plain_text, read_angle

ROWS = [
    ("Zürich Süd", 47.375, -108.54125, 1408.25),
    ("=1+1", -0.5, -107.0, 2001.5),
    ("P 3", 46.2625, -109.7525, 372.125),
]
CLEAN = "name,lat,lon,H\n" + "".join(",".join(map(str, row)) + "\n" for row in ROWS)


def dms(value, letters, form):
    minutes, seconds = divmod(round(abs(value) * 3600, 4), 60)
    return form.format(int(minutes // 60), int(minutes % 60), seconds, letters[value < 0], "-" * (value < 0))


def table(delimiter=",", angle=None, header=("name", "lat", "lon", "H"), order=(0, 1, 2, 3), quote=False):
    lines = [list(header)] if header else []
    for name, lat, lon, height in ROWS:
        place = [dms(lat, "NS", angle), dms(lon, "EW", angle)] if angle else [lat, lon]
        lines.append([f'"{name}"' if quote else name, *place, height])
    return "".join(delimiter.join(str(line[at]) for at in order) + "\n" for line in lines)


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (tmp_path / "a.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_points(tmp_path / "a.csv", **options)

    return read


FORMS = {
    "tabs": table("\t"),
    "blanks": table("   ", quote=True),
    "blanks, name last": table(" ", order=(1, 2, 3, 0)),
    "semicolons and decimal commas": table(";").replace(".", ","),
    "blanks and decimal commas": table(" ", quote=True).replace(".", ","),
    "thousands": table(";").replace(".", ",").replace("1408", "1.408").replace("2001", "2 001"),
    "no header": table(header=None),
    "no header, longitude first": table(header=None, order=(0, 2, 1, 3)),
    "a stray NUL": CLEAN.encode().replace(b"name", b"name\0"),
    "UTF-16 without a BOM": table("\t").encode("utf-16-le"),
    "BOM": CLEAN.encode("utf-8-sig"),
    "UTF-16": table("\t").replace("\n", "\r\n").encode("utf-16"),
    "Windows text": CLEAN.encode("cp1252"),
    "title and empty rows": "Survey of 2019, part 2\nsep=,\n,,,\n" + CLEAN.replace("\n", "\n\n") + "# "
    "checked\nEnd of list\n",
    "units below the header": CLEAN.replace("H\n", "H\n,deg,deg,m\n"),
    "commented header": "# " + table(" ", quote=True),
    "header twice": CLEAN.replace("P 3", "name,lat,lon,H\nP 3"),
    "long names": table(header=("name", "Latitude (deg)", "LONGITUDE [°]", "H")),
    "signs": table(";", """{0}°{1}'{2:g}"{3}"""),
    "signs and blanks": table(" ", """{0}° {1}′ {2:g}″ {3}""", quote=True),
    "signs without a header": table(",", """{3}{0}°{1}'{2:g}''""", header=None),
    "colons": table(",", "{4}{0}:{1:02}:{2:g}"),
    "plain parts": table("\t", "{4}{0} {1} {2:g}"),
    "0 to 360": CLEAN.replace("-108.54125", "251.45875").replace("-107.0", "253.0").replace("-109.7525", "250.2475"),
    "swapped": table(header=("name", "lon", "lat", "H")),
    "guarded formula": CLEAN.replace("=1", "'=1"),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_clean_points(read, form):
    found, (names, latitude, longitude, height) = read(FORMS[form]), map(list, zip(*ROWS, strict=True))
    assert (found.x, found.y) == (pytest.approx(longitude, abs=1e-9), pytest.approx(latitude, abs=1e-9))
    assert names in found.columns.values()
    assert height in found.columns.values()


def test_angles_may_take_three_columns_each(read):
    found = read(table(" ", "{4}{0} {1} {2:g}", header=None, order=(1, 2, 3)), x="4 5 6", y="1 2 3")
    assert (found.x[0], found.y[1]) == pytest.approx((-108.54125, -0.5))


def test_another_code_page_can_be_named(read):
    content = CLEAN.replace("Zürich Süd", "Łódź").encode("cp1250")
    assert "not Unicode" in read(content).notes[0]
    assert read(content, encoding="cp1250").columns["name"][0] == "Łódź"


def test_a_file_of_mixed_encodings_keeps_its_numbers_and_is_pointed_out(read):
    found = read(CLEAN.encode().replace(b"name", b"n\xe4me"))
    assert (found.columns["H"], [note.kind for note in found.notes]) == ([row[3] for row in ROWS], ["not_unicode"])


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
@pytest.mark.parametrize("name", ["Grès", "Peña", "Tromsø", "São João", "µ±²"])
def test_a_short_name_among_signs_is_not_taken_for_another_encoding(read, name, encoding):
    found = read(f"{name};46°30'15\"N;7°15'3\"E\n".encode(encoding))
    assert (found.columns["field_1"], found.y[0]) == ([name], pytest.approx(46.5041667))


def test_h_and_capital_h_cannot_be_taken_for_each_other(read):
    found = read("lat,lon,h,H,id\n46.5,7.5,550.25,500.5,007\n46.6,7.6,NA,501,012\n")
    assert found.columns == {
        "lat": [46.5, 46.6], "lon": [7.5, 7.6], "h_ell": [550.25, None], "H_ortho": [500.5, 501], "id": ["007", "012"]
    }  # fmt: skip


def test_rows_without_a_position_are_kept_and_named(read):
    found = read(CLEAN + "lost,,,12\nodd,46.x,7,13\n")
    assert np.isnan(found.x[3:]).all()
    assert found.columns["H"][3:] == [12, 13]
    assert "line 5, 6" in found.notes[-1]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("45.1 1.7 49.3\n46.2 1.9 48.4\n", "Give their names or numbers"),
        ("1 45.1 150.5 7.25\n2 46.2 160.5 7.35\n", "Give their names or numbers"),
        ("x,y,H\n400000,5100000,500\n", "Give the CRS"),
        ("lat,lon,H\n46,5,7,5,500\n", "Line 2 .* 5 cells"),
        ('lat;lon;H\n46;7;"1,234"\n', "decimals or thousands"),
        ("lat,lon,H\n", "with two or more numbers"),
        ("", "has no row"),
    ],
)
def test_what_is_ambiguous_is_named_with_the_way_out(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_projected_points_need_only_their_crs(read):
    found = read("E;N;H\n2 600 000,5;1 200 000,25;500\n", crs="EPSG:2056")
    assert (found.x[0], found.y[0]) == (2_600_000.5, 1_200_000.25)


def test_random_tables_come_back(read):
    rng = random.Random(0)
    for _ in range(150):
        delimiter, digits = rng.choice([",", ";", "\t", " ", "|", ", "]), rng.randint(4, 9)
        mark = rng.choice(".,") if "," not in delimiter else "."
        rows = [
            [round(rng.uniform(-limit, limit), digits) for limit in (180, 90, 9000)] for _ in range(rng.randint(1, 6))
        ]
        lines = ["Title"] * rng.randint(0, 2) + [delimiter.join(["lon", "lat", "H"])]
        lines += [delimiter.join(f"{value:.{digits}f}".replace(".", mark) for value in row) for row in rows]
        found = read(
            rng.choice(["\n", "\r\n", "\n\n"]).join(lines).encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))
        )
        assert np.column_stack([found.x, found.y, found.columns["H"]]).tolist() == rows


def test_random_angles_come_back_and_broken_ones_do_not():
    rng = random.Random(1)
    for _ in range(500):
        value = rng.uniform(-180, 180)
        form = rng.choice(
            [
                "{0}°{1}'{2:.4f}\"{3}",
                "{3} {0} {1} {2:.4f}",
                "{4}{0}:{1}:{2:.4f}",
                "{0}d{1}m{2:.4f}s{3}",
                "{0}-{1}-{2:.4f}{3}",
            ]
        )
        assert read_angle(dms(value, "EW", form))[0] == pytest.approx(value, abs=1e-7)
    assert read_angle("7°30,5' S") == (pytest.approx(-7.508333333), "lat")
    assert read_angle("7d30m15s")[0] == pytest.approx(7.504166667)
    assert all(
        np.isnan(read_angle(text)[0]) for text in ("7°61'", "7.5°30'", "-7°30'S", "N7E", "(7°)", "7°30'75\"", "", "P 3")
    )


def test_only_what_a_spreadsheet_would_run_is_guarded():
    for cell in ("=1+1", "@SUM(A1)", "+cmd|x", "-2+3"):
        assert (as_plain_text(cell), from_plain_text(as_plain_text(cell))) == (f"'{cell}", cell)
    assert all(as_plain_text(cell) == cell for cell in ("-12.5", "+1,5e3", "-7°30'", "a=b", "'quoted"))


def test_a_huge_file_is_refused_with_its_size(tmp_path):
    with (tmp_path / "a.csv").open("wb") as file:
        file.truncate(2_500_000_000)
    with pytest.raises(InputError, match=r"2\.5 GB; the limit"):
        read_points(tmp_path / "a.csv")
