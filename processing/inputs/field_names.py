"""What the name of a field says of it."""

from __future__ import annotations

import re
import unicodedata

from ...core.reference import SYSTEMS

OWN_SYSTEMS = {field: system for system, field in SYSTEMS.items()}
_ORTHOMETRIC = r"h?ort[ho]\w*"
_SYSTEM_WORDS = {
    "ellipsoidal": r"el+ips\w*|ellip\w*|h?ell|eht|hae",
    "rigorous": r"rigor\w*",
    "dynamic": r"dyn\w*",
    "helmert": r"helmert|navd",
    "normal": r"normal(e|es|ho\w*)?|ngf|nhn|dhhn|evrf|evrs",
    "orthometric": rf"{_ORTHOMETRIC}|a?msl|m?asl|ngvd|cgvd|ahd|odn|nap|lhn|level+(ed|ing)|nivel\w*",
}


def words(name: str) -> list[str]:
    """'Höhe_NHN92' has 'hohe' and 'nhn'."""
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z][A-Za-z])|(?<=[a-z]{2})(?=[A-Z])", " ", plain).lower())


def says(name: str, pattern: str) -> bool:
    return any(re.fullmatch(pattern, word) for word in words(name))


def named_system(name: str) -> str:
    """The height system that the name of a field of heights states, or ""."""
    stated = next((system for system, pattern in _SYSTEM_WORDS.items() if says(name, pattern)), "")
    # Normal-orthometric heights are not normal heights.
    return OWN_SYSTEMS.get(name.lower()) or (
        "orthometric" if stated == "normal" and says(name, _ORTHOMETRIC) else stated
    )
