"""Reading the wording of maps. What each should be read as is model-labelled."""

import csv
import math
import random
from collections import defaultdict

import pytest

from orthogeoid.core import RockTable
from orthogeoid.core.topography.lithology.vocabulary import LANGUAGES, entries, plain_words

TABLE = RockTable.read()
LOOSE = "unconsolidated sediment"
SAME = {
    "granite": "GRANITES|Granit|granitos|graniti|granitic rocks|Zweiglimmergranit|Sand Creek Granite",
    "sandstone": "Grès|gres|Sandsteine|areniscas|arenarie|sandy rock|sabbie cementate|sandstone without shale or marl",
    "limestone": "sandy limestone|Calcaire à silex|Riffkalk|calizas|calcari|Kalke der Kreide|clay-free limestone",
    "sand": "sable|arenas|calcareous sand|unconsolidated sandstone|sandstone, unconsolidated|Feinsand",
    "basalt": "Basic volcanic rocks|roches volcaniques basiques|coladas basálticas|Volcanic rocks (basalt)",
    "rhyolite": "Rhyolith|riolitas|rioliti|saure Vulkanite",
    "quartz diorite": "Quarzdiorit|quartz-diorite|diorite quartzique",
    "marble": "metalimestone|meta-limestone|Metamorphic, carbonate|mármoles",
    "metamafic rock": "Metabasalte|metamorphosed gabbro|mafic metavolcanic rocks",
    "metasedimentary rock": "Metareniscas|metamorphosed sandstone, siltstone and shale",
    "gneiss": "Metamorphic, gneiss|Gneisses|Augengneis|non layered gneiss",
    "welded tuff": "Tuff, welded|tufs soudés",
    "calcareous tufa": "Kalktuff|tuf calcaire|toba calcárea",
    LOOSE: "Hangschutt|Moraene|éboulis calcaires|limestone gravel|depósitos aluviales|lake deposits",
}


@pytest.mark.parametrize("name", SAME)
def test_many_wordings_of_one_rock(name):
    texts = SAME[name].split("|")
    assert {text: getattr(TABLE.match(text)[0], "name", None) for text in texts} == dict.fromkeys(texts, name)


@pytest.mark.parametrize(
    ("text", "density"),
    [
        ("Basaltes et rhyolites", (2 * 2900 + 2525) / 3),
        ("rhyolite, basalt", (2 * 2525 + 2900) / 3),
        ("Jurassic and Triassic rhyolite and basalt", (2 * 2525 + 2900) / 3),
        ("rhyolite, minor basalt", (2525 + 0.15 * 2900) / 1.15),
        ("Rhyolith, untergeordnet Basalt", (2525 + 0.15 * 2900) / 1.15),
        ("rhyolite (with rare basalt)", (2525 + 0.05 * 2900) / 1.05),
        ("rhyolite (20%), basalt (80%)", 0.2 * 2525 + 0.8 * 2900),
        ("Major:{sandstone}, Minor:{shale,conglomerate}", (2 * 2500 + 0.15 * 2600 + 0.1 * 2500) / 2.25),
        ("Granitgneis", 0.75 * 2750 + 0.25 * 2655),
        ("gneiss granitique", 0.75 * 2750 + 0.25 * 2655),
        ("marnes calcaires", 0.75 * 2550 + 0.25 * 2500),
        ("Sand- und Tonstein", (2 * 2500 + 2600) / 3),
        ("sandstone, coal", (2500 + 0.05 * 1250) / 1.05),
        ("weathered granite", 2655 - 200),
    ],
)
def test_mixtures_by_order_and_amount(text, density):
    assert TABLE.match(text)[0].density == pytest.approx(density, abs=0.5)


def test_a_mixture_has_the_spread_of_its_widest_main_rock_and_that_between_its_rocks():
    assert TABLE.match("basalt and rhyolite")[0].sigma == pytest.approx(
        math.sqrt(350**2 / 12 + 2 / 9 * 375**2), abs=0.5
    )


@pytest.mark.parametrize(
    ("confidence", "texts"),
    [
        ("exact", "granite|Gneisses|Craie"),
        ("good", "biotite granite|sandstone and shale|sandstone of unknown age"),
        (
            "doubtful",
            "Schiefer|schistes|pizarras|tuf|rhyplite|igneous rock|Quaternary|Formation de la Marne|Flint Hills",
        ),
        ("not a rock", "Water Bodies|Ice and Glaciers|Gletscher|unknown|No Data"),
        ("unread", "|12|quartz|Jurassic|Clayton Formation|Mesaverde Group|Marble Canyon Formation|Salt Lake Formation"),
        ("unread", "basalt, kryptonite|no granite|granite-like rock|lake terrace|Coal Creek|tiller|Bratislava"),
    ],
)
def test_how_surely(confidence, texts):
    readings = {text: TABLE.interpret(text) for text in texts.split("|")}
    assert {text: reading.confidence for text, reading in readings.items()} == dict.fromkeys(readings, confidence)
    assert all(bool(reading.remarks) for reading in readings.values() if confidence == "doubtful")


def rows_of(root, name):
    with (root / "resources" / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_the_vocabulary_agrees_with_itself(root):
    rocks, words = rows_of(root, "rock_densities.csv"), rows_of(root, "rock_words.csv")
    meanings = defaultdict(set)
    for row in rocks + [word for word in words if word["role"] != "other"]:
        for entry in (entry for key in (*LANGUAGES, "adjectives") for entry in entries(row.get(key))):
            meanings[plain_words(entry)].add(row.get("rock") or row["word"])
    assert {key: names for key, names in meanings.items() if len(names) > 1} == {}
    known = {row[key] for row in rocks for key in ("rock", "family")}
    for word in words:
        named = entries(";".join(word[key] for key in ("becomes", "families", "alone")).replace(">", ";"))
        assert {name.rstrip("?") for name in named} <= known


def test_any_jumble_of_words_gets_a_possible_density_or_none(root):
    rows = rows_of(root, "rock_densities.csv") + 3 * rows_of(root, "rock_words.csv")
    words = [entry for row in rows for key in LANGUAGES for entry in entries(row[key])[:2]]
    words += 25 * [*",;.()[]{}-/?", "0 %", "60%", "100 %", "foobarite", "x"]
    choose = random.Random(0)
    for _ in range(2000):
        text = " ".join(choose.choices(words, k=choose.choice((1, 2, 3, 5, 8, 40))))
        rock = TABLE.match(text)[0]
        assert rock is None or (900 < rock.density < 4200 and 0 <= rock.sigma < 2000), text
