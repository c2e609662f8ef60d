"""Write the demos, two invented firms in one district, into data/. Every run gives the same files."""

from pathlib import Path

from demo.district import invent_district, write_map
from demo.small_firm import small_firm
from demo.year_firm import year_firm

DATA = Path(__file__).resolve().parent.parent / "data"


def main() -> None:
    district = invent_district()
    write_map(district, DATA)
    small_firm(district).write(DATA / "district")
    year_firm(district).write(DATA / "year")


if __name__ == "__main__":
    main()
