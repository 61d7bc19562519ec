"""Workbooks calculated without Excel: the calculator, joined to the GEAR_ functions."""
