"""Workbooks are read as they look on the screen."""

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

import wayfare
from wayfare.readers.files.merged_cells import Merge, fill_merged
from wayfare.readers.files.shown_cells import padding_of, shown, xlsb_shows_more

# The first cell of the last row is merged with the one above it, and the numbers of places show five digits.
ROWS = [["from", "to", "cost"], ["02134", 10002, 3], [501, 10002, 20], [None, 2134, 4]]


def as_xlsx(path):
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    for cell in (*book.active["A"], *book.active["B"]):
        cell.number_format = "00000"
    book.active.merge_cells("A3:A4")
    book.save(path)


def as_xls(path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Rates", cell_overwrite_ok=True)
    padded = xlwt.easyxf(num_format_str="00000")
    for number, row in enumerate(ROWS):
        for at, cell in enumerate(row):
            sheet.write(number, at, cell, padded if at < 2 else xlwt.Style.default_style)
    sheet.write_merge(2, 3, 0, 0, 501, padded)
    book.save(path)


def as_ods(path):
    sheet = table.Table(name="Rates")
    for row in ROWS:
        sheet.addElement(cells := table.TableRow())
        for at, value in enumerate(row):
            if value is None:
                cells.addElement(table.CoveredTableCell())
                continue
            kind = {"valuetype": "string"} if isinstance(value, str) else {"valuetype": "float", "value": value}
            cells.addElement(cell := table.TableCell(**kind, numberrowsspanned=2 if value == 501 else 1))
            cell.addElement(text.P(text=f"{value:05}" if at < 2 and isinstance(value, int) else value))
    book = opendocument.OpenDocumentSpreadsheet()
    book.spreadsheet.addElement(sheet)
    book.save(path)


@pytest.mark.parametrize("save", [as_xlsx, as_xls, as_ods])
def test_merges_and_leading_zeros_hold_in_each_kind_of_workbook(tmp_path, save):
    save(path := tmp_path / "book")
    trip = wayfare.route(wayfare.read(path, one_way=True), "00501", "10002")
    assert (trip.cost, list(trip.places)) == (7, ["00501", "02134", "10002"])


@pytest.mark.parametrize(
    ("code", "number", "expected"),
    [
        ("00000", 501, "00501"),
        ("000", 12345, "12345"),
        ("00000\\-0000", 21341234, "02134-1234"),
        ('"N"000', 7, "N007"),
        ("[$-409]00000;@", 1, "00001"),
    ],
)
def test_what_a_format_shows(code, number, expected):
    assert shown(number, padding_of(code)) == expected


@pytest.mark.parametrize("code", ["General", "0", "0.00", "00.0", "#,##0", "00%", '00" km"', "dd/mm/yyyy", "00E+00"])
def test_formats_of_amounts_change_nothing(code):
    assert padding_of(code) is None


def filled(rows, *merges):
    grid = {number: list(row) for number, row in enumerate(rows, 1) if any(row)}
    fill_merged(grid, [Merge(*merge) for merge in merges], "the sheet")
    return list(grid.values())


def test_a_title_and_a_total_stay_single_cells_and_an_amount_fills_its_columns():
    rows = [[2030, "", ""], ["", "Elm", "Oak"], ["Ash", 5, ""], ["Total", "", 5]]
    assert filled(rows, (1, 1, 0, 2), (3, 3, 1, 2), (4, 4, 0, 1)) == [rows[0], rows[1], ["Ash", 5, 5], rows[3]]


def test_a_cell_that_is_only_drawn_large_gives_no_more_rows_or_columns():
    rows = [["A", "B", 5, ""], ["", "", "", ""], ["B", "C", 6, ""]]
    assert filled(rows, (1, 2, 0, 0), (1, 2, 1, 1), (1, 2, 2, 3), (3, 2**20, 2, 2**14)) == [rows[0], rows[2]]


def test_a_header_of_two_rows_becomes_one():
    rows = [["From", "To", "Rate", ""], ["", "", 20.0, "40ft"], ["A", "B", 1, 2]]
    assert filled(rows, (1, 2, 0, 0), (1, 2, 1, 1), (1, 1, 2, 3)) == [["From", "To", "Rate 20", "Rate 40ft"], rows[2]]


def test_the_names_of_a_matrix_keep_out_of_their_heading():
    rows = [["From", "To", ""], ["", "Ash", "Elm"], ["Ash", 0, 1], ["Elm", 1, 0]]
    assert filled(rows, (1, 2, 0, 0), (1, 1, 1, 2))[0] == ["From", "Ash", "Elm"]


def test_what_is_not_read_from_xlsb_is_noticed():
    def number_format(code):
        return b"\x2c\x10\xa4\0" + len(code).to_bytes(4, "little") + code.encode("utf-16-le")

    assert xlsb_shows_more("xl/styles.bin", number_format("00000"))
    assert not xlsb_shows_more("xl/styles.bin", number_format("0.000"))
    assert xlsb_shows_more("xl/worksheets/sheet1.bin", b"\xb1\x01\x04\1\0\0\0\xb0\x01\x10" + bytes(16))
