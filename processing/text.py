"""Interface strings."""

from pathlib import Path

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QCoreApplication, QTranslator

from ..core.messages import in_words

CONTEXT = "OrthoGeoid"
TRANSLATIONS = Path(__file__).parents[1] / "i18n"


def tr(text: str) -> str:
    return str(QCoreApplication.translate(CONTEXT, text))


def worded(message: str) -> str:
    """A message of the core in the user's language."""
    return in_words(message, tr)


def install_translation(locale: str = "") -> QTranslator:
    """For QGIS's language, unless another is given. It lasts as long as the translator is kept."""
    translator = QTranslator()
    if translator.load(f"orthogeoid_{locale or QgsApplication.locale()}", str(TRANSLATIONS)):
        QCoreApplication.installTranslator(translator)
    return translator
