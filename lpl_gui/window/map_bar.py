"""A card over the map's top left corner, with a text and a row of controls."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QLayout, QWidget

from lpl_gui.window.widgets import column, label, row

_LEAST_WIDTH_PX = 460


class MapBar(QFrame):
    def __init__(self, view: QWidget, *controls: QWidget) -> None:
        super().__init__(view)
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setAutoFillBackground(True)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.text = label()
        self.text.setMinimumWidth(_LEAST_WIDTH_PX)
        self.setLayout(column(self.text, row(*controls, None), margin=6))
        if (stack := view.layout()) is None:
            stack = column(margin=8)
            stack.setSizeConstraint(QLayout.SizeConstraint.SetNoConstraint)
            stack.setAlignment(Qt.AlignmentFlag.AlignTop)
            view.setLayout(stack)
        stack.addWidget(self)
        stack.setAlignment(self, Qt.AlignmentFlag.AlignLeft)
        self.hide()

    def tell(self, text: str) -> None:
        self.text.setText(text)
        # A layout that aligns the card would not make room for the wrapped lines.
        self.text.setMinimumHeight(0)
        self.text.setMinimumHeight(self.text.heightForWidth(self.text.minimumWidth()))
        self.show()
