"""A file as people really save it reads the same as a clean one."""

import io
import zipfile
from datetime import date
from decimal import Decimal

import pytest
import xlsxwriter

from settlements.readers.participants import Registration
from tests.support import read

CLEAN = """operating_day,determinant,participant,point,interval,value
2025-03-03,DASPP,,HB_NORTH,1,1234.5
2025-03-03,DASPP,,HB_NORTH,2,-12
2025-03-03,DAES,QALPHA,HB_NORTH,1,0.1234567891
"""
VALUES = {("DASPP", 1): Decimal("1234.5"), ("DASPP", 2): Decimal(-12), ("DAES", 1): Decimal("0.1234567891")}


def values(content):
    series = read(content).series
    assert series["operating_day"].unique().to_list() == [date(2025, 3, 3)]
    rows = series.select("determinant", "values").rows()
    return {
        (name, number): value for name, listed in rows for number, value in enumerate(listed, 1) if value is not None
    }


def zipped(members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def workbook(**sheets):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"default_date_format": "m/d/yy"}) as book:
        for name, cells in sheets.items():
            sheet = book.add_worksheet(name)
            if name == "Hidden":
                sheet.hide()
            for number, row in cells.items():
                sheet.write_row(number - 1, 1, row)
    return data.getvalue()


SHEET = {
    2: ["March awards"],
    4: ["Operating Day", "Determinant", "Participant", "Point", "Interval", "Value"],
    5: [date(2025, 3, 3), "DASPP", None, "HB_NORTH", 1, 1234.5 + 2e-13],
    7: ["3/3/2025", "DASPP", None, "HB_NORTH", 2.0, "(12.00)"],
    8: [45719, "DAES", "QALPHA", "HB_NORTH", "1", 0.1234567891],
}
FORMS = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 unmarked": CLEAN.encode("utf-16-be"),
    "Windows-1252 title": f"Relev\u00e9 \u2013 mars\n{CLEAN}".encode("cp1252"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "decimal commas": "sep=;\n" + CLEAN.replace(",", ";").replace(".", ",").replace("1234,", "1.234,"),
    "semicolons with points": CLEAN.replace(",", ";"),
    "header case and spaces": CLEAN.replace("operating_day,determinant", " Operating Day , DETERMINANT"),
    "title and empty rows": "\n\nAwards, March\n,,,,,\n" + CLEAN.replace("\n", "\n\n") + ",,,,,\n",
    "padded cells": CLEAN.replace(",", " , "),
    "all quoted": "\n".join('"' + line.replace(",", '","') + '"' for line in CLEAN.splitlines()),
    "quoted after a space": CLEAN.replace(",HB_NORTH", ', "HB_NORTH"'),
    "trailing delimiters": CLEAN.replace("\n", ",,\n").replace("value,,", "value"),
    "US dates": CLEAN.replace("2025-03-03", "3/3/25 0:00"),
    "accounting numbers": CLEAN.replace("1234.5", '"$1,234.50"').replace("-12", "(12.00)"),
    "exponents and float noise": CLEAN.replace("1234.5", "1234.5000000000002").replace("-12", "-1.2E+1"),
    "two files joined": CLEAN + CLEAN,
    "zip": zipped({"__MACOSX/._a.csv": b"\0\5", "march/a.csv": CLEAN}),
    "zip in a zip": zipped({"a.zip": zipped({"a.csv": CLEAN})}),
    "workbook": workbook(
        Notes={1: ["Sent on Friday"]}, Empty={}, March=SHEET, Hidden={1: SHEET[4], 2: [*SHEET[5][:5], 9]}
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_form_reads_like_the_clean_file(form):
    assert values(FORMS[form]) == VALUES


def test_name_survives_a_windows_code_page_and_routing_number_a_spreadsheet():
    content = "participant;name;routing_number\nQA;Compa\u00f1\u00eda \u201cSol\u201d;11000015\n".encode("cp1252")
    (registration,) = read(content).records_of(Registration)
    assert (registration.name, registration.routing_number) == ("Compa\u00f1\u00eda \u201cSol\u201d", "011000015")


def test_unknown_column_is_reported():
    assert read(CLEAN.replace("value", "value,notes")).warnings == [
        "input.csv: unknown columns were not read: 'notes'."
    ]
