"""Every question that stops the window. Call them as `dialogs.name(...)`, so that tests can answer."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QInputDialog, QMessageBox, QWidget

from lpl_gui.i18n import _

FileKinds = Mapping[str, Sequence[str]]  # a title, and the endings that go with it


class Buttons(QDialogButtonBox):
    """A dialog's two ways out, in LPL's own words."""

    def __init__(self, dialog: QDialog, accept: str, reject: str = "") -> None:
        super().__init__(dialog)
        self.ok = self.addButton(accept, QDialogButtonBox.ButtonRole.AcceptRole)
        self.cancel = self.addButton(reject or _("Cancel"), QDialogButtonBox.ButtonRole.RejectRole)
        self.accepted.connect(dialog.accept)
        self.rejected.connect(dialog.reject)


def show_error(parent: QWidget, message: str, details: str = "") -> None:
    box = _message_box(parent, QMessageBox.Icon.Warning, message)
    box.setDetailedText(details)
    box.exec()
    box.deleteLater()


def ask_choice(parent: QWidget, question: str, answers: Mapping[str, str]) -> str | None:
    """The key of the answer that was pressed, or None for Cancel. The first answer is the default."""
    box = _message_box(parent, QMessageBox.Icon.Question, question)
    buttons = {key: box.addButton(text, QMessageBox.ButtonRole.AcceptRole) for key, text in answers.items()}
    box.setEscapeButton(box.addButton(_("Cancel"), QMessageBox.ButtonRole.RejectRole))
    box.setDefaultButton(next(iter(buttons.values())))
    box.exec()
    box.deleteLater()
    return next((key for key, button in buttons.items() if button is box.clickedButton()), None)


def ask_text(parent: QWidget, title: str, label: str, text: str) -> str | None:
    answer, accepted = QInputDialog.getText(parent, title, label, text=text)
    return answer if accepted else None


def ask_file(parent: QWidget, title: str, folder: Path, kinds: FileKinds) -> Path | None:
    name, _kind = QFileDialog.getOpenFileName(parent, title, str(folder), _filters_to_open(kinds))
    return Path(name) if name else None


def ask_files(parent: QWidget, title: str, folder: Path, kinds: FileKinds) -> list[Path]:
    names, _kind = QFileDialog.getOpenFileNames(parent, title, str(folder), _filters_to_open(kinds))
    return [Path(name) for name in names]


def ask_folder(parent: QWidget, title: str, folder: Path) -> Path | None:
    name = QFileDialog.getExistingDirectory(parent, title, str(folder))
    return Path(name) if name else None


def ask_save_path(parent: QWidget, title: str, proposal: Path, kinds: FileKinds) -> Path | None:
    """The path always ends as one of the kinds does."""
    filters = dict(zip(_filters(kinds), kinds.values(), strict=True))
    name, kind = QFileDialog.getSaveFileName(parent, title, str(proposal), ";;".join(filters))
    if not name:
        return None
    path, endings = Path(name), filters.get(kind) or next(iter(filters.values()))
    if not any(path.suffix.lower() in known for known in kinds.values()):
        path = path.with_name(path.name + endings[0])
    elif path.suffix == proposal.suffix and path.suffix not in endings:  # only the kind was changed
        path = path.with_suffix(endings[0])
    elif endings[0].endswith(path.suffix.lower()) and not path.name.lower().endswith(endings[0]):
        path = path.with_suffix(endings[0])  # a double ending tells two kinds of one format apart
    if path != Path(name) and path.exists():
        question = _("“{name}” is already there. Replace it?").format(name=path.name)
        return path if ask_choice(parent, question, {"replace": _("Replace")}) else None
    return path


def _message_box(parent: QWidget, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(icon, "LPL", text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box


def _filters(kinds: FileKinds) -> list[str]:
    return [f"{title} ({' '.join(f'*{ending}' for ending in endings)})" for title, endings in kinds.items()]


def _filters_to_open(kinds: FileKinds) -> str:
    return ";;".join(_filters({**kinds, _("All files"): [""]}))
