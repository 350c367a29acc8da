"""The forms that one word takes: accents, plurals, genders, adjectives and the spellings of five languages."""

from __future__ import annotations

import re
import unicodedata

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
    """Without case and punctuation."""
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", str(text)).casefold()))


def plain(text: str) -> str:
    """Without case and accents."""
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
