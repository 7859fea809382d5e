"""A constructed filing with two wrong densities, and a test report that disagrees with it."""

from tests.report.exhibits import pdf_bytes

FCC_ID = "2ZZAB-X1"
ROWS = (
    ("802.11b", "2412", "14.00", "3.00", "20", "0.0997", "1.0"),  # 0.00997 follows
    ("802.11g", "2437", "12.00", "3.00", "20", "0.0063", "1.0"),
    ("802.11n", "2462", "11.00", "3.00", "20", "0.0081", "1.0"),  # 0.0050 follows
    ("802.11a", "5180", "8.00", "2.00", "20", "0.0020", "1.0"),
)
TEST_REPORT = f"""FCC Part 15.247 Test Report
FCC ID: {FCC_ID}

1. Description of the equipment under test
Operating frequency: 2412-2462 MHz (802.11b/g/n)
Antenna gain: 5.0 dBi

2. Maximum peak conducted output power
Mode\tFrequency (MHz)\tPeak output power (dBm)\tLimit (dBm)\tResult
802.11b\t2412\t17.80\t30\tPass
802.11g\t2437\t18.70\t30\tPass
"""


def files():
    exhibit = pdf_bytes(ROWS, letterhead=f"FCC ID: {FCC_ID}")
    return {"exposure.pdf": exhibit, "test report.txt": TEST_REPORT.encode()}
