"""The manual, in a window of its own. It needs no network."""

import re
from pathlib import Path

from qgis.PyQt.QtCore import Qt, QUrl
from qgis.PyQt.QtGui import QTextCursor
from qgis.PyQt.QtWidgets import QDialog, QHBoxLayout, QPushButton, QTextBrowser, QVBoxLayout, QWidget

from ..processing.text import tr

_CONTENTS = Path(__file__).parents[1] / "docs" / "README.md"
_WIDTH = 1000


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("OrthoGeoid manual"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(_WIDTH, 750)
        self.page = QTextBrowser()
        self.page.document().setDocumentMargin(16)
        self.page.sourceChanged.connect(self._fit_pictures)
        self.page.sourceChanged.connect(self._go_to_heading)
        self.page.setSource(QUrl.fromLocalFile(str(_CONTENTS)))
        buttons, column = QHBoxLayout(), QVBoxLayout(self)
        for text, action in ((tr("Back"), self.page.backward), (tr("Contents"), self.page.home)):
            buttons.addWidget(button := QPushButton(text))
            button.clicked.connect(action)
        buttons.addStretch()
        column.addLayout(buttons)
        column.addWidget(self.page)

    def _go_to_heading(self, address: QUrl) -> None:
        """Qt gives the headings of Markdown no anchors."""
        document = self.page.document()
        for block in map(document.findBlockByNumber, range(document.blockCount())):
            anchor = re.sub(r"[^\w -]", "", block.text().lower()).replace(" ", "-")
            if block.blockFormat().headingLevel() and anchor == address.fragment():
                top = document.documentLayout().blockBoundingRect(block).top()
                self.page.verticalScrollBar().setValue(int(top))

    def _fit_pictures(self) -> None:
        document, found = self.page.document(), QTextCursor()
        while not (found := document.find("\N{OBJECT REPLACEMENT CHARACTER}", found)).isNull():
            picture = found.charFormat().toImageFormat()
            picture.setWidth(0.85 * _WIDTH)
            found.setCharFormat(picture)
