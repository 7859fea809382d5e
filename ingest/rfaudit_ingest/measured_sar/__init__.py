"""Reads a report of measured SAR. `report.bind_sar_report` is the way in.

`tables` says what each table is for, and gives its columns their roles. The binder then takes each
line of results as it takes any row. `headlines` and `sums` attach what the report makes of them.
"""
