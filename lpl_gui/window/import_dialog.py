"""The dialog that previews a map layer and asks how to read it."""

import re
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QPlainTextEdit, QPushButton, QWidget

from lpl_gui.charts.theme import LIGHT
from lpl_gui.errors import InputError
from lpl_gui.files.layers import is_osm
from lpl_gui.i18n import N_, _
from lpl_gui.jobs.layers import Look, look_at
from lpl_gui.model.project import LayerSource, Project
from lpl_gui.model.records import KIND_TITLES, Kind
from lpl_gui.window import dialogs
from lpl_gui.window.import_parts import MOST_VALUES, Choice, ClassTable, CrsSearch, TextTable
from lpl_gui.window.layer_sketch import LayerSketch
from lpl_gui.window.remedies import for_the_window
from lpl_gui.window.widgets import column, label, row
from lpl_gui.window.workbench import Workbench

if TYPE_CHECKING:
    from lpl_gui.files.datasets import Purpose

_LANE = "preview"
_FIELDS = {
    "class_field": N_("Road class"),
    "oneway_field": N_("One-way"),
    "speed_field": N_("Speed, km/h"),
    "weight_field": N_("Weight limit, t"),
    "level_field": N_("Bridge level"),
}
_ENCODINGS = {
    "utf-8": "UTF-8",
    "cp1251": N_("Cyrillic, Windows (cp1251)"),
    "cp866": N_("Cyrillic, DOS (cp866)"),
    "koi8-r": N_("Cyrillic (KOI8-R)"),
    "cp1252": N_("Western (cp1252)"),
    "cp1250": N_("Central European (cp1250)"),
    "cp1257": N_("Baltic (cp1257)"),
}
_KINDS_BY_NAME: dict[Kind, str] = {"station": "station|станц", "mill": "mill|завод", "garage": "garage|гараж"}


class Answer(NamedTuple):
    source: LayerSource
    classes: dict[str, str]  # for values of the class field
    kind: Kind  # for sites that have none
    number_repeats: bool


def ask_how_to_read(
    bench: Workbench,
    project: Project,
    source: LayerSource,
    purpose: "Purpose",
    then: Callable[[Answer], None],
) -> None:
    """A file that cannot be read at all is refused, with no dialog."""
    bench.worker.start(
        _LANE,
        _("Reading {file}").format(file=source.path.name),
        lambda watch: look_at(project, source, purpose, watch),
        lambda look: ImportDialog(bench, project, look, purpose, then).open(),
    )


class ImportDialog(QDialog):
    def __init__(
        self,
        bench: Workbench,
        project: Project,
        look: Look,
        purpose: "Purpose",
        then: Callable[[Answer], None],
    ) -> None:
        super().__init__(bench)
        self._bench, self._project, self._purpose, self._then = bench, project, purpose, then
        self._source = look.source
        self._guessed_crs = look.source.crs if look.guesses else None
        self.setWindowTitle(_("Import {file}").format(file=look.source.path.name))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.layer, self.encoding, self.kind = Choice(), Choice(), Choice()
        keys = {"roads": list(_FIELDS), "rail": ["level_field"]}.get(purpose, [])
        self.fields = {key: Choice() for key in keys}
        self.crs, self.landing, self.status = label(), label(), label()
        self.change_crs = QPushButton(_("Change…"), autoDefault=False)
        self.search = CrsSearch(bench.worker)
        self.number_repeats = QCheckBox(_("Number the names that repeat"))
        self.sketch, self.rows, self.values = LayerSketch(), TextTable(), ClassTable(project.settings)
        self.notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.buttons = dialogs.Buttons(self, _("Import"))
        self._lay_out(look)
        self._connect()
        self._show(look)
        self.buttons.ok.setFocus()

    def done(self, result: int) -> None:
        self._bench.worker.cancel(_LANE, "crs search")
        super().done(result)
        if result == QDialog.DialogCode.Accepted:
            kind, numbered = self.kind.currentData(), self.number_repeats.isChecked()
            self._then(Answer(self._source, self.values.classes, kind, numbered))

    def _lay_out(self, look: Look) -> None:
        form, is_gis = QFormLayout(), not is_osm(look.source.path)
        form.setSpacing(6)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)

        def add(title: str, part: QWidget, is_shown: object = True) -> None:
            form.addRow(title, part)
            form.setRowVisible(part, is_gis and bool(is_shown))

        add(_("Layer"), self.layer, len(look.preview.layers) > 1)
        system = QWidget()
        system.setLayout(column(top := row(self.crs, self.change_crs), self.search))
        top.setStretch(0, 1)
        add(_("Coordinates"), system)
        add(_("Text"), self.encoding)
        for key, box in self.fields.items():
            add(_(_FIELDS[key]), box)
        add(_("Sites with no kind are"), self.kind, self._purpose == "sites")
        add("", self.number_repeats, self._purpose == "sites")
        self.search.hide()
        self.number_repeats.setChecked(True)
        name = f"{look.source.path.name} {look.preview.layer}".lower()
        likely = next((kind for kind, words in _KINDS_BY_NAME.items() if re.search(words, name)), "block")
        self.kind.offer({kind: _(title) for kind, title in KIND_TITLES.items()}, likely)
        self.notes.setFixedHeight(4 * self.fontMetrics().height() + 12)
        left = column(self.values, None)
        left.insertLayout(0, form)
        left.setStretch(1, 100)
        right = column(self.sketch, self.landing, self.rows, self.notes)
        right.setStretch(0, 3)
        right.setStretch(2, 2)
        sides = row(left, right)
        sides.setSpacing(12)
        sides.setStretch(0, 1)
        sides.setStretch(1, 1)
        self.setLayout(column(sides, bottom := row(self.status, self.buttons), margin=12))
        bottom.setStretch(0, 1)
        self.values.setVisible(self._purpose == "roads")
        self.rows.setVisible(is_gis)
        self.resize(1040, 620)

    def _connect(self) -> None:
        # Another layer has other fields, and another encoding spells them differently.
        unset = dict.fromkeys(_FIELDS)
        self.layer.activated.connect(lambda: self._change(layer=self.layer.currentData(), crs=None, **unset))
        self.encoding.activated.connect(
            lambda: self._change(
                encoding=self.encoding.currentData() or None,
                **{key: None for key in _FIELDS if not (getattr(self._source, key) or "").isascii()},
            )
        )
        for key, box in self.fields.items():
            box.activated.connect(lambda _at, key=key, box=box: self._change(**{key: box.currentData()}))
        self.search.chosen.connect(self._choose_crs)
        self.change_crs.clicked.connect(self._open_search)

    def _open_search(self) -> None:
        self.search.show()
        self.search.text.setFocus()
        self.change_crs.hide()

    def _choose_crs(self, code: str) -> None:
        self._guessed_crs = None
        self._change(crs=code)

    def _change(self, **changes: str | None) -> None:
        # Not through `changed`, which would trim the spaces that a field's name may have.
        source = self._source = self._source.model_copy(update=changes)
        project, purpose = self._project, self._purpose
        self._say(_("Reading…"))
        self.buttons.ok.setEnabled(False)
        self._bench.worker.start(
            _LANE, "", lambda watch: look_at(project, source, purpose, watch), self._show, self._fail
        )

    def _fail(self, error: Exception) -> None:
        self._say(for_the_window(str(error), is_asking=True), is_fault=True)
        if not isinstance(error, InputError):
            self._bench.complain(error)

    def _say(self, text: str, *, is_fault: bool = False) -> None:
        self.status.setText(text)
        self.status.setStyleSheet(_ink(is_fault))

    def _show(self, look: Look) -> None:
        if look.source.crs != self._source.crs:
            self._guessed_crs = look.source.crs
        preview, source = look.preview, look.source
        self._source = source
        self.layer.offer({info.name: f"{info.name} ({info.count})" for info in preview.layers}, preview.layer)
        found = _("As found: {encoding}").format(encoding=preview.encoding)
        own = {source.encoding: source.encoding} if source.encoding else {}
        titles = {"": _("Find it out") if own else found, **own, **{k: _(t) for k, t in _ENCODINGS.items()}}
        self.encoding.offer(titles, source.encoding)
        for key, box in self.fields.items():
            offered = preview.offered_fields.get(key)
            none = _("Not used (“{field}” may fit)").format(field=offered) if offered else _("Not used")
            box.offer({"": none, **{name: name for name in preview.fields}}, preview.guessed_fields.get(key))
        self.sketch.show_shapes(preview.lines, in_degrees=preview.crs is not None)
        self.rows.fill(preview.fields, preview.rows)
        self.values.show_values(preview.values)
        notes = list(map(str, preview.notes))
        if len(preview.values) > MOST_VALUES:
            notes.insert(0, _("Only the commonest values are listed. Is this the field of road classes?"))
        notes = [note.removeprefix(f"{source.path.name}: ") for note in notes]
        self.notes.setPlainText("\n".join(note[:1].upper() + note[1:] for note in notes))
        self.notes.setVisible(bool(notes))
        self._show_place(look)

    def _show_place(self, look: Look) -> None:
        self.crs.setText(look.crs_name or _("Not known"))
        self.landing.setText(look.landing.text if look.landing else "")
        self.landing.setStyleSheet(_ink(bool(look.landing and look.landing.is_doubtful)))
        self.buttons.ok.setEnabled(look.landing is not None)
        if look.guesses:
            self.search.suggest(look.guesses)
        if look.guesses or look.landing is None:
            self._open_search()
        if look.landing is None and look.source.crs:
            self._say(_("The coordinates do not fit that system. Choose another one."), is_fault=True)
        elif look.landing is None:
            self._say(
                _("The file does not say what its coordinates are. Choose their system."), is_fault=True
            )
        elif self._guessed_crs and self._guessed_crs == look.source.crs:
            self._say(_("The coordinate system is a guess. Check where the layer lies."), is_fault=True)
        else:
            self._say("")


def _ink(is_warning: bool) -> str:
    return f"color: {LIGHT.warning}" if is_warning else ""
