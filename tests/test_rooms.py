"""Imports point one way, also inside functions, and the edge of the program uses only the rooms' faces."""

import ast

import pytest
from places import ROOT

from orthogeoid.core.runtime.faces import offered_names

ROOMS = (
    "runtime",
    "reference",
    "spatial",
    "files",
    "numerics",
    "topography",
    "models",
    "checks",
    "gravity",
    "heights",
    "geoid",
    "geology",
    "presentation",
)
LAYERS = [*(("core", room) for room in ROOMS), ("processing",), ("ui",), ("plugin",)]


def imports_of(*folders):
    """Each module, and the full path of each thing that it imports from the plugin."""
    for path in (path for folder in folders for path in sorted((ROOT / folder).rglob("*.py"))):
        module = path.relative_to(ROOT).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                source = (*module[: -node.level], *filter(None, (node.module or "").split(".")))
                yield from ((module, (*source, alias.name)) for alias in node.names)
            elif isinstance(node, (ast.Import, ast.ImportFrom)):
                assert "orthogeoid" not in ast.unparse(node), f"{path} must import its own package relatively"


def rank(path):
    """The public face of the core stands above all its rooms."""
    return next((rank for rank, layer in enumerate(LAYERS) if path[: len(layer)] == layer), len(ROOMS) - 0.5)


def test_the_core_has_only_its_rooms():
    assert {path.relative_to(ROOT / "core").parts[0] for path in ROOT.glob("core/**/*.py")} == {*ROOMS, "__init__.py"}


def test_a_room_imports_only_the_rooms_before_it():
    found = imports_of("core", "processing", "ui")
    assert [f"{'/'.join(module)}: {'.'.join(name)}" for module, name in found if rank(name) > rank(module)] == []


def test_the_core_never_imports_qgis_or_qt():
    for path in ROOT.glob("core/**/*.py"):
        nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        imports = " ".join(ast.unparse(node) for node in nodes if isinstance(node, (ast.Import, ast.ImportFrom)))
        assert not any(name in imports for name in ("qgis", "PyQt")), path


def test_processing_and_ui_use_only_the_faces():
    faces = {("core",), *(("core", room) for room in ROOMS)}
    offered = {(*face, name) for face in faces for name in offered_names(ROOT.joinpath(*face, "__init__.py"))}
    used = ((module, name) for module, name in imports_of("processing", "ui") if name[0] == "core")
    assert [f"{'/'.join(module)}: {'.'.join(name)}" for module, name in used if name not in faces | offered] == []


@pytest.mark.parametrize("room", ["", *ROOMS])
def test_no_module_hides_a_name_of_its_face(room):
    folder = ROOT / "core" / room
    assert offered_names(folder / "__init__.py").keys() & {path.stem for path in folder.iterdir()} == set()
