"""From the phrases of a wording to one density and its sigma."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ...runtime import Message, listed
from .lexicon import Lexicon
from .phrases import Clause, phrases_of, without_asides
from .terms import DOUBTFUL, EXACT, GOOD, NOT_A_ROCK, UNREAD, Reading, Rock, Term, Word

_QUALIFIERS_SHARE = 0.25
"""Of the granite in 'granite gneiss', and of the marl in 'marly limestone'."""
_SEAMS_FACTOR = 0.1
_MAIN_SHARE = 0.2
_UNKNOWN_SIGMA = 250.0
"""How far (kg/m³) a rock that could not be read may lie from those that were."""
_LONGEST_LIST = 30
"""Words. A longer wording is prose, whose later sentences speak of neighbours, sources and places."""
_LIKE_A_ROCK = re.compile(r"\w{3}(it[eao]?s?|iti|ith|stones?|stein)$")
_ROMANCE = {"french", "spanish", "italian"}
_SOLIDIFIED = "consolidated"

Shares = dict[Rock, float]


@dataclass
class _Part:
    """What a phrase names. Without ``shares`` it is a rock that could not be read."""

    phrase: Clause
    shares: Shares
    doubts: list[Message] = field(default_factory=list)
    is_last_resort: bool = False

    @property
    def main(self) -> Rock | None:
        return next(iter(self.shares), None)


def mixture(shares: Mapping[Rock, float], unknown: float = 0.0) -> Rock:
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


class Reader:
    """Reads wordings with the terms of a lexicon. ``rocks`` are those that modifiers name, by their names."""

    def __init__(self, lexicon: Lexicon, rocks: Mapping[str, Rock], words: Iterable[Word]) -> None:
        self._lexicon, self._rocks = lexicon, rocks
        self._solidified = [word for word in words if word.name == _SOLIDIFIED]

    def read(self, text: str) -> Reading:
        body, asides = without_asides(text, self._lexicon)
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
        phrases = phrases_of(text, self._lexicon)
        terms = [term for phrase in phrases for term in phrase.terms]
        parts = [part for phrase in phrases if (part := self._part(phrase))]
        parts = _without_echoes([part for part in parts if not part.is_last_resort] or parts)
        if not any(part.shares for part in parts):
            return _without_rock(terms), []
        doubts = []
        if len(text.split()) > _LONGEST_LIST:
            parts = _first_sentence(parts, phrases)
            doubts.append(Message("prose", "a long description, of which only the beginning was read"))
        elif skipped := [term for phrase in phrases if not _names_a_rock(phrase) for term in phrase.having("unread")]:
            doubts.append(_not_understood(skipped))
        parts = _without_headings(parts)
        shares, unknown = _weighted(parts)
        if not shares or unknown > 0.5 or (unknown > 0.3 and sum(bool(part.shares) for part in parts) == 1):
            unread = [term for part in parts if not part.shares for term in _unknown_rocks(part.phrase)]
            return Reading(None, UNREAD, (_not_understood(unread),) if unread else ()), parts
        doubts += [doubt for part in parts for doubt in part.doubts]
        if sum(share for rock, share in shares.items() if rock.covers) > 0.5:
            doubts.append(Message("broad_class", "only a broad class of rocks"))
        is_name = len(terms) == 1 and terms[0].role == "noun" and all(rock.family for rock in shares)
        confidence = DOUBTFUL if doubts else EXACT if is_name else GOOD
        return Reading(mixture(shares, unknown), confidence, tuple(dict.fromkeys(doubts))), parts

    def _part(self, phrase: Clause) -> _Part | None:
        unknown = _unknown_rocks(phrase)
        doubts = [_not_understood(unknown)] if unknown else []
        modifiers = sorted({term.word for term in phrase.having("modifier") if term.word}, key=lambda word: word.order)
        (head, qualifiers), is_last_resort = _head_and_qualifiers(phrase), False
        if head and head.rock:
            rock = head.rock
            doubts += _doubts_of(head, phrase)
            if head.role == "adjective" and phrase.having("rock"):  # A sandy rock is no sand.
                modifiers = self._solidified + modifiers
        elif unknown:
            return _Part(phrase, {}, doubts)
        elif stand_in := self._stand_in(phrase, modifiers):
            rock = self._rocks[stand_in.alone]
            modifiers.remove(stand_in)
            if not phrase.having("rock"):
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
        return _Part(phrase, shares, doubts, is_last_resort)

    def _stand_in(self, phrase: Clause, modifiers: Sequence[Word]) -> Word | None:
        """The modifier that stands for a rock, as in 'mafic rocks'. An age or a setting gives way to any other."""
        able = [word for word in modifiers if word.alone in self._rocks]
        if phrase.having("rock"):  # Quaternary rocks need not be loose.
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


def _head_and_qualifiers(phrase: Clause) -> tuple[Term | None, list[Rock]]:
    """The rock that a phrase names, and those that only say what it is like."""
    is_plain = not phrase.having("unread", "unit", "place")
    named: list[tuple[Term, Rock]] = []
    for term in phrase.terms:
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
    head = min(specific, key=lambda one: (one[0].role != "noun", one[1].is_seam and bool(phrase.having("of"))))[0]
    return head, [rock for term, rock in specific if term is not head and not (rock.is_seam or term.is_ambiguous)]


def _doubts_of(term: Term, phrase: Clause) -> list[Message]:
    if term.is_misspelt:
        return [Message("misspelt", "a word was taken as a misspelling of '{word}'", word=term.text)]
    if term.is_ambiguous:
        return [Message("several_meanings", "'{word}' has several meanings", word=term.text)]
    roles, at = [other.role for other in phrase.terms], phrase.terms.index(term)
    if "unit" in roles[:at] or roles[at + 1 : at + 2] in (["unit"], ["place"]):
        return [Message("proper_name", "'{word}' may be only a part of a name", word=term.text)]
    return []


def _unknown_rocks(phrase: Clause) -> list[Term]:
    return phrase.having("foreign") + [term for term in phrase.having("unread") if _LIKE_A_ROCK.search(term.text)]


def _names_a_rock(phrase: Clause) -> bool:
    return bool(phrase.having("noun", "adjective") or _unknown_rocks(phrase))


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
        return Reading(mixture(shares), NOT_A_ROCK)
    if any(term.role == "unknown" for term in terms):
        return Reading(None, NOT_A_ROCK)
    unread = [term for term in terms if term.role in ("unread", "foreign")]
    return Reading(None, UNREAD, (_not_understood(unread),) if unread else ())


def _first_sentence(parts: list[_Part], phrases: list[Clause]) -> list[_Part]:
    """Those up to the end of the first sentence that names more than a broad class."""
    first = next((part for part in parts if part.main and not part.main.covers), parts[-1])
    start = next(index for index, phrase in enumerate(phrases) if phrase is first.phrase)
    end = next((index for index in range(start + 1, len(phrases)) if phrases[index].joint == "stop"), len(phrases))
    kept = {id(phrase) for phrase in phrases[:end]}
    return [part for part in parts if id(part.phrase) in kept and part.shares]


def _is_heading(heading: Rock, rock: Rock | None) -> bool:
    return bool(rock and rock != heading and rock.family in heading.covers and len(rock.covers) <= len(heading.covers))


def _without_echoes(parts: list[_Part]) -> list[_Part]:
    """'Triassic and Jurassic sandstone' names one rock, not two."""
    own = [part.shares for part in parts if not part.phrase.is_echo]
    return [part for part in parts if not (part.phrase.is_echo and part.shares in own)]


def _without_headings(parts: list[_Part]) -> list[_Part]:
    """'Metamorphic, gneiss' is gneiss, but 'metamorphic rocks and gneiss' is both."""
    return [
        part
        for part, after in zip(parts, [*parts[1:], None], strict=True)
        if not (
            part.main
            and after
            and after.phrase.joint != "and"
            and after.phrase.amount >= min(part.phrase.amount, 1)
            and _is_heading(part.main, after.main)
        )
    ]


def _weighted(parts: Sequence[_Part]) -> tuple[Shares, float]:
    """The shares of the rocks that were read, and that of the others. The n-th of a list weighs 1 / n."""
    weights = [part.phrase.amount / place for place, part in enumerate(parts, 1)]
    for index, rock in enumerate(part.main for part in parts):
        if rock and rock.is_seam and (index or rock.family != "loose"):
            weights[index] *= _SEAMS_FACTOR
    given = [part.phrase.percent for part in parts]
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
