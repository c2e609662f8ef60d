from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lpl_gui.errors import InputError
from lpl_gui.files.cells import parse_cell
from lpl_gui.files.headers import MODELS, fields_of
from lpl_gui.model.records import Demand, Shift, Site, Supply
from lpl_gui.model.settings import NetworkSettings, RoadClass


@pytest.mark.parametrize(
    ("model", "field", "texts", "value"),
    [
        (
            Supply,
            "volume_m3",
            "1234.5|1 234,5|1\xa0234,50|1,234.5|1.234,5|1'234.5|1.2345E+3|1234,5 м³",
            1234.5,
        ),
        (Supply, "volume_m3", "0,125|,125|0.125", 0.125),
        (Supply, "volume_m3", "1.234|1,2340", 1.234),
        (
            Supply,
            "first_day",
            "2027-03-25|25.03.2027|25.3.27|3/25/2027|25/03/2027|20270325|46471",
            date(2027, 3, 25),
        ),
        (
            Supply,
            "first_day",
            "1 марта 2027 г.|March 1st, 2027|01-Mar-27|2027-03-01T00:00:00|01.03.2027 0:00",
            date(2027, 3, 1),
        ),
        (
            Demand,
            "month",
            "2027-03|2027-3|03.2027|3/2027|Март 2027|мар.27|Mar-27|01.03.2027|202703",
            "2027-03",
        ),
        (Shift, "start", "18:00|18|18.00|1800|18:00:00|6:00 PM|6pm", "18:00"),
        (Shift, "hours", "10,5|10:30", 10.5),
        (Shift, "hours", "| ", 12),
        (Site, "kind", "BLOCK| Делянка |лесосека", "block"),
        (Site, "siding", "Да|yes|TRUE|1", True),
        (Site, "siding", "нет|0|-|", False),
        (Site, "lat", "61,875|61.875|61°52'30\"|N 61° 52.5'|61 52 30 с.ш.", 61.875),
        (Site, "lon", "-75.5|75°30' W|−75,5", -75.5),
        (Site, "bays", "2|2,0", 2),
        (Site, "yard_m3", "|—", None),
        (Site, "name", " =1+1 ", "=1+1"),
        (RoadClass, "closed", "4-1..5-15, 10-01..10-20", ("04-01..05-15", "10-01..10-20")),
        (NetworkSettings, "allowed_access", "", ()),
        (NetworkSettings, "class_field", "", ""),
    ],
)
def test_spellings(model, field, texts, value):
    assert {parse_cell(model, field, text) for text in texts.split("|")} == {value}


@pytest.mark.parametrize(
    ("model", "field", "texts", "words"),
    [
        (Supply, "volume_m3", "1,234", "as 1234 or as 1,2340"),
        (Supply, "volume_m3", "many|nan|inf|12 34|1,2,3|1_000|100-200|5 t", "not a number"),
        (Supply, "volume_m3", "-5", "0 or more"),
        (Supply, "volume_m3", "", "missing"),
        (Supply, "first_day", "01/02/2027", "2027-02-01 or as 2027-01-02"),
        (Supply, "first_day", "31.02.2027|2027|soon", "not a date"),
        (Demand, "month", "2027-13|март|3", "not a month"),
        (Shift, "start", "25:00|6.5", "not a time"),
        (Site, "kind", "mil", "Did you mean “mill”"),
        (Site, "lat", "33°10' E|61°75'", "not a latitude"),
        (Site, "bays", "1.5", "whole number"),
    ],
)
def test_refusals(model, field, texts, words):
    for text in texts.split("|"):
        with pytest.raises(InputError, match=words):
            parse_cell(model, field, text)


@settings(derandomize=True, deadline=None)
@given(st.text("0123456789.,-:/ e°'²٣март", max_size=12))
def test_any_text_gives_a_sound_value_or_a_refusal(text):
    for table, model in MODELS.items():
        for field in fields_of(table):
            try:
                value = parse_cell(model, field, text)
            except InputError as error:
                assert str(error)
            else:
                assert value is not None or not model.model_fields[field].is_required()
