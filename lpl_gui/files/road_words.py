"""What the values in road and rail layers mean: English and Russian words, OpenStreetMap, Finnish codes."""

import re

from lpl_gui.model.base import folded


def _table(**words: str) -> dict[str, str]:
    return {word: meaning for meaning, listed in words.items() for word in listed.split()}


HIGHWAYS = _table(
    paved="motorway trunk primary secondary tertiary motorway_link trunk_link primary_link secondary_link "
    "tertiary_link",
    gravel="unclassified residential living_street service road",
    forest="track",
)
GRADES = _table(gravel="grade1", forest="grade2 grade3", spur="grade4 grade5")
SURFACES = _table(
    paved="paved asphalt concrete concrete:plates concrete:lanes chipseal paving_stones sett cobblestone",
    gravel="gravel fine_gravel compacted pebblestone unpaved",
    forest="ground dirt earth",
    spur="grass sand mud woodchips",
    winter="ice snow winter_road",
)
# The National Land Survey of Finland's LUOKKA.
_FINNISH = _table(
    paved="12111 12112 12121 12122", gravel="12131 12132", forest="12141", spur="12316", winter="12312"
)
# The first that matches wins: a "лесовозный ус" is a spur, and a "forest road, gravel" is gravel.
_WORDS = {
    "winter": r"winter|\bice\b|зимн|ледов|снежн|talvi",
    "spur": r"\bspur|skid|\bус[ыа]?\b|волок|лежнев",
    "forest": r"без покрытия|без тверд",
    "gravel": r"gravel|un-?paved|unsealed|грави|щеб[ен]|грейдер|улучшенн|\bsora",
    "paved": r"paved|asphalt|tarmac|sealed|concrete|highway|асфальт|бетон|шоссе|тверд\w+ покрыт|усоверш",
}
_LAST_WORDS = {
    "gravel": r"лесовозн\w* магистрал",
    "forest": r"forest|logging|dirt|\bлес|ветк|грунт|полев|просел",
}
_SLOWER = ("paved", "gravel", "forest", "spur", "winter")

RAILWAYS = frozenset({"rail", "narrow_gauge"})
_UNUSED = "proposed planned construction abandoned disused razed dismantled demolished removed"
_NOT_RAILWAYS = frozenset(
    f"{_UNUSED} tram subway light_rail funicular monorail miniature miniature_railway preserved platform "
    "platform_edge turntable traverser station rack drag_lift chair_lift cable_car gondola discontinued "
    "трамвай метро фуникулер разобрана разобранная недействующая строящаяся 14131 14151 14152".split()
)
_NOT_ROADS = frozenset(
    f"{_UNUSED} footway footpath path steps pedestrian cycleway bridleway sidewalk corridor platform "
    "elevator raceway busway bus_guideway bus_stop via_ferrata escape rest_area services ferry "
    "rail railway narrow_gauge tram тропа тропинка тротуар велодорожка пешеходная проектируемая "
    "12313 12314 12151 12152 14110 14111 14112 14121 14131".split()
)

# Fields by what they hold, likeliest first.
FIELD_NAMES = {
    "class": "class highway fclass luokka kohdeluokka road_class roadclass road_type roadtype класс тип "
    "тип_дороги покрытие категория вид type category surface klass tip",
    "oneway": "oneway one_way односторон одностороннее одностор однос",
    "speed": "speed speed_kmh kmh скорость",
    "weight": "weight max_t weight_t max_weight weight_limit масса тоннаж грузоподъемность",
    "level": "versuh z_level zlevel level уровень",
}


def is_road(value: str) -> bool:
    return folded(value) not in _NOT_ROADS and folded(value) not in ("пешеходная дорожка", "железная дорога")


def is_railway(value: str) -> bool:
    return folded(value) not in _NOT_RAILWAYS


def guessed_class(value: str) -> str:
    """One of the built-in classes, or "" if the value says nothing that LPL knows."""
    word = folded(value)
    highway, _slash, detail = word.replace("track_grade", "track/grade").partition("/")
    if usual := HIGHWAYS.get(highway):
        found = GRADES.get(detail) or SURFACES.get(detail) or usual
        if highway != "track":
            return found
        # A track is narrow and winding whatever covers it, so only a hard surface lifts it, by one class.
        return "gravel" if found == "paved" or detail == "grade1" else max(found, usual, key=_SLOWER.index)
    if known := _FINNISH.get(word) or SURFACES.get(word) or GRADES.get(word):
        return known
    patterns = (*_WORDS.items(), *_LAST_WORDS.items())
    return next((name for name, pattern in patterns if re.search(pattern, word)), "")
