"""Files of known content in random forms, and random damage to them, for the fuzzing of our own parsers."""

import math
import time
import warnings
from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from orthogeoid import core
from orthogeoid.core.files.tables.cells import read_angle

ANGLE_FORMS = (
    "{sign}{d}:{m:02}:{s:.4f}",
    "{d}°{m}'{s:.4f}\"{side}",
    "{d}° {m}′ {s:.4f}″ {side}",
    "{side}{d}°{m}'{s:.4f}''",
    "{d}d{m}m{s:.4f}s{side}",
    "{d}-{m}-{s:.4f}{side}",
    "{sign}{d} {m} {s:.4f}",
    "{d:03} {m:02} {s:07.4f}({side})",
    "{side} {d} {minutes:.6f}",
    "{size:.8f}{side}",
)
JUNK = (
    *"\"'#,;|\t\n\r -+.:/°eEdDNSW0919\0\x1a=",
    *("", "  ", "nan", "inf", "1e999", "-0", "1e-320", "99999999999999999999", "²", "٣", "\ufeff", "\xa0", "1_0"),
    *("end_of_head", "sep=;\n", "gfct", "\n\n", "lat", "0", "9" * 400),
)


@dataclass
class Sample:
    """``lines[first:]`` are data. ``is_right`` takes what was read, and the index of a damaged one of those."""

    lines: list
    first: int
    read: object
    is_right: object
    name: str = "a.txt"
    options: dict = field(default_factory=dict)


def written_angle(value, sides, form):
    minutes, seconds = divmod(round(abs(value) * 3600, 4), 60)
    degrees, minutes = divmod(int(minutes), 60)
    parts = {"d": degrees, "m": minutes, "s": seconds, "minutes": minutes + seconds / 60, "size": abs(value)}
    return form.format(**parts, side=sides[value < 0], sign="-" * (value < 0))


def angle(rng):
    value, form = rng.uniform(-1, 1) * rng.choice([1, 180]), rng.choice(ANGLE_FORMS)

    def read(path):
        if math.isnan(found := read_angle(path.read_bytes().decode("utf-8", "replace"))[0]):
            raise core.InputError("no angle")
        return found

    return Sample([written_angle(value, "EW", form)], 1, read, lambda found, _: abs(found - value) < 1e-7, "angle")


def _position_cells(rng, delimiter):
    """The headings of a position, and a function that gives its cells."""
    names = rng.choice([("lat", "lon"), ("Latitude", "Longitude"), ("LatGPS", "LonGPS"), ("Breite", "Länge")])
    forms = [form for form in ANGLE_FORMS if delimiter != " " or " " not in form]
    way, form = rng.choice(["degrees", "degrees", "angles", "sides", "parts"]), rng.choice(forms)
    form = {"degrees": "{sign}{size:.8f}", "sides": "{size:.8f}@{side}", "parts": "{sign}{d}@{m}@{s:.4f}"}.get(
        way, form
    )
    endings = {"sides": ("", "_dir"), "parts": ("_deg", "_min", "_sec")}.get(way, ("",))

    def cells(lat, lon):
        return f"{written_angle(lat, 'NS', form)}@{written_angle(lon, 'EW', form)}".split("@")

    return [name + ending for name in names for ending in endings], cells


def point_table(rng):
    delimiter = rng.choice([",", ";", "\t", "|", ", ", " ", "aligned"])
    has_gaps, mark = delimiter != " ", "." if "," in delimiter else rng.choice(".,")
    headings, cells = _position_cells(rng, " " if delimiter == "aligned" else delimiter)
    naming = rng.choice(["P{}", "1.{}0", "00{}", "Höhe{}", *["BM {}"] * has_gaps])
    rows = []
    for number in range(rng.randint(3, 8)):
        heights = [None if has_gaps and number and rng.random() < 0.2 else rng.randint(0, 400_000) / 100 for _ in "hH"]
        rows.append((naming.format(number + 1), rng.uniform(-80, 80), rng.uniform(-180, 180), *heights))
    table = [["name", *headings, "ell", "ortho"]]
    for name, lat, lon, *heights in rows:
        numbers = [*cells(lat, lon), *("" if one is None else f"{one:.2f}" for one in heights)]
        table.append([name, *(cell.replace(".", mark) for cell in numbers)])
    if delimiter == "aligned":
        widths, justify = (
            [max(map(len, column)) + 2 for column in zip(*table, strict=True)],
            rng.choice([str.ljust, str.rjust]),
        )
        lines = ["".join(map(justify, row, widths)) for row in table]
    else:
        lines = [delimiter.join(row) for row in table]
    titles = rng.sample(
        ["Survey of 2019, part 2", "# made 2025-02-18 20:10:54", "", "Scale 1.5 25.0"], rng.randint(0, 3)
    )

    def is_right(found, damaged):
        # Damage may turn a column into text, or a hemisphere's into no such thing, but then it must be said.
        names = [str(name) for name in found.columns["name"]]
        for index, (name, lat, lon, *heights) in enumerate(rows):
            if index == damaged:
                continue
            if name not in names:
                return damaged is not None and bool(found.notes)
            at = (
                len(names) - 1 - names[::-1].index(name)
                if damaged is not None and damaged < index
                else names.index(name)
            )
            read = [found.columns[key][at] for key in ("ell", "ortho")]
            if [float(one.replace(",", ".")) if isinstance(one, str) else one for one in read] != heights:
                return False
            if not abs(found.x[at] - lon) + abs(found.y[at] - lat) < 1e-7:
                return False
        return damaged is not None or len(names) == len(rows)

    return Sample([*titles, *lines], len(titles) + 1, core.read_points, is_right)


def _isg(rng, values, south, west, step):
    (rows, columns), rim, is_dms = values.shape, rng.choice([0, step / 2]), rng.random() < 0.5
    limits = south - rim, south + (rows - 1) * step + rim, west - rim, west + (columns - 1) * step + rim, step, step
    texts = [written_angle(one, "  ", "{sign}{d}°{m:02}'{s:02.0f}\"") if is_dms else f"{one:.6f}" for one in limits]
    texts[4:] = [text.removeprefix("0°") for text in texts[4:]]
    keys, way = ("lat min", "lat max", "lon min", "lon max", "delta lat", "delta lon"), rng.choice([1, -1])
    head = ["begin_of_head ===", f"data ordering : {'N-to-S' if way == 1 else 'S-to-N'}, W-to-E", "data units : meters"]
    head += [*map("{} = {}".format, keys, texts), f"nrows = {rows}", f"ncols = {columns}", "nodata = -9999.0"]
    return [*head, "end_of_head ==="], values[::way]


def _block_label(rng, values, south, west, step):
    (rows, columns), printed = values.shape, f"{step:.{rng.randint(5, 8)}f}"
    if rng.random() < 0.5:
        return [f"{south:.5f} {west:.5f} {printed} {printed} {rows} {columns} 1{rng.choice(['', ' ver2.2'])}"], values[
            ::-1
        ]
    limits = f"{south:.6f} {south + (rows - 1) * step:.6f} {west:.6f} {west + (columns - 1) * step:.6f}"
    return rng.choice([[f"{limits} {printed} {printed}"], ["", limits, f"{printed} {printed}"]]), values


def text_grid(rng):
    shape, step = (rng.randint(3, 6), rng.randint(3, 7)), rng.choice([1 / 60, 1 / 24, 0.1, 0.25, 1 / 3, 1])
    south, west = rng.randint(-80, 70), rng.randint(-170, 160)
    values = np.reshape([rng.randint(-8000, 8000) / 100 for _ in range(shape[0] * shape[1])], shape)
    if rng.random() < 0.6:
        head, block = rng.choice([_isg, _block_label])(rng, values, south, west, step)
        body = [" ".join(f"{value:9.3f}" for value in row) for row in block]
    else:
        head, form = rng.choice(
            [
                (["lat lon N"], "{1:.6f} {0:.6f} {2}"),
                (["Title", "N (m);Longitude;Latitude"], "{2};{0:.6f};{1:.6f}"),
                (["id,lon,lat,geoid"], "{3},{0:.6f},{1:.6f},{2}"),
                ([f"number_of_gridpoints {values.size}", "gapvalue 999.0", "end_of_head =="], "{0:.6f} {1:.6f} {2}"),
            ]
        )
        nodes = enumerate(np.ndenumerate(values[::-1]))
        body = [form.format(west + at[1] * step, south + at[0] * step, value, index) for index, (at, value) in nodes]
        rng.shuffle(body)

    def is_right(found, damaged):
        grid, (rows, columns) = found.bands["value"], np.indices(shape)
        column, row = ~grid.transform * (west + columns * step, south + (shape[0] - 1 - rows) * step)
        if max(np.abs(column % 1 - 0.5).max(), np.abs(row % 1 - 0.5).max()) > (1e-3 if damaged is None else 0.06):
            return damaged is not None and any(note.kind == "missing_nodes" for note in found.notes)
        read = grid.values[row.astype(int).clip(0, grid.shape[0] - 1), column.astype(int).clip(0, grid.shape[1] - 1)]
        return np.count_nonzero(read != values) <= (0 if damaged is None else values.size // len(body))

    return Sample(head + body, len(head), core.import_grid, is_right, rng.choice(["a.txt", "a.asc", "a.grd"]))


def model(rng):
    degree, exponent, has_sigmas = rng.randint(3, 5), rng.choice("eEdD"), rng.random() < 0.5
    head = ["product_type gravity_field", "earth_gravity_constant 3.986004415E+14", "radius 6378136.3"]
    head += [f"max_degree {degree}", "norm fully_normalized", "end_of_head ====="]
    places = [(n, m) for n in range(2, degree + 1) for m in range(n + 1)]
    if rng.random() < 0.5:
        places.sort(key=lambda place: place[::-1])
    truth, body = np.zeros((2, degree + 1, degree + 1)), []
    for n, m in places:
        truth[:, n, m] = (-4.8417e-4, 0) if (n, m) == (2, 0) else [rng.uniform(-1e-6, 1e-6) * one for one in (1, m > 0)]
        numbers = " ".join(f"{one:.15e}".replace("e", exponent) for one in [*truth[:, n, m], *[1e-11] * 2 * has_sigmas])
        if rng.random() < 0.15:
            body.append(f"gfct {n} {m} {numbers} 20050101\nacos {n} {m} 0.0 0.0{' 0.0 0.0' * has_sigmas} 1.0")
        else:
            body.append(f"gfc {n} {m} {numbers}")

    def is_right(found, damaged):
        wrong = ~np.isclose([found.cosine, found.sine], truth, rtol=1e-14, atol=0).all(axis=0)
        return np.count_nonzero(wrong[2:]) <= (damaged is not None)

    return Sample(head + body, len(head), core.read_model, is_right, "a.gfc")


PARSERS = {"angles": angle, "tables": point_table, "grids": text_grid, "models": model}


def mutated(rng, text):
    at, size = rng.randint(0, len(text)), rng.choice([1, 1, 1, 3, 12])
    return rng.choice(
        [
            text[:at] + rng.choice(JUNK) + text[at:],
            text[:at] + rng.choice(JUNK) + text[at + size :],
            text[:at] + text[at + size :],
            text[:at] + text[at : at + size] * rng.choice([2, 40]) + text[at + size :],
            text[: rng.randint(at, len(text))],
        ]
    )


def _bytes(rng, lines, is_plain):
    text = rng.choice(["\n", "\r\n"]).join([*lines, *[""] * rng.randint(not is_plain, 1)])
    return text.strip().encode() if is_plain else text.encode(rng.choice(["utf-8", "utf-8", "utf-8-sig", "utf-16"]))


def fuzz(make, rng, folder, rounds):
    """Counts the outcomes, and lists the faults: each with its file. Also returns the longest CPU time (s) of a read.

    A whole file must be read right. With one line of data damaged, the others must be right, or it is refused. With
    damage anywhere, it must be read or refused. A warning of numpy counts as a fault.
    """
    outcomes, faults, longest = Counter(), [], 0.0
    for _ in range(rounds):
        sample = make(rng)
        for damage in ("none", "line", "anywhere"):
            lines, damaged = list(sample.lines), None
            if damage == "line" and sample.first < len(lines):
                damaged = rng.randrange(len(lines) - sample.first)
                lines[sample.first + damaged] = mutated(rng, lines[sample.first + damaged])
            for _ in range(rng.randint(1, 4) if damage == "anywhere" else 0):
                lines = mutated(rng, "\n".join(lines)).split("\n")
            content = _bytes(rng, lines, make is angle)
            if damage == "anywhere" and rng.random() < 0.1:
                content = content[: rng.randint(0, len(content))] + rng.randbytes(rng.randint(0, 9))
            (path := folder / sample.name).write_bytes(content)
            start, outcome = time.process_time(), "read"
            try:
                with warnings.catch_warnings():
                    warnings.simplefilter("error", RuntimeWarning)
                    found = sample.read(path)
                if damage != "anywhere" and not sample.is_right(found, damaged):
                    faults.append((f"misread, damage: {damage}", content))
            except core.InputError as error:
                outcome = "refused"
                if damage == "none":
                    faults.append((f"refused: {error}", content))
            except Exception as error:
                faults.append((repr(error), content))
            outcomes[outcome] += 1
            longest = max(longest, time.process_time() - start)
    return outcomes, faults, longest
