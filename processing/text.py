"""Interface strings."""

from pathlib import Path

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QCoreApplication, QTranslator

from ..core.runtime import OrthoGeoidError, SuspectInputError, in_words

CONTEXT = "OrthoGeoid"
TRANSLATIONS = Path(__file__).parents[1] / "i18n"


def tr(text: str) -> str:
    return str(QCoreApplication.translate(CONTEXT, text))


def worded(message: str) -> str:
    """A message of the core in the user's language."""
    return in_words(message, tr)


def error_text(error: OrthoGeoidError) -> str:
    """An error of the core in the user's language, with the way to overrule it if there is one."""
    if not isinstance(error, SuspectInputError):
        return worded(error.message)
    return tr("{} If it is right as it is, tick 'Trust the inputs' under Advanced.").format(worded(error.message))


def install_translation(locale: str = "") -> QTranslator:
    """For QGIS's language, unless another is given. It lasts as long as the translator is kept."""
    translator = QTranslator()
    if translator.load(f"orthogeoid_{locale or QgsApplication.locale()}", str(TRANSLATIONS)):
        QCoreApplication.installTranslator(translator)
    return translator
