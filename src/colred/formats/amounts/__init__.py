"""A column of amounts, from a table as a spreadsheet saved it or a person typed it."""
