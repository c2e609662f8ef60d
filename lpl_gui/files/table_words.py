"""The English and Russian words found in planners' tables, whatever the language of the window."""

import re


def _words(text: str) -> tuple[str, ...]:
    return tuple(text.split(", "))


YES = _words("yes, y, true, t, 1, 1.0, +, x, ✓, ✔, on, да, д, есть, истина, х")
NO = _words("no, n, false, f, 0, 0.0, off, нет, н, ложь")

CHOICES = {
    "block": _words("cut block, cutblock, harvest block, landing, stand, делянка, лесосека, вырубка"),
    "mill": _words(
        "sawmill, saw mill, pulp mill, plant, factory, customer, завод, потребитель, комбинат, лесозавод, "
        "пилорама, цбк"
    ),
    "station": _words(
        "railway station, rail station, terminal, станция, жд станция, ж/д станция, ж.д. станция, "
        "железнодорожная станция, терминал"
    ),
    "garage": _words("depot, гараж, автобаза, автопарк"),
}

# Headers beside a field's own key and title. Where two columns fit one field, the earlier word wins.
HEADERS = {
    "name": _words(
        "site, site name, название, наименование, имя, объект, пункт, название объекта, title, label"
    ),
    "kind": _words("type, site type, тип, вид, тип объекта, вид объекта, тип пункта, category, категория"),
    "lon": _words("long, lng, долгота, долг, в д"),
    "lat": _words("широта, шир, с ш"),
    "x": _words("easting, east, х, x coord, coord x, point x, координата x, координата х"),
    "y": _words("northing, north, у, y coord, coord y, point y, координата y, координата у"),
    "siding": _words("rail siding, подъездной путь, подъездные пути, тупик, жд тупик, ж д тупик, жд путь"),
    "handling_per_m3": _words(
        "handling, handling cost, handling p, перевалка, стоимость перевалки, перегрузка"
    ),
    "capacity_m3": _words("capacity, capacity m, мощность, пропускная способность"),
    "yard_m3": _words("yard, storage, склад, вместимость склада, емкость склада"),
    "opens": _words("open, opening, открытие, открывается, время открытия, начало работы"),
    "closes": _words("close, closing, закрытие, закрывается, время закрытия, конец работы"),
    "bays": _words("loaders, посты, постов, число постов, погрузчики"),
    "block": (*CHOICES["block"], *_words("block name, номер делянки, site, name, название, наименование")),
    "mill": (
        *CHOICES["mill"],
        *_words("mill name, получатель, покупатель, site, name, название, наименование"),
    ),
    "assortment": _words(
        "product, сортимент, ассортимент, сортименты, продукция, вид продукции, species, порода"
    ),
    "volume_m3": _words(
        "volume, vol, объем, quantity, qty, amount, количество, кол во, supply, demand, запас, потребность, "
        "спрос, объем заготовки, объем поставки, кубатура, m3, м3"
    ),
    "energy_mwh": _words("energy, энергия, mwh, мвт ч"),
    "first_day": _words(
        "from, start, start date, from date, date from, с, от, начало, дата начала, начало заготовки, "
        "заготовка с, начало рубки"
    ),
    "last_day": _words(
        "to, until, end, end date, to date, date to, по, до, конец, окончание, дата окончания, "
        "конец заготовки, окончание заготовки, заготовка по, конец рубки, окончание рубки"
    ),
    "month": _words("месяц, месяц поставки, delivery month, period, период, date, дата"),
    "truck": _words("vehicle, машина, автомобиль, лесовоз, автопоезд, госномер, name, название, номер"),
    "type": _words("truck type, тип, тип машины, тип автомобиля, тип лесовоза, марка"),
    "garage": (*CHOICES["garage"], *_words("home, base, база")),
    "start": _words("start time, shift start, начало, начало смены, выезд"),
    "hours": _words(
        "shift hours, shift length, часы, часов, длительность, длительность смены, продолжительность смены"
    ),
}

UNIT_HEADERS = _words("unit, units, ед, ед изм, единица, единица измерения")

# These are matched against the words of a header or a cell, in lower case and without punctuation.
UNIT = re.compile(
    r"(?<= )(in|в|m3|м3|куб|кбм|cu|cubic|solid|пл|плотн\w*|тыс\w*|thousands?|1000|000|млн|[kmg]wh|[кмг]вт\w*|"
    r"t|т|тн|tons?|tonnes?|тонн\w*|h|ч|deg\w*|град\w*|wgs ?84|dd)\b"
)
PLAIN_UNIT = re.compile(
    r"\b(in|в|per|a|за|[mм]3?|куб\w*|кбм|cu|cubic|met(re|er)s?|solid|пл|плотн\w*|тыс\w*|thousands?|"
    r"1 ?000|000|млн|"
    r"millions?|[kmg]wh|[кмг]вт\w*|h|ч|month|мес\w*|deg\w*|град\w*|wgs ?84|dd|eur|руб|rub|шт)\b"
)
SCALES = {
    re.compile(r"\b(тыс\w*|thousands?|1 ?000|000|gwh|гвт\w*)\b"): 1e3,
    re.compile(r"\b(млн|millions?)\b"): 1e6,
    re.compile(r"\b(kwh|квт\w*)\b"): 1e-3,
}
OTHER_UNIT = re.compile(
    r"\b(t|т|тн|tons?|tonnes?|тонн\w*|kg|кг|loose|stacked|насып\w*|скл|складочн\w*|mbf|ccf|cords?|ft3?|feet|"
    r"ha|га|gj|гдж|гкал|gcal)\b"
)
ENERGY_UNIT = re.compile(r"\b([kmg]wh|[кмг]вт\w*)\b")
OTHER_PERIOD = re.compile(r"\b(year|yr|день|год|day|week|сут\w*|недел\w*|смен\w*|min|мин\w*)\b")
TOTAL = re.compile(r"(grand |sub|общий )?(totals?|sum|итого?|всего|сумма)\b.*|.* (total|итого?|всего)")
NOT_WOOD = re.compile(
    r"(no?|nr|id|fid|п п|number|номер|area|площадь|year|год|квартал|выдел|price|цена|cost|стоимость|distance|"
    r"расстояние|lon|lat|longitude|latitude|широта|долгота|x|y|unnamed|index|notes?|comments?|remarks?|"
    r"примечани\w|комментари\w)\b.*|[\d ]*"
)
