"""``pymoo-wwo design``"""

from argparse import Namespace

from pymoo_wwo.cli.compare import closing_words, study_options
from pymoo_wwo.study.design import LEVELS, parameter_design


def run(options: Namespace) -> int:
    """Run the parameter design, and print its response table."""
    levels = {name: getattr(options, name) for name in LEVELS if getattr(options, name)}
    with study_options(options) as settings:
        design = parameter_design(options.instance, levels=levels, **settings)
    print(f"Mean GD at each level:\n\n{design.response()}")
    return closing_words(design.study, options, "design.md")
