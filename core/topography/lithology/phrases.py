"""Cutting a wording into phrases, each of which names at most one rock of a mixture."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from itertools import pairwise

from .lexicon import Lexicon
from .spelling import plain, plain_words
from .terms import Term

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_PIECES = re.compile(r"(\d+(?:[.,]\d+)?\s*%|(?<=\w\w)\.(?=\s)|;|[,:/&+{}|\n]|\s[-–—]\s)")
_SUSPENDED = re.compile(r"\b(\w+)-(?=(?:,\s*\w+-)*(?:,|\s\w+)\s(\w+))")
_AMOUNTS = ("amount", "with", "percent")


@dataclass
class Clause:
    """``joint`` is what stands before it: stop, comma or and. ``amount`` is the factor of 'minor' and its like."""

    joint: str
    terms: list[Term] = field(default_factory=list)
    amount: float = 1.0
    percent: float | None = None
    is_echo: bool = False
    """Whether it has borrowed its neighbour's noun."""

    def having(self, *roles: str) -> list[Term]:
        return [term for term in self.terms if term.role in roles]

    @property
    def is_attribute(self) -> bool:
        """Whether it only says what a rock is like, as the first of 'sandy and silty clay' does."""
        return bool(self.having("adjective", "modifier")) and not self.having("noun", "rock", "foreign", "unit")


def without_asides(text: str, lexicon: Lexicon) -> tuple[str, str]:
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


def phrases_of(text: str, lexicon: Lexicon) -> list[Clause]:
    phrases = [Clause("stop")]
    for term in _affirmed(_without_places(_terms(text, lexicon))):
        if term.role in ("stop", "comma", "list", "and", "with"):
            joint = {"list": "comma", "with": "and"}.get(term.role, term.role)
            if phrases[-1].terms:
                phrases.append(Clause(joint))
            elif phrases[-1].joint != "stop" and joint != "comma":
                phrases[-1].joint = joint
        if term.role not in ("stop", "comma", "list", "and"):
            phrases[-1].terms.append(term)
    _set_amounts(phrases)
    return _with_shared_words([phrase for phrase in phrases if phrase.terms])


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
    """The Marble Canyon Formation is no marble, and the Sand Lake Granite no sand."""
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
    """Less those that are denied, as in 'non-carbonate', 'clay-free' and 'without shale or marl'."""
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


def _set_amounts(phrases: list[Clause]) -> None:
    """'Minor' holds to the end of its sentence, or until another amount. At the very end it speaks of the last rock."""
    amount = 1.0
    for index, phrase in enumerate(phrases):
        amount = 1.0 if phrase.joint == "stop" else amount
        words = phrase.having("amount") or phrase.having("with")
        factors = [term.word.value for term in words if term.word]
        phrase.percent = next((float(term.text) for term in phrase.having("percent")), None)
        is_bare = len(phrase.having(*_AMOUNTS)) == len(phrase.terms)
        if is_bare and index and phrase is phrases[-1]:
            phrases[index - 1].amount = min(factors, default=phrases[index - 1].amount)
        # 'Sandstone, locally red, and shale' and 'sandstone (minor), shale' say nothing of the amount of shale.
        rocks = phrase.having("noun", "foreign", "rock")
        phrase.amount = min(factors, default=amount)
        if is_bare or (words and rocks and phrase.terms.index(words[0]) < phrase.terms.index(rocks[0])):
            amount = phrase.amount


def _rock_nouns(phrase: Clause) -> list[Term]:
    return [term for term in phrase.having("noun") if term.rock and not term.rock.covers]


def _with_shared_words(phrases: list[Clause]) -> list[Clause]:
    """Give each attribute its rock, and each rock the modifier that it shares with its neighbour."""
    kept: list[Clause] = []
    for index, phrase in enumerate(phrases):
        before, after = kept[-1] if kept else None, next(iter(phrases[index + 1 :]), None)
        if phrase.is_attribute:
            if after and after.joint == "and" and _begins_with_attribute(after):  # mafic to felsic lava
                phrase.terms += after.having("noun", "rock")
                phrase.is_echo = True
            elif before and phrase.joint == "comma" and _takes(before, phrase):  # tuff, welded
                before.terms += phrase.terms if phrase.amount >= before.amount else []
                continue
            elif before and phrase.joint == "and" and _continues(before, phrase):  # calcaires gris et marneux
                phrase.terms, phrase.is_echo = before.having("noun") + phrase.terms, True
            elif after and after.joint == "comma" and not phrase.having("adjective") and _is_modifiable(after):
                after.terms, after.joint = phrase.terms + after.terms, phrase.joint  # metamorphic, volcanic
                continue
        elif (
            before
            and phrase.joint != "stop"
            and _rock_nouns(before)
            and not phrase.having("modifier", "amount", "with")
        ):
            first = before.terms[0]  # weathered granite and gneiss
            if first.role == "modifier" and not first.is_prefix and _rock_nouns(phrase):
                phrase.terms.insert(0, first)
        kept.append(phrase)
    return kept


def _begins_with_attribute(phrase: Clause) -> bool:
    roles = [term.role for term in phrase.having("adjective", "modifier", "noun", "rock")]
    return len(roles) > 1 and roles[0] in ("adjective", "modifier") and not phrase.having("with")


def _takes(phrase: Clause, attribute: Clause) -> bool:
    return bool(_rock_nouns(phrase) or (phrase.having("noun", "rock") and not attribute.having("adjective")))


def _continues(phrase: Clause, attribute: Clause) -> bool:
    if attribute.having("adjective"):
        return bool(_rock_nouns(phrase))
    return bool(phrase.having("noun") and phrase.having("modifier"))


def _is_modifiable(phrase: Clause) -> bool:
    return bool(phrase.having("noun", "adjective", "modifier"))
