import ast
import pickle
from pathlib import Path
from string import Formatter

import numpy as np
import pytest

from orthogeoid import core
from orthogeoid.core.runtime.messages import Message, Phrase, Statuses, counted, in_words, joined, listed

CORE = Path(core.__file__).parent
ERRORS = ("OrthoGeoidError", "InputError", "OutputError")
FRENCH = {"the DEM": "le MNT", "{value:.1f} m off {role}": "{role} est à {value:.1f} m", "no height": "sans altitude"}
OFF = Phrase("off", "{value:.1f} m off {role}", role=Message("the_dem", "the DEM"))
NO_HEIGHT = Message("no_height", "no height")


def french(message):
    return in_words(message, lambda template: FRENCH.get(template, template))


def test_a_message_is_its_english_text_and_translates_the_messages_in_it():
    assert (OFF.of(2.54), OFF.of(2.54).kind) == ("2.5 m off the DEM", "off")
    assert french(OFF.of(2.54)) == "le MNT est à 2.5 m"
    assert french(joined([OFF.of(1), NO_HEIGHT], "; ")) == "le MNT est à 1.0 m; sans altitude"


def test_data_is_neither_translated_nor_read_as_a_template():
    assert french("no height") == "no height"
    assert french(Message("named", "'{name}'", name="the DEM")) == "'the DEM'"
    assert french(listed(["{a}", "}"])) == "{a}, }"


def test_an_error_keeps_its_kind_and_its_translation_through_pickling():
    error = pickle.loads(pickle.dumps(core.InputError(OFF.of(3))))
    assert (type(error), error.kind, str(error)) == (core.InputError, "off", "3.0 m off the DEM")
    assert french(error.message) == "le MNT est à 3.0 m"
    assert core.InputError("plain").kind == ""


def test_statuses_are_plain_english_text_with_their_remarks_beside():
    made = Statuses([(), (NO_HEIGHT,), (NO_HEIGHT, OFF.of(1))])
    for status in (made, pickle.loads(pickle.dumps(made))):
        assert status == ["ok", "no height", "no height; 1.0 m off the DEM"]
        assert {type(text) for text in status} == {str}
        assert [remark.kind for remark in status.remarks[2]] == ["no_height", "off"]
        assert french(status.message(1)) == "sans altitude"


@pytest.mark.parametrize(("count", "text"), [(0, "0 cells"), (1, "1 cell"), (np.int64(1), "1 cell"), (2, "2 cells")])
def test_plurals(count, text):
    assert counted(count, "cells", "{count} cell", "{count} cells") == text


def test_a_long_list_is_cut():
    assert (listed("abc", 3), listed("abcde", 3)) == ("a, b, c", "a, b, c and 2 more")


def calls(source, names):
    return [
        node
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Call) and getattr(node.func, "id", getattr(node.func, "attr", "")) in names
    ]


def is_plain_text(node):
    if isinstance(node, ast.IfExp):
        return is_plain_text(node.body) or is_plain_text(node.orelse)
    if isinstance(node, ast.Call):
        return getattr(node.func, "attr", "") in ("format", "join") or getattr(node.func, "id", "") == "str"
    return isinstance(node, (ast.Constant, ast.JoinedStr, ast.BinOp))


def errors_without_a_message(source):
    return [call.lineno for call in calls(source, ERRORS) if len(call.args) != 1 or is_plain_text(call.args[0])]


def fields(template):
    return {name for _, name, _, _ in Formatter().parse(template.value) if name is not None}


def fills_its_templates(call):
    templates = call.args[2:4] if call.func.id == "counted" else call.args[1:2]
    if not templates or not all(isinstance(template, ast.Constant) for template in templates):
        return False
    given = {keyword.arg for keyword in call.keywords}
    needed = set().union(*map(fields, templates))
    if None in given:
        # Of the arguments behind **, nothing is known until it runs.
        return given - {None} <= needed
    return needed - {{"counted": "count", "Phrase": "value"}.get(call.func.id)} == given


def unfilled_templates(source):
    return [call.lineno for call in calls(source, ("Message", "Phrase", "counted")) if not fills_its_templates(call)]


def found_in_core(check):
    return [
        f"{path.relative_to(CORE)}:{line}"
        for path in sorted(CORE.rglob("*.py"))
        if path.name != "messages.py"
        for line in check(path.read_text(encoding="utf-8"))
    ]


def test_every_error_of_the_core_has_a_message():
    assert found_in_core(errors_without_a_message) == []


def test_every_template_of_the_core_has_exactly_its_arguments():
    assert found_in_core(unfilled_templates) == []


@pytest.mark.parametrize(
    ("check", "fault"),
    [
        (errors_without_a_message, "raise InputError('text')"),
        (errors_without_a_message, "raise OutputError(f'{name}')"),
        (errors_without_a_message, "raise InputError(first + second)"),
        (errors_without_a_message, "raise InputError('{}'.format(name))"),
        (unfilled_templates, "Message('kind', '{a} {b:g}', a=1)"),
        (unfilled_templates, "Message('kind', '{a}', a=1, b=2)"),
        (unfilled_templates, "Message('kind', f'{a}')"),
        (unfilled_templates, "counted(2, 'kind', '{count} cell', '{count} cells of {name}')"),
    ],
)
def test_those_checks_find_a_planted_fault(check, fault):
    assert check(fault) == [1]
