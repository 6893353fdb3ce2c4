"""``pymoo-wwo template``"""

import shlex
from argparse import Namespace
from datetime import date

from pymoo_wwo.io.atomic import write_atomically
from pymoo_wwo.io.template import template_bytes


def run(options: Namespace) -> int:
    """Write the workbook to start from."""
    path = options.workbook
    if path.suffix.lower() != ".xlsx":
        raise ValueError(f"the template is a workbook, so its name must end in .xlsx: {path}")
    if path.exists() and not options.overwrite:
        raise ValueError(f"{path} exists already: choose another name, or give --overwrite")
    if not path.parent.is_dir():
        raise ValueError(f"there is no folder {path.parent}")
    write_atomically(path, template_bytes(date.today()))
    print(f"Wrote {path}. Replace its made-up shop with yours, or plan it as it stands:")
    print(f"pymoo-wwo solve {shlex.quote(str(path))}")
    return 0
