"""The reviewer's report: pages, crops, annotated PDFs, draft comments and a workbook."""
