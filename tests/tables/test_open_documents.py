"""OpenDocument spreadsheets, built from their XML."""

import io
import zipfile

HEADER = ["IL", "solvent", "wt% water", "T/K", "ρ/g cm-3"]


def spreadsheet(share_kind, share):
    def cell(value):
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p>'
        kind = share_kind if value == share else "float"
        return f'<table:table-cell office:value-type="{kind}" office:value="{value}">'

    rows = "".join(
        "<table:table-row>"
        + "".join(f"{cell(value)}</table:table-cell>" for value in row)
        + "</table:table-row>"
        for row in (HEADER, ["[C4mim][BF4]", "water", share, 298.15, 1.14])
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Data">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return content.getvalue()


def test_a_sheet_is_read(read):
    (point,) = read(spreadsheet("float", 25)).points
    assert (point.value, point.amounts) == (1140, (0.25,))


def test_a_cell_formatted_as_a_percentage_is_not_read_a_hundred_times_too_small(read):
    outcome = read(spreadsheet("percentage", 0.25))
    assert not outcome.points
    assert "may be formatted as percentages" in outcome.rejects
