import csv

import pytest

from orthogeoid.core import InputError, RockTable


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("rock,density,min,max,synonyms\nGrès,2400,2100,2700,psammite;grit\n", "utf-8"),
        ('Our rocks\r\n\r\nLithology;Min;Max;Synonyms\r\nGrès;2,1;2,7;"psammite;grit"\r\n;;;\r\n', "cp1252"),
        ("# measured\nname\tMean (g/cm³)\tsigma\tsynonyms\n Grès \t2.4\t0.173205\tgrit | psammite\n", "utf-16"),
        ("ROCK,DENSITY [kg/m3],MIN,MAX,SYNONYMS\rGrès,2400,2100,2700,psammite", "utf-8-sig"),
    ],
)
def test_tables_as_people_save_them(tmp_path, text, encoding):
    (tmp_path / "rocks.csv").write_bytes(text.encode(encoding))
    rock, is_exact = RockTable.read(tmp_path / "rocks.csv").match("Psammite")
    assert (rock.name, is_exact) == ("Grès", True)
    assert (rock.density, rock.sigma) == pytest.approx((2400, 173.205), rel=1e-5)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("granite,2650\n", "no row that names its columns"),
        ("rock,density\n", "lists no rocks"),
        ("rock,density\ngranite,2650\nbasalt,heavy\n", "holds 'heavy' for 'basalt'"),
        ("rock,density\ngranite,2,65\n", "Line 2 .* 3 cells, but the header has 2"),
        ("rock,density,min,max\ngranite,2650,2700,2800\n", "outside its range"),
        ("rock,density\ngranite,2650\nGranite,2700\n", "stands for both"),
    ],
)
def test_a_wrong_table_is_refused(tmp_path, text, message):
    (tmp_path / "rocks.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        RockTable.read(tmp_path / "rocks.csv")


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Biotite granite", "granite"),
        ("sandstone", "sandstone"),
        ("garnet mica schist", "schist"),
        ("granitelike", None),
        ("ice-contact deposits", "unconsolidated sediment"),
        ("Coal Measures", "coal measures"),
        ("non-carbonate rocks", None),
        ("salt marsh", "mud"),
    ],
)
def test_a_longer_text_is_not_taken_for_a_word_in_it(text, name):
    assert getattr(RockTable.read().match(text)[0], "name", None) == name


def test_each_bundled_rock_has_a_source_and_the_middle_of_its_range(root):
    with (root / "resources/rock_densities.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            assert row["source"] in ("GPG", "Alden") or row["source"].startswith("own: model-labelled, ")
            assert float(row["density"]) == (float(row["min"]) + float(row["max"])) / 2


OWN = [["rock", "density", "sigma"], ["sandstone", 2300, 50], ["granite", 2600, 20], ["Qal", 1900, 100]]


def test_an_own_table_can_replace_the_built_in_rocks():
    table = RockTable(OWN).extended(builtin=False)
    assert table.match("weathered granites")[0].density == 2600
    assert table.match("granite porphyry")[0].density == 2600
    assert table.match("granite and sandstone")[0].density == 2500
    for text in ("Qaly", "basalt", "grès", "granite, basalt", "basalt, tuff and granite"):
        assert table.match(text)[0] is None


def test_an_own_table_over_the_built_in_rocks_wins_in_every_language():
    table = RockTable(OWN).extended()
    densities = [table.match(text)[0].density for text in ("Grès", "Sandsteine", "qal", "basalt", "granitic rock")]
    assert densities == [2300, 2300, 1900, 2900, 2600]


def test_copies_of_the_vocabulary_can_be_extended(root, tmp_path):
    rocks = (root / "resources/rock_densities.csv").read_text(encoding="utf-8")
    (tmp_path / "rocks.csv").write_text(rocks + "zandsteen,2400,2300,2500,,mine,sedimentary\n", encoding="utf-8")
    (tmp_path / "words.csv").write_text(
        "word,role,value,families\nverweerde,modifier,-300,sedimentary\nwat,amount,0.5\n"
    )
    table = RockTable.read(tmp_path / "rocks.csv").extended(builtin=False, words=tmp_path / "words.csv")
    assert table.match("verweerde zandsteen")[0].density == 2100
    assert table.match("zandsteen, wat basalt")[0].density == 0.8 * 2400 + 0.2 * 2900
    assert table.match("metamorphosed zandsteen")[0].name == "metasedimentary rock"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("wat,amount,1", "names its columns"),
        ("word,role\nwat,few", "the role 'few'"),
        ("word,role\nwat,amount", "factor"),
    ],
)
def test_wrong_words_are_refused(tmp_path, text, message):
    (tmp_path / "words.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        RockTable.read().extended(words=tmp_path / "words.csv")


HEADER = ["wording", "read_as", "density", "sigma"]


@pytest.mark.parametrize(
    ("row", "density", "sigma"),
    [
        (["Granit", "granite", 2700, 89.5], 2700, 89.5),
        (["Granit", "granite", 2.7, 0.03], 2700, 30),
        (["Granit", "granite", 2655, 20], 2655, 20),
        (["Granit", "basalt", 2655, 89.5], 2900, 200 / 12**0.5),
        (["Granit", "basalt", 2800, 10], 2800, 10),
        (["Granit", "slate 50 %, marble 50 %", None, 10], 2650, 10),
    ],
)
def test_each_edit_of_a_wording_counts(row, density, sigma):
    table = RockTable([[*HEADER, "name"], [*row, "a column that the user added"]])
    rock = table.match("Granit")[0]
    assert (rock.density, rock.sigma) == pytest.approx((density, sigma))
    assert table.match("granite")[0].density == 2655


def test_rows_of_wordings_that_are_emptied_alike_or_wrong():
    table = RockTable([HEADER, ["lake", "", "", ""], ["Pa", "", 2400, ""], ["pa", "", 2500, ""], ["#3", "", 2600, ""]])
    assert table.match("lake")[0] is None
    assert [table.match(text)[0].density for text in ("Pa", "pa", "#3")] == [2400, 2500, 2600]
    with pytest.raises(InputError, match="'kryptonite', which is no known rock"):
        RockTable([HEADER, ["X", "kryptonite", "", ""]]).match("X")
    with pytest.raises(InputError, match="stands for both"):
        RockTable([HEADER, ["X", "", 2400, ""], ["X", "", 2500, ""]])
