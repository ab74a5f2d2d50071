"""Generated time exports, and files that are past the limits."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

PEOPLE = 200
ROWS_A_DAY = 5
FIRST_START = datetime(2021, 1, 4, 8)
FIRST_DESCRIPTION = "Réunion and notes, ticket 0"
HEADER = (
    "User,Email,Client,Project,Task,Description,Billable,Start date,Start time,End date,End time,Duration,Tags"
).split(",")

MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
RELATIONSHIP = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
SHEET = "xl/worksheets/sheet1.xml"


@dataclass(frozen=True)
class TimeExport:
    path: Path
    rows: int

    @property
    def seconds(self) -> int:
        return sum(map(seconds_of, range(self.rows)))


def seconds_of(number: int) -> int:
    return 600 + number * 37 % 3000


def table(rows: int) -> Iterator[list[str]]:
    """Toggl Track's detailed report, day by day. No two descriptions are the same."""
    yield HEADER
    for number in range(rows):
        turn, person = divmod(number, PEOPLE)
        day, hour = divmod(turn, ROWS_A_DAY)
        start, length = FIRST_START + timedelta(days=day, hours=hour), timedelta(seconds=seconds_of(number))
        yield [
            f"Worker {person}",
            f"worker{person}@example.com",
            f"Client {number % 7}",
            f"Project {number % 21}",
            "Design",
            f"Réunion and notes, ticket {number}",
            "Yes" if number % 3 else "No",
            *str(start).split(),
            *str(start + length).split(),
            str(length),
            "onsite",
        ]


def write_csv(path: Path, rows: int) -> TimeExport:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(table(rows))
    return TimeExport(path, rows)


def write_xlsx(path: Path, rows: int) -> TimeExport:
    """With shared strings, as Excel saves them, which a reader has to keep at hand."""
    places: dict[str, int] = {}
    with new_workbook(path) as workbook:
        with workbook.open(SHEET, "w") as sheet:
            sheet.write(f"<worksheet {MAIN}><sheetData>".encode())
            for row in table(rows):
                cells = [f'<c t="s"><v>{places.setdefault(text, len(places))}</v></c>' for text in row]
                sheet.write(f"<row>{''.join(cells)}</row>".encode())
            sheet.write(b"</sheetData></worksheet>")
        strings = "".join(f"<si><t>{text}</t></si>" for text in places)
        workbook.writestr("xl/sharedStrings.xml", f"<sst {MAIN}>{strings}</sst>")
    return TimeExport(path, rows)


def write_oversized_csv(path: Path, megabytes: int) -> Path:
    line = f"Worker,,,,,{'x' * 4000},No,2021-01-04,08:00:00,2021-01-04,09:00:00,1:00:00,\n"
    with path.open("w", encoding="utf-8") as file:
        file.write(",".join(HEADER) + "\n")
        file.writelines(line for _ in range((megabytes << 20) // len(line)))
    return path


def write_swelling_xlsx(path: Path, megabytes: int) -> Path:
    """A few megabytes that unpack to this many."""
    empty_rows = b"<row/>" * ((1 << 20) // 6)
    with new_workbook(path) as workbook:
        workbook.writestr("xl/sharedStrings.xml", f"<sst {MAIN}/>")
        with workbook.open(SHEET, "w") as sheet:
            sheet.write(f"<worksheet {MAIN}><sheetData>".encode())
            for _ in range(megabytes):
                sheet.write(empty_rows)
            sheet.write(b"</sheetData></worksheet>")
    return path


def new_workbook(path: Path) -> ZipFile:
    workbook = ZipFile(path, "w", ZIP_DEFLATED, compresslevel=1)
    workbook.writestr("_rels/.rels", relationships(officeDocument="xl/workbook.xml"))
    workbook.writestr(
        "xl/_rels/workbook.xml.rels",
        relationships(worksheet="worksheets/sheet1.xml", sharedStrings="sharedStrings.xml"),
    )
    workbook.writestr(
        "xl/workbook.xml",
        f'<workbook {MAIN} xmlns:r="{RELATIONSHIP}">'
        '<sheets><sheet name="Hours" sheetId="1" r:id="worksheet"/></sheets></workbook>',
    )
    return workbook


def relationships(**targets: str) -> str:
    listed = "".join(
        f'<Relationship Id="{kind}" Type="{RELATIONSHIP}/{kind}" Target="{target}"/>'
        for kind, target in targets.items()
    )
    namespace = "http://schemas.openxmlformats.org/package/2006/relationships"
    return f'<Relationships xmlns="{namespace}">{listed}</Relationships>'
