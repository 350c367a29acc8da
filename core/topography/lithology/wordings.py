"""Reading a wording such as 'sandstone with minor shale' as one density and its sigma.

The wording is cut into clauses, each of which names at most one rock. The rocks are then mixed by their amounts.
"""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from ...runtime import Message, listed
from .vocabulary import (
    DOUBTFUL,
    EXACT,
    GOOD,
    NOT_A_ROCK,
    UNREAD,
    Lexicon,
    Reading,
    Rock,
    Term,
    Word,
    plain,
    plain_words,
)

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_PIECES = re.compile(r"(\d+(?:[.,]\d+)?\s*%|(?<=\w\w)\.(?=\s)|;|[,:/&+{}|\n]|\s[-–—]\s)")
_SUSPENDED = re.compile(r"\b(\w+)-(?=(?:,\s*\w+-)*(?:,|\s\w+)\s(\w+))")
_AMOUNTS = ("amount", "with", "percent")


@dataclass
class Clause:
    """A part of a wording that names at most one rock."""

    joint: str
    """What stands before it: stop, comma or and."""
    terms: list[Term] = field(default_factory=list)
    amount: float = 1.0
    """The factor of 'minor' and its like."""
    percent: float | None = None
    is_echo: bool = False
    """Whether it has borrowed its neighbour's noun."""

    def having(self, *roles: str) -> list[Term]:
        return [term for term in self.terms if term.role in roles]

    @property
    def is_attribute(self) -> bool:
        """Whether it only says what a rock is like, as the first of 'sandy and silty clay' does."""
        return bool(self.having("adjective", "modifier")) and not self.having("noun", "rock", "foreign", "unit")


def _without_asides(text: str, lexicon: Lexicon) -> tuple[str, str]:
    """The text, and what it has in brackets. Those with an amount or a modifier alone belong to the text."""
    asides: list[str] = []

    def taken_out(brackets: re.Match[str]) -> str:
        roles = [term.role for term in _terms(brackets[1], lexicon) if term.role != "other"]
        if set(roles) <= {*_AMOUNTS, "modifier"}:
            return f" {brackets[1]} "
        if roles[0] in _AMOUNTS:
            return f", {brackets[1]}; "
        asides.append(brackets[1])
        return " "

    return _BRACKETS.sub(taken_out, text), "; ".join(asides)


def _clauses_of(text: str, lexicon: Lexicon) -> list[Clause]:
    clauses = [Clause("stop")]
    for term in _affirmed(_without_places(_terms(text, lexicon))):
        if term.role in ("stop", "comma", "list", "and", "with"):
            joint = {"list": "comma", "with": "and"}.get(term.role, term.role)
            if clauses[-1].terms:
                clauses.append(Clause(joint))
            elif clauses[-1].joint != "stop" and joint != "comma":
                clauses[-1].joint = joint
        if term.role not in ("stop", "comma", "list", "and"):
            clauses[-1].terms.append(term)
    _set_amounts(clauses)
    return _with_shared_words([clause for clause in clauses if clause.terms])


def _terms(text: str, lexicon: Lexicon) -> list[Term]:
    terms = []
    text = _SUSPENDED.sub(lambda found: lexicon.completed(found[1], found[2]), plain(text))
    for index, piece in enumerate(_PIECES.split(text)):
        if index % 2 == 0:
            terms += lexicon.terms(plain_words(piece))
        elif piece.endswith("%"):
            terms.append(Term(piece[:-1].strip().replace(",", "."), "percent"))
        else:
            terms.append(Term(piece, "stop" if piece in ".;" else "and" if piece in "/&+" else "comma"))
    return terms


def _without_places(terms: list[Term]) -> list[Term]:
    """Pass over the rocks in place names: the Marble Canyon Formation is no marble."""
    kept = list(terms)
    for index, (name, place) in enumerate(pairwise(terms)):
        is_place = place.role == "place" or (place.rock and place.rock.is_water)
        following = terms[index + 2 : index + 3]
        is_named = any(
            term.role == "unit" or (term.role == "noun" and term.rock and not term.rock.covers) for term in following
        )
        if name.rock and is_place and is_named:
            kept[index] = Term(name.text, "other")
    return kept


def _affirmed(terms: list[Term]) -> list[Term]:
    """The terms without those that are denied, as in 'non-carbonate', 'clay-free' and 'without shale or marl'."""
    kept: list[Term] = []
    denial = ""
    for term in terms:
        if term.role in ("stop", "comma"):
            denial = ""
        if denial:
            denial = "" if denial == "not" else denial
        elif term.role in ("not", "without"):
            denial = term.role
            kept.append(Term(term.text, "other"))
        elif term.role == "free" and kept and kept[-1].role in ("noun", "adjective", "foreign"):
            kept[-1] = Term(term.text, "other")
        elif term.role == "bearing" and kept and kept[-1].role == "noun":
            kept[-1] = replace(kept[-1], role="adjective")
        else:
            kept.append(term)
    return kept


def _set_amounts(clauses: list[Clause]) -> None:
    """'Minor' holds to the end of its sentence, or until another amount. At the very end it speaks of the last rock."""
    amount = 1.0
    for index, clause in enumerate(clauses):
        amount = 1.0 if clause.joint == "stop" else amount
        words = clause.having("amount") or clause.having("with")
        factors = [term.word.value for term in words if term.word]
        clause.percent = next((float(term.text) for term in clause.having("percent")), None)
        is_bare = len(clause.having(*_AMOUNTS)) == len(clause.terms)
        if is_bare and index and clause is clauses[-1]:
            clauses[index - 1].amount = min(factors, default=clauses[index - 1].amount)
        # 'Sandstone, locally red, and shale' and 'sandstone (minor), shale' say nothing of the amount of shale.
        rocks = clause.having("noun", "foreign", "rock")
        clause.amount = min(factors, default=amount)
        if is_bare or (words and rocks and clause.terms.index(words[0]) < clause.terms.index(rocks[0])):
            amount = clause.amount


def _rock_nouns(clause: Clause) -> list[Term]:
    return [term for term in clause.having("noun") if term.rock and not term.rock.covers]


def _with_shared_words(clauses: list[Clause]) -> list[Clause]:
    """Give each attribute its rock, and each rock the modifier that it shares with its neighbour."""
    kept: list[Clause] = []
    for index, clause in enumerate(clauses):
        before, after = kept[-1] if kept else None, next(iter(clauses[index + 1 :]), None)
        if clause.is_attribute:
            if after and after.joint == "and" and _begins_with_attribute(after):  # mafic to felsic lava
                clause.terms += after.having("noun", "rock")
                clause.is_echo = True
            elif before and clause.joint == "comma" and _takes(before, clause):  # tuff, welded
                before.terms += clause.terms if clause.amount >= before.amount else []
                continue
            elif before and clause.joint == "and" and _continues(before, clause):  # calcaires gris et marneux
                clause.terms, clause.is_echo = before.having("noun") + clause.terms, True
            elif after and after.joint == "comma" and not clause.having("adjective") and _is_modifiable(after):
                after.terms, after.joint = clause.terms + after.terms, clause.joint  # metamorphic, volcanic
                continue
        elif (
            before
            and clause.joint != "stop"
            and _rock_nouns(before)
            and not clause.having("modifier", "amount", "with")
        ):
            first = before.terms[0]  # weathered granite and gneiss
            if first.role == "modifier" and not first.is_prefix and _rock_nouns(clause):
                clause.terms.insert(0, first)
        kept.append(clause)
    return kept


def _begins_with_attribute(clause: Clause) -> bool:
    roles = [term.role for term in clause.having("adjective", "modifier", "noun", "rock")]
    return len(roles) > 1 and roles[0] in ("adjective", "modifier") and not clause.having("with")


def _takes(clause: Clause, attribute: Clause) -> bool:
    return bool(_rock_nouns(clause) or (clause.having("noun", "rock") and not attribute.having("adjective")))


def _continues(clause: Clause, attribute: Clause) -> bool:
    if attribute.having("adjective"):
        return bool(_rock_nouns(clause))
    return bool(clause.having("noun") and clause.having("modifier"))


def _is_modifiable(clause: Clause) -> bool:
    return bool(clause.having("noun", "adjective", "modifier"))


_QUALIFIERS_SHARE = 0.25
"""The share of the granite in 'granite gneiss', and of the marl in 'marly limestone'."""
_SEAMS_FACTOR = 0.1  # Coal makes up little of a unit that names it beside other rocks.
_MAIN_SHARE = 0.2  # A rock with this share of a mixture may prevail in it.
_UNKNOWN_SIGMA = 250.0
"""How far (kg/m³) a rock that could not be read may lie from those that were."""
_LONGEST_LIST = 30
"""In words. A longer wording is prose, whose later sentences speak of neighbours, sources and places."""
_LIKE_A_ROCK = re.compile(r"\w{3}(it[eao]?s?|iti|ith|stones?|stein)$")
_ROMANCE = {"french", "spanish", "italian"}
_SOLIDIFIED = "consolidated"

Shares = dict[Rock, float]


@dataclass
class _Part:
    """What a clause names. Without ``shares`` it is a rock that could not be read."""

    clause: Clause
    shares: Shares
    doubts: list[Message] = field(default_factory=list)
    is_last_resort: bool = False

    @property
    def main(self) -> Rock | None:
        return next(iter(self.shares), None)


def _mixture(shares: Mapping[Rock, float], unknown: float = 0.0) -> Rock:
    """One rock for several, whose shares w add up to 1. ``unknown`` is the share of the unit that was not read.

        ρ = Σ w ρᵢ,    σ² = max(Σ w σᵢ², σᵢ² of the main rocks) + Σ w (ρᵢ − ρ)² + unknown × 250²

    in kg/m³. That is the variance of a sample from anywhere in the unit, but never less than that of a main rock: the
    shares are a guess, and any of those may prevail.
    """
    rocks = sorted(shares, key=lambda rock: -shares[rock])
    if len(rocks) == 1 and not unknown:
        return rocks[0]
    density = sum(shares[rock] * rock.density for rock in rocks)
    within = sum(shares[rock] * rock.sigma**2 for rock in rocks)
    within = max([within, *(rock.sigma**2 for rock in rocks if shares[rock] >= _MAIN_SHARE)])
    between = sum(shares[rock] * (rock.density - density) ** 2 for rock in rocks)
    name = ", ".join(f"{rock.name} {max(100 * shares[rock], 1):.0f} %" for rock in rocks)
    sources = dict.fromkeys(["model-labelled", *(one for rock in rocks for one in rock.source.split("; ") if one)])
    return Rock(
        name if len(rocks) > 1 else rocks[0].name,
        round(density, 0),
        round(math.sqrt(within + between + unknown * _UNKNOWN_SIGMA**2), 0),
        "; ".join(sources),
    )


class WordingReader:
    """Reads wordings with the terms of a lexicon. ``rocks`` are those that modifiers name, by their names."""

    def __init__(self, lexicon: Lexicon, rocks: Mapping[str, Rock], words: Iterable[Word]) -> None:
        self._lexicon, self._rocks = lexicon, rocks
        self._solidified = [word for word in words if word.name == _SOLIDIFIED]

    def read(self, text: str) -> Reading:
        body, asides = _without_asides(text, self._lexicon)
        reading, parts = self._read(body)
        if not asides or reading.confidence == NOT_A_ROCK:
            return reading
        # Brackets count where they say more than the rest, as in 'Volcanic rocks (basalt)'.
        aside, details = self._read(asides)
        heading = parts[0].main if len(parts) == 1 else None
        if aside.rock and (not parts or (heading and details and _is_heading(heading, details[0].main))):
            reading = aside
        return replace(reading, confidence=GOOD) if reading.confidence == EXACT else reading

    def _read(self, text: str) -> tuple[Reading, list[_Part]]:
        clauses = _clauses_of(text, self._lexicon)
        terms = [term for clause in clauses for term in clause.terms]
        parts = [part for clause in clauses if (part := self._part(clause))]
        parts = _without_echoes([part for part in parts if not part.is_last_resort] or parts)
        if not any(part.shares for part in parts):
            return _without_rock(terms), []
        doubts = []
        if len(text.split()) > _LONGEST_LIST:
            parts = _first_sentence(parts, clauses)
            doubts.append(Message("prose", "a long description, of which only the beginning was read"))
        elif skipped := [term for clause in clauses if not _names_a_rock(clause) for term in clause.having("unread")]:
            doubts.append(_not_understood(skipped))
        parts = _without_headings(parts)
        shares, unknown = _weighted(parts)
        if not shares or unknown > 0.5 or (unknown > 0.3 and sum(bool(part.shares) for part in parts) == 1):
            unread = [term for part in parts if not part.shares for term in _unknown_rocks(part.clause)]
            return Reading(None, UNREAD, (_not_understood(unread),) if unread else ()), parts
        doubts += [doubt for part in parts for doubt in part.doubts]
        if sum(share for rock, share in shares.items() if rock.covers) > 0.5:
            doubts.append(Message("broad_class", "only a broad class of rocks"))
        is_name = len(terms) == 1 and terms[0].role == "noun" and all(rock.family for rock in shares)
        confidence = DOUBTFUL if doubts else EXACT if is_name else GOOD
        return Reading(_mixture(shares, unknown), confidence, tuple(dict.fromkeys(doubts))), parts

    def _part(self, clause: Clause) -> _Part | None:
        unknown = _unknown_rocks(clause)
        doubts = [_not_understood(unknown)] if unknown else []
        modifiers = sorted({term.word for term in clause.having("modifier") if term.word}, key=lambda word: word.order)
        (head, qualifiers), is_last_resort = _head_and_qualifiers(clause), False
        if head and head.rock:
            rock = head.rock
            doubts += _doubts_of(head, clause)
            if head.role == "adjective" and clause.having("rock"):  # A sandy rock is no sand.
                modifiers = self._solidified + modifiers
        elif unknown:
            return _Part(clause, {}, doubts)
        elif stand_in := self._stand_in(clause, modifiers):
            rock = self._rocks[stand_in.alone]
            modifiers.remove(stand_in)
            if not clause.having("rock"):
                is_last_resort = stand_in.is_last_resort
                doubts.append(Message("no_rock_named", "no rock is named, only its kind, age or origin"))
        else:
            return None
        rock = self._modified(rock, modifiers)
        others = [self._modified(other, modifiers) for other in qualifiers]
        # What gravel is made of hardly changes its density, nor does sand that of a limestone.
        others = [other for other in others if (other.family == "loose") == (rock.family == "loose")]
        shares = defaultdict[Rock, float](float, {rock: 1 - _QUALIFIERS_SHARE * bool(others)})
        for other in others:
            shares[other] += _QUALIFIERS_SHARE / len(others)
        return _Part(clause, shares, doubts, is_last_resort)

    def _stand_in(self, clause: Clause, modifiers: Sequence[Word]) -> Word | None:
        """The modifier that stands for a rock, as in 'mafic rocks'. An age or a setting gives way to any other."""
        able = [word for word in modifiers if word.alone in self._rocks]
        if clause.having("rock"):  # Quaternary rocks need not be loose.
            able = [word for word in able if not (word.is_last_resort and self._rocks[word.alone].family == "loose")]
        return min(able, key=lambda word: word.is_last_resort, default=None)

    def _modified(self, rock: Rock, modifiers: Iterable[Word]) -> Rock:
        """A shift is uncertain by half of itself. Rocks of no family, as in a user's own table, stay as they are."""
        for word in modifiers if rock.family else ():
            if (other := word.becomes.get(rock.name) or word.becomes.get(rock.family, "")) in self._rocks:
                rock = self._rocks[other]
            elif rock.family in word.families and not rock.is_seam:
                rock = replace(
                    rock,
                    name=f"{word.name} {rock.name}",
                    density=rock.density + word.value,
                    sigma=round(math.hypot(rock.sigma, word.value / 2), 0),
                    source="; ".join(dict.fromkeys(["model-labelled", *rock.source.split("; ")])),
                )
        return rock


def _head_and_qualifiers(clause: Clause) -> tuple[Term | None, list[Rock]]:
    """The rock that a clause names, and those that only say what it is like."""
    is_plain = not clause.having("unread", "unit", "place")
    named: list[tuple[Term, Rock]] = []
    for term in clause.terms:
        if term.role == "of" and any(not (rock.covers or rock.is_seam) for _, rock in named):
            break
        # Coal must be the subject: 'coal-bearing' beds, and most named after it, are other rock.
        rock, is_subject = term.rock, term.role == "noun" and is_plain
        if rock and not rock.is_water and (not rock.is_seam or rock.family == "loose" or is_subject):
            named.append((term, rock))
    named = [one for one in named if not one[0].is_misspelt] or named
    # The Romance languages put the noun that matters first, English and German last.
    if not any(term.languages and term.languages <= _ROMANCE for term, _ in named):
        named.reverse()
    specific = [(term, rock) for term, rock in named if not rock.covers]
    if not specific:
        headings = [rock for _, rock in named]
        return min(named, key=lambda one: sum(_is_heading(one[1], rock) for rock in headings))[0] if named else None, []
    head = min(specific, key=lambda one: (one[0].role != "noun", one[1].is_seam and bool(clause.having("of"))))[0]
    return head, [rock for term, rock in specific if term is not head and not (rock.is_seam or term.is_ambiguous)]


def _doubts_of(term: Term, clause: Clause) -> list[Message]:
    if term.is_misspelt:
        return [Message("misspelt", "a word was taken as a misspelling of '{word}'", word=term.text)]
    if term.is_ambiguous:
        return [Message("several_meanings", "'{word}' has several meanings", word=term.text)]
    roles, at = [other.role for other in clause.terms], clause.terms.index(term)
    if "unit" in roles[:at] or roles[at + 1 : at + 2] in (["unit"], ["place"]):
        return [Message("proper_name", "'{word}' may be only a part of a name", word=term.text)]
    return []


def _unknown_rocks(clause: Clause) -> list[Term]:
    return clause.having("foreign") + [term for term in clause.having("unread") if _LIKE_A_ROCK.search(term.text)]


def _names_a_rock(clause: Clause) -> bool:
    return bool(clause.having("noun", "adjective") or _unknown_rocks(clause))


def _not_understood(terms: Iterable[Term]) -> Message:
    return Message(
        "not_understood", "not understood: {words}", words=listed(list(dict.fromkeys(t.text for t in terms)), 5)
    )


def _without_rock(terms: Sequence[Term]) -> Reading:
    """Water and ice count only where the wording has nothing else: a 'lake terrace' is no lake."""
    waters = [term.rock for term in terms if term.rock and term.rock.is_water]
    others = [term for term in terms if term.role not in ("other", "with", "of") and term.rock not in waters]
    if waters and not others:
        shares = defaultdict[Rock, float](float)
        for water in waters:
            shares[water] += 1 / len(waters)
        return Reading(_mixture(shares), NOT_A_ROCK)
    if any(term.role == "unknown" for term in terms):
        return Reading(None, NOT_A_ROCK)
    unread = [term for term in terms if term.role in ("unread", "foreign")]
    return Reading(None, UNREAD, (_not_understood(unread),) if unread else ())


def _first_sentence(parts: list[_Part], clauses: list[Clause]) -> list[_Part]:
    """The parts up to the end of the first sentence that names more than a broad class."""
    first = next((part for part in parts if part.main and not part.main.covers), parts[-1])
    start = next(index for index, clause in enumerate(clauses) if clause is first.clause)
    end = next((index for index in range(start + 1, len(clauses)) if clauses[index].joint == "stop"), len(clauses))
    kept = {id(clause) for clause in clauses[:end]}
    return [part for part in parts if id(part.clause) in kept and part.shares]


def _is_heading(heading: Rock, rock: Rock | None) -> bool:
    return bool(rock and rock != heading and rock.family in heading.covers and len(rock.covers) <= len(heading.covers))


def _without_echoes(parts: list[_Part]) -> list[_Part]:
    """'Triassic and Jurassic sandstone' names one rock, not two."""
    own = [part.shares for part in parts if not part.clause.is_echo]
    return [part for part in parts if not (part.clause.is_echo and part.shares in own)]


def _without_headings(parts: list[_Part]) -> list[_Part]:
    """'Metamorphic, gneiss' is gneiss, but 'metamorphic rocks and gneiss' is both."""
    return [
        part
        for part, after in zip(parts, [*parts[1:], None], strict=True)
        if not (
            part.main
            and after
            and after.clause.joint != "and"
            and after.clause.amount >= min(part.clause.amount, 1)
            and _is_heading(part.main, after.main)
        )
    ]


def _weighted(parts: Sequence[_Part]) -> tuple[Shares, float]:
    """The shares of the rocks that were read, and that of the others. The n-th of a list weighs 1 / n."""
    weights = [part.clause.amount / place for place, part in enumerate(parts, 1)]
    for index, rock in enumerate(part.main for part in parts):
        if rock and rock.is_seam and (index or rock.family != "loose"):
            weights[index] *= _SEAMS_FACTOR
    given = [part.clause.percent for part in parts]
    rest = 100 - sum(percent or 0 for percent in given)
    unstated = sum(weight for weight, percent in zip(weights, given, strict=True) if not percent)
    if rest > 0 or not unstated:
        weights = [percent or rest * weight / unstated for weight, percent in zip(weights, given, strict=True)]
    totals = defaultdict[Rock, float](float)
    for part, weight in zip(parts, weights, strict=True):
        for rock, share in part.shares.items():
            totals[rock] += weight * share
    known = sum(totals.values())
    unknown = sum(weight for part, weight in zip(parts, weights, strict=True) if not part.shares)
    return {rock: total / known for rock, total in totals.items()}, unknown / (known + unknown)
