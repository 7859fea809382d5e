from datetime import date

import pytest

from rfaudit_ingest.identity import read_identity
from rfaudit_ingest.identity.dates import parse_date
from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.pages.model import Document
from rfaudit_ingest.pages.transcription import load_transcription
from rfaudit_warehouse.records import Identity


def identity(text):
    return read_identity(load_transcription(text.encode(), ReadLimits()))


def test_reads_a_cover_of_labels_and_values():
    cover = """
Northgate Testing Co., Ltd.   Report No.: NG2403-17E
Applicant's name..........: Fernlight Devices Inc., 4 Mill Road, Dayton
Manufacturer              :   Other Works Ltd.
Product Name              :   Garden lamp with
                              motion sensor
Model/Type reference      :   GL-2
FCC ID: 2ZZAB-GL2 IC: 39990-GL2
Date of receipt           :   Mar. 1, 2024
Date of issue             :   Mar. 20, 2024
"""
    assert identity(cover) == Identity(
        fcc_id="2ZZAB-GL2",
        ic_number="39990-GL2",
        applicant="Fernlight Devices Inc.",
        product="Garden lamp with motion sensor",
        model="GL-2",
        lab="Northgate Testing Co., Ltd.",
        report_number="NG2403-17E",
        report_date=date(2024, 3, 20),
    )


def test_dot_leaders_that_ocr_has_broken_up_still_divide_label_from_value():
    found = identity("Applicant. .... ...... Fernlight Inc.\nTest item....    .: Garden lamp")
    assert (found.applicant, found.product) == ("Fernlight Inc.", "Garden lamp")


def test_a_letterhead_names_the_lab_but_a_title_does_not():
    assert identity("Northgate Test Centre\nRF exposure").lab == "Northgate Test Centre"
    assert identity("RF Exposure Compliance\nPower 1 mW").lab is None


def test_reads_a_letter():
    found = identity(
        "Fernlight Devices GmbH\n\n3rd June 2019\n\nDear Sir or Madam,\n"
        "Our lamp, model GL-2, carries FCC ID 2ZZAB-GL2."
    )
    assert (found.applicant, found.lab) == ("Fernlight Devices GmbH", None)
    assert (found.model, found.report_date) == ("GL-2", date(2019, 6, 3))
    assert found.fcc_id == "2ZZAB-GL2"


def test_reads_values_under_labels_that_stand_side_by_side():
    found = identity("Prepared for:        Prepared by:\nFernlight Inc.       Northgate Labs")
    assert (found.applicant, found.lab) == ("Fernlight Inc.", "Northgate Labs")


def test_reads_a_label_centred_on_a_cell_of_two_lines():
    found = identity(
        "Model:        GL-2\n              Fernlight Inc.\nApplicant:\n              4 Mill Road"
    )
    assert (found.model, found.applicant) == ("GL-2", "Fernlight Inc.")


def test_reads_plain_text_where_there_are_no_boxes():
    document = Document(["Applicant Fernlight Inc.\r\nModel No. GL-2\r\nIssue Date 2024/3/5"], [])
    found = read_identity(document)
    assert (found.applicant, found.model) == ("Fernlight Inc.", "GL-2")
    assert found.report_date == date(2024, 3, 5)


@pytest.mark.parametrize(
    "text",
    [
        "Prepared by: Test Engineer",
        "Antenna Model: ANT-5",
        "Model:\nBrand: Fernlight",
        "Model: N/A",
        "Product description\nThe lamp is mounted on a wall.",
        "Equipment List",
        "Powers are taken from Report No.: AB12345.",
        "Date of test: 2024-03-01",
        "Rev\tDate\tChange\n0\t2024-03-01\tFirst",
        "Site registration IC: 39990A-12",
        "Contains IC: 39990-M1",
        "Cover\fEquipment\tManufacturer\tModel\nAnalyser\tAcme\tA100",
    ],
)
def test_leaves_empty_what_is_not_the_exhibits_own(text):
    assert identity(text) == Identity()


@pytest.mark.parametrize(
    "text",
    ["IC ID: 39990-GL2", "ISED Certification Number\t39990-GL2", "Cover\fIC : 39990 - GL2"],
)
def test_reads_the_ic_number(text):
    assert identity(text).ic_number == "39990-GL2"


@pytest.mark.parametrize(
    "printed",
    [
        *("2023-09-14", "2023/9/14", "2023.09.14", "2023. 9. 14.", "2023年9月14日", "20230914"),
        *("Sep. 14, 2023", "Sept 14th 2023", "SEPTEMBER 14,2023", "Sep.14.2023", "2023-Sep-14"),
        *("14 September 2023", "14 Sep., 2023", "14^th of September, 2023", "14-Sep-23"),
        *("9/14/2023", "14/9/2023", "09/14/23", "14.09.2023", "09-14-2023", "09.14.2023"),
    ],
)
def test_reads_dates(printed):
    assert parse_date(printed) == date(2023, 9, 14)


def test_an_ambiguous_date_follows_the_custom_of_its_divider():
    assert parse_date("3/4/2021") == date(2021, 3, 4)
    assert parse_date("3.4.2021") == date(2021, 4, 3)


@pytest.mark.parametrize("printed", ["2023-02-30", "March 2023", "4.3.1", "2402-2480", ""])
def test_refuses_what_is_no_date(printed):
    assert parse_date(printed) is None
