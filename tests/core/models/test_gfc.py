import bz2
import gzip
import math
import random
import re
import zipfile

import numpy as np
import pyshtools
import pytest

from orthogeoid.core import GravityModel, InputError, read_model
from orthogeoid.core.models import gfc
from orthogeoid.core.models.gfc_rows import COUNT, DEGREE, parse_rows
from reference.harmonics import random_model, write_model

MODEL = random_model(12)


@pytest.fixture
def text(tmp_path):
    write_model(MODEL, tmp_path / "clean.gfc")
    return (tmp_path / "clean.gfc").read_text()


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (tmp_path / "a.gfc").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_model(tmp_path / "a.gfc", **options)

    return read


def reordered(text, key):
    lines = text.splitlines(keepends=True)
    return "".join(lines[:7] + sorted(lines[7:], key=key))


def by_order(line):
    return int(line.split()[2])


def shuffled(line):
    return random.Random(line).random()


@pytest.mark.parametrize("name", ["EGM96", "GGM05S", "ITU_GRACE16", "ITU_GGC16"])
def test_published_static_models_agree_with_pyshtools(shared, name):
    path = shared / f"data/models/{name}.gfc"
    model = read_model(path)
    coefficients, gm, radius = pyshtools.shio.read_icgem_gfc(str(path))
    np.testing.assert_allclose([model.cosine, model.sine], coefficients, rtol=1e-15)
    assert (model.name, model.gm, model.radius, model.notes) == (name, gm, radius, [])
    assert model.tide_system == ("tide_free" if name == "EGM96" else "zero_tide")
    assert 0 < model.cosine_sigma[2, 0] < 2e-10


@pytest.mark.parametrize("date", ["2003-03-17", "2008-12-31", "2013-07-04"])
@pytest.mark.parametrize("name", ["eigen-6s", "EIGEN-6S4-v2-truncated"])
def test_time_variable_models_agree_with_pyshtools(shared, tmp_path, name, date):
    path, stamp = shared / f"data/models/{name}.gfc", int(date.replace("-", ""))

    def holds(line):
        span = re.findall(r"\s(\d{8}\.\d{4})", line)
        return len(span) < 2 or float(span[0]) <= stamp < float(span[1])

    # pyshtools refuses a file that has any span without the date, so it gets the others only.
    (tmp_path / "peer.gfc").write_text("".join(filter(holds, path.read_text("latin-1").splitlines(keepends=True))))
    expected = pyshtools.shio.read_icgem_gfc(str(tmp_path / "peer.gfc"), epoch=str(stamp))[0]
    model = read_model(path, date=date)
    np.testing.assert_allclose([model.cosine, model.sine], expected, rtol=0, atol=1e-18)
    assert model.epoch == date
    assert model.cosine[2, 0] != read_model(path).cosine[2, 0]


def test_a_date_must_be_one_and_within_the_model(shared):
    path = shared / "data/models/EIGEN-6S4-v2-truncated.gfc"
    with pytest.raises(InputError, match="from 1950-01-01 until 2050-01-01"):
        read_model(path, date="2051-01-01")
    with pytest.raises(InputError, match="2020-06-30"):
        read_model(path, date="3/4/2010")
    assert "was taken at 2014-06-15" in read_model(path).notes[0]


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace("e-", "D-").replace("e+", "d+"),
        lambda text: reordered(text, by_order),
        lambda text: reordered(text, shuffled),
        lambda text: re.sub(r"gfc +[01] .*\n", "", text),
        lambda text: "radius of the Förste sphere\nerrors grow\nmax_degree is 9\n".encode("latin-1") + text.encode(),
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace("\n", "\r").rstrip(),
        lambda text: re.sub(" +", "\t", text).upper() + "\n\n# end\n",
        lambda text: text + text.splitlines()[-1],
        lambda text: text.replace("end_of_head", ""),
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: gzip.compress(text.encode()),
        lambda text: bz2.compress(text.encode()),
    ],
)
def test_other_spellings_give_the_same_model(text, read, change, monkeypatch):
    monkeypatch.setattr(gfc, "_BLOCK_BYTES", 998)
    model = read(change(text))
    np.testing.assert_allclose([model.cosine, model.sine], [MODEL.cosine, MODEL.sine], rtol=2e-15)
    np.testing.assert_allclose(model.cosine_sigma, MODEL.cosine_sigma, rtol=1e-10)
    assert (model.gm, model.radius, model.tide_system, model.notes) == (MODEL.gm, MODEL.radius, "tide_free", [])


def test_a_zip_may_hold_other_files(text, tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("readme.txt", "about")
        archive.writestr("folder/a.gfc", text)
    assert read_model(tmp_path / "a.zip", max_degree=5).cosine == pytest.approx(MODEL.cosine[:6, :6], rel=2e-15)


def test_numbers_are_parsed_as_python_does():
    rng = random.Random(0)
    forms = ("{:.15e}", "{:.3E}", "{:+.22e}", "{:.25f}", "{!r}", "{:.0f}.")
    words = [rng.choice(forms).format(rng.gauss(0, 1) * 10 ** rng.randint(-40, 12)) for _ in range(3000)]
    rows = parse_rows("".join(f"gfc {word}\n" for word in [*words, "1.5-101", ".5D1"]).encode(), 1)
    np.testing.assert_allclose(rows[:, DEGREE], [*map(float, words), 1.5e-101, 5], rtol=5e-16)
    for word in ("1,5", "e5", "1e", "-", ".", "nan", "1.2.3", "1e400", "*****"):
        assert parse_rows(f"gfc 2 0 {word} 0\n".encode(), 1)[0, COUNT] == -1


@pytest.mark.parametrize("key", [len, by_order, shuffled])
def test_a_file_cut_anywhere_is_refused_with_its_line(text, read, key):
    text = reordered(text, key)
    for end in random.Random(1).sample(range(text.index("gfc") + 400, len(text) - 103), 60):
        with pytest.raises(InputError, match=r"(?i)line \d+.*truncated|truncated.*line \d+"):
            read(text[:end])


def test_the_whole_degrees_of_a_truncated_file_can_be_used(text, read):
    cut = text[: text.index("gfc    10     3")]
    with pytest.raises(InputError, match=r"ends at line 65.*only up to degree 9"):
        read(cut)
    assert read(cut, max_degree=9).max_degree == 9
    with pytest.raises(InputError, match="damaged or truncated archive"):
        read(gzip.compress(text.encode())[:-200])


def test_missing_degrees_are_zero_with_a_note(text, read):
    model = read(re.sub(r"gfc +7 .*\n", "", text))
    assert not model.cosine[7].any()
    assert "8 coefficients, the first of degree 7" in model.notes[0]


def test_unnormalised_coefficients_are_converted_or_named(tmp_path, read):
    def norm(n, m):
        return math.sqrt((2 - (m == 0)) * (2 * n + 1) * math.factorial(n - m) / math.factorial(n + m)) if m <= n else 0

    norms = np.array([[norm(n, m) for m in range(13)] for n in range(13)])
    plain = GravityModel(
        MODEL.cosine * norms, MODEL.sine * norms, MODEL.gm, MODEL.radius, "a", "tide_free", 0 * norms, 0 * norms
    )
    write_model(plain, tmp_path / "plain.gfc")
    text = (tmp_path / "plain.gfc").read_text()
    np.testing.assert_allclose(read("norm unnormalized\n" + text).cosine, MODEL.cosine, rtol=1e-13)
    with pytest.raises(InputError, match=r"Line 11 .* unnormalised"):
        read(text)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda text: text.replace("radius", "r"), "no line 'radius'"),
        (lambda text: text.replace("3.986", "0.049"), "another body"),
        (lambda text: text.replace("gravity_field", "topography"), "not a gravity field"),
        (lambda text: "norm unnormalized\n" + text, "'norm' seems to be wrong"),
        (lambda text: text.replace("max_degree 12", "max_degree 11"), "Line 86 .* beyond the header's"),
        (lambda text: text + "gfc 3 1 1e-7 0 0 0\n", "Lines 99 and 15|Lines 15 and 99"),
        (lambda text: text + "gfc 3 4 1e-7 0 0 0\n", "Line 99 .* no valid degree"),
        (lambda text: text.replace("-4.", "-4,"), r"Line \d+ .* not a number"),
        (lambda text: "", "not a gravity model"),
        (lambda text: "lon lat value\n1 2 3\n", "not a gravity model"),
    ],
)
def test_faults_are_named(text, read, change, cause):
    with pytest.raises(InputError, match=cause):
        read(change(text))


@pytest.mark.parametrize("filler", [b"\n", b"gfc 0 0 1.0 0.0".ljust(80) + b"\n", b"trnd 2 0 0.0 0.0\n"])
def test_a_packed_file_is_refused_once_it_is_too_long_for_its_degree(text, read, filler):
    packed = gzip.compress(filler * (8_000_000 // len(filler)), 1)
    # It would unpack to 80 MB, and the reader must not get as far as the damage at its end.
    with pytest.raises(InputError, match="too long for a model of degree 12"):
        read(gzip.compress(text.encode()) + packed * 10 + b"damage")
