"""Tells a number from a file, where a flag takes either."""

import os
import re

from pymoo_wwo.io.content import split_choice
from pymoo_wwo.io.tables.numbers import split_amount


def is_amount(text: str) -> bool:
    """Whether a text is meant as an amount. A file of that name wins, and 2027.csv is a file."""
    is_file = os.path.exists(split_choice(text)[0]) or re.search(r"\.[A-Za-z]\w+(#|$)", text)
    return not is_file and split_amount(text) is not None
