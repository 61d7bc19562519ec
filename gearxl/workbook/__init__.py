"""Workbooks and tables without a spreadsheet program: read, calculate, patch and build."""
