"""The words of a map's legend: what they can mean, the forms that they take in five languages, and finding them."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from ...runtime import Message

LANGUAGES = ("english", "french", "german", "spanish", "italian")
EXACT, GOOD, DOUBTFUL, NOT_A_ROCK, UNREAD = "exact", "good", "doubtful", "not a rock", "unread"
"""How surely a wording was read. Scripts read these texts, in any locale."""

_HEAVIEST_WATER = 1050.0  # kg/m³
_LIGHTEST_ROCK = 1500.0  # kg/m³


@dataclass(frozen=True)
class Rock:
    """A row of a table of rocks, or a mixture of such rows."""

    name: str
    density: float
    sigma: float
    """In kg/m³. NaN if the table gives neither a range nor a sigma."""
    source: str = field(default="", compare=False)
    family: str = field(default="", compare=False)
    covers: tuple[str, ...] = field(default=(), compare=False)
    """The families for which it is only a heading, as 'igneous rock' is."""

    @property
    def is_water(self) -> bool:
        """Whether it is water or ice."""
        return self.density < _HEAVIEST_WATER and self.family != "loose"

    @property
    def is_seam(self) -> bool:
        """Coal and its like, which make up little of a unit that names them beside other rocks."""
        return self.density < _LIGHTEST_ROCK


@dataclass(frozen=True, eq=False)
class Word:
    """A row of the table of words that are no rocks."""

    name: str
    role: str
    value: float = 0.0
    """A modifier's shift (kg/m³), or the factor of an amount."""
    families: tuple[str, ...] = ()
    """Those that the shift applies to."""
    becomes: Mapping[str, str] = field(default_factory=dict)
    """The rock into which a modifier turns a rock, or a family."""
    alone: str = ""
    """The rock that a modifier stands for where it has none to modify."""
    is_last_resort: bool = False
    """Whether it does so only in a wording that names no rock, as an age does."""
    order: int = 0


@dataclass(frozen=True)
class Term:
    """A word or a fixed phrase of a wording.

    Its ``role`` is that of its ``word``, or else noun or adjective (of its ``rock``), foreign (a rock that the table
    lacks), percent, or unread.
    """

    text: str
    role: str
    rock: Rock | None = None
    word: Word | None = None
    languages: frozenset[str] = frozenset()
    is_ambiguous: bool = False
    is_prefix: bool = False
    is_suffix: bool = False
    is_misspelt: bool = False


@dataclass(frozen=True)
class Reading:
    """What a wording was taken for."""

    rock: Rock | None
    confidence: str
    remarks: tuple[Message, ...] = ()


def entries(cell: object) -> list[str]:
    """The entries of a table's cell, which semicolons or bars separate."""
    return [entry.strip() for entry in re.split("[;|]", str(cell or "")) if entry.strip()]


_ENDINGS = (
    *(("s", ""), ("es", ""), ("ies", "y"), ("x", ""), ("euse", "eux"), ("euses", "eux"), ("ones", "on")),
    *(("e", ""), ("n", ""), ("en", ""), ("er", ""), ("em", ""), ("es", "e"), ("er", "e"), ("em", "e")),
    *(("a", "o"), ("as", "o"), ("i", "o"), ("i", "e"), ("i", "io"), ("e", "a"), ("e", "o")),
    *(("che", "co"), ("che", "ca"), ("chi", "co"), ("ce", "cia"), ("ne", ""), ("nes", "")),
    *(("it", "ite"), ("iten", "ite"), ("ita", "ite"), ("itas", "ite")),
)
_SHORTEST_INFLECTED = 4
_SHORT_PLURALS = {"tone": "ton", "tonen": "ton", "seen": "see", "eaux": "eau", "ashes": "ash", "sales": "sal"}
_ADJECTIVE = re.compile(
    r"(ic|iques?|(isch|ig)(e[rsmn]?)?|ic[oa]s?|ici|iche|ose|ous|eux|euses?|os[oa]s?|osi|aceous|y|oid(e|es|al|i)?)$"
)
_SOUNDS = (("ph", "f"), ("qu", "c"), ("cu", "c"), ("h", ""), ("y", "i"), ("k", "c"), ("z", "c"), ("mf", "nf"))


def exact_key(text: object) -> str:
    """The text without case and punctuation."""
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", str(text)).casefold()))


def plain(text: str) -> str:
    """The text without case and accents."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("œ", "oe").replace("æ", "ae"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def plain_words(text: str) -> tuple[str, ...]:
    return tuple(re.findall(r"[^\W_]+", plain(text)))


def base_forms(word: str) -> list[str]:
    """The word, then what it may be the plural, the feminine or another case of."""
    forms = [word, _SHORT_PLURALS.get(word, word)]
    for ending, base in _ENDINGS:
        if word.endswith(ending) and len(form := word[: -len(ending)] + base) >= _SHORTEST_INFLECTED - (ending == "s"):
            forms.append(form)
    # Moraene is Moräne, typed without the letter.
    return forms + [re.sub(r"(?<=[aou])e(?=\w\w)", "", form) for form in forms if len(form) > _SHORTEST_INFLECTED]


def stem(word: str) -> str:
    """What rhyolite, Rhyolith and riolitas have in common."""
    for letters, sound in _SOUNDS:
        word = word.replace(letters, sound)
    word = re.sub(r"(.)\1", r"\1", word)
    return (
        re.sub(r"isc(e[rsmn]?)?$", "ic", word) if "isc" in word[-5:] else re.sub(r"([aeio]+s?|(?<=it)en|s)$", "", word)
    )


def adjective_root(word: str) -> str:
    """'granit' for granitic, granitique or granitischer. Empty if the word has no such ending."""
    root, count = _ADJECTIVE.subn("", word)
    return root if count else ""


def near_spellings(word: str) -> set[str]:
    """Two words share one of these if a letter is missing, added, wrong or out of place."""
    return {word, *(word[:index] + word[index + 1 :] for index in range(1, len(word)))}


_SHORTEST_STEM = 6
"""Shorter words are too often alike by chance, as 'grey' and 'grès' are. They must be spelt as in the table."""
_SHORTEST_MISSPELT = 7
_LONGEST_WORD = 60
_HEADS = ("noun", "adjective", "foreign", "modifier", "rock", "bearing", "free")
_NEVER_FIRST = ("and", "with", "of", "list", "without", "amount", "unknown", "place")
"""The roles that may end a compound, and those that cannot begin one."""


def term_of(entry: str, role: str, language: str, *, rock: Rock | None = None, word: Word | None = None) -> Term:
    """The term for an entry, in which 'tuf?' has several meanings, 'meta-' is a prefix and '-kalk' an end."""
    marks = entry.endswith("?"), entry.endswith("-"), entry.startswith("-")
    return Term(entry.strip("?-"), role, rock, word, frozenset([language]), *marks)


def _meaning(term: Term) -> object:
    return term.role, term.rock, term.word if term.role != "other" else None


def _inflects(term: Term, form: str, word: str) -> bool:
    """Whether ``word`` may be an inflection of the term's ``form``.

    A short name takes only the endings of its own language, since a tiller is no till. A user's code takes none.
    """
    if word in (form, f"{form}s") or len(form) >= _SHORTEST_STEM or not term.rock:
        return True
    return bool(term.rock.family) and ("german" in term.languages or not word.endswith(("n", "er", "em")))


class Lexicon:
    """Terms by their spelling. Of two that are spelt alike, the first holds."""

    def __init__(self, terms: Iterable[Term]) -> None:
        self._terms: dict[tuple[str, ...], Term] = {}
        for term in terms:
            first = self._terms.setdefault(key := plain_words(term.text), term)
            if first is not term and _meaning(first) == _meaning(term):
                self._terms[key] = replace(
                    first,
                    languages=first.languages | term.languages,
                    is_prefix=first.is_prefix or term.is_prefix,
                    is_suffix=first.is_suffix or term.is_suffix,
                )
        self._words = {key[0]: term for key, term in self._terms.items() if len(key) == 1}
        self._phrases = defaultdict(list)
        for key in self._terms:
            if len(key) > 1:
                self._phrases[key[0]].append(key)
        self._stems: dict[str, Term] = {}
        for spelling, term in self._words.items():
            self._stems.setdefault(stem(spelling), replace(term, languages=frozenset()))
        self._known: dict[str, list[Term]] = {}

    def terms(self, words: Sequence[str]) -> list[Term]:
        """The terms in a run of plain words without punctuation. The longest fixed phrase wins."""
        found, forms, start = [], [base_forms(word) for word in words], 0
        while start < len(words):
            phrases = [
                key
                for form in forms[start]
                for key in self._phrases.get(form, ())
                if len(key) <= len(words) - start and all(part in forms[start + at] for at, part in enumerate(key))
            ]
            key = max(phrases, key=len, default=())
            found += [self._terms[key]] if key else self._parts(words[start])
            start += len(key) or 1
        return found

    def completed(self, start: str, word: str) -> str:
        """'sandstein' for the 'Sand-' of 'Sand- und Tonstein'."""
        wholes = (start + word[cut:] for cut in range(3, len(word) - 3))
        return next((whole for whole in wholes if any(form in self._words for form in base_forms(whole))), start)

    def _parts(self, word: str) -> list[Term]:
        if word not in self._known:
            whole = self._whole(word)
            parts = [whole] if whole else self._compound(word) or self._misspelt(word)
            self._known[word] = parts or [Term(word, "other" if word.isdigit() else "unread")]
        return self._known[word]

    def _whole(self, word: str) -> Term | None:
        for form in base_forms(word):
            if (found := self._words.get(form)) and _inflects(found, form, word):
                return found
        if len(root := stem(word)) >= _SHORTEST_STEM and root in self._stems:
            return self._stems[root]
        if len(root := adjective_root(word)) < 3:
            return None
        noun = next((self._words[root + end] for end in ("", "e", "a", "o") if root + end in self._words), None)
        noun = noun or (self._stems.get(stem(root)) if len(stem(root)) >= _SHORTEST_STEM - 1 else None)
        if noun and noun.rock and not noun.rock.is_water and (noun.rock.family or len(root) >= _SHORTEST_STEM):
            return replace(noun, text=word, role="adjective", languages=frozenset())
        return noun if noun and noun.role in ("other", "foreign") else None

    def _compound(self, word: str) -> list[Term]:
        """The parts of a word like Granitgneis or metabasalt: its longest known end, and what stands before it."""
        cuts = range(3, len(word) - 2 if len(word) <= _LONGEST_WORD else 0)
        ends = [(cut, head) for cut in cuts if (head := self._whole(word[cut:])) and head.role in _HEADS]
        ends = [(cut, head) for cut, head in ends if not (head.rock and head.rock.is_water)]
        for cut, head in ends:
            if before := self._first_part(word[:cut]):
                # Clayton is no clay.
                is_german = "german" in head.languages and (len(head.text) > 3 or "german" in before[-1].languages)
                if is_german or len(head.text) >= _SHORTEST_STEM or before[-1].is_prefix:
                    return [*before, head]
        for cut, head in ends:
            # Nor is Bratislava a lava.
            if head.role in ("noun", "foreign") and (len(head.text) >= _SHORTEST_STEM or head.is_suffix):
                return [*self._prefix_of(word[:cut]), Term(word[:cut], "other"), head]
        return []

    def _first_part(self, letters: str) -> list[Term]:
        for word in dict.fromkeys((letters, letters.removesuffix("s"), letters.removesuffix("o"))):
            if (whole := self._whole(word)) and whole.role not in _NEVER_FIRST:
                return [whole]
        if (prefix := self._words.get(f"{letters}a")) and prefix.is_prefix:  # As in metarenite.
            return [prefix]
        return self._compound(letters)

    def _prefix_of(self, letters: str) -> list[Term]:
        """The 'meta' of letters that are otherwise unknown."""
        starts = (self._words.get(letters[:end]) for end in range(len(letters), 2, -1))
        return [term for term in starts if term and term.is_prefix][:1]

    @cached_property
    def _near(self) -> dict[str, Term]:
        long_words = [(word, term) for word, term in self._words.items() if len(word) >= _SHORTEST_MISSPELT]
        return {near: term for word, term in reversed(long_words) for near in near_spellings(word)}

    def _misspelt(self, word: str) -> list[Term]:
        if not _SHORTEST_MISSPELT <= len(word) <= _LONGEST_WORD:
            return []
        terms = [self._near[near] for near in sorted(near_spellings(word)) if near in self._near]
        # A code of the user's own table is not a misspelling of another code.
        fitting = [term for term in terms if term.role == "other" or (term.role == "noun" and word.isalpha())]
        return [replace(term, is_misspelt=term.role == "noun") for term in fitting[:1]]
