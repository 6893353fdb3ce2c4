"""Gives a shop the usual meter, where the peak is asked for and no flag describes a site."""

from pymoo_wwo.io.shop_tables.site_terms import bare_site
from pymoo_wwo.shop.instance import Instance


def metered_for(instance: Instance, objectives: object) -> Instance:
    """The shop itself, unless these objectives need a meter that it lacks."""
    wants_peak = isinstance(objectives, list | tuple) and "peak" in objectives[:1]
    if wants_peak and instance.site is None:
        return instance.replace(site=bare_site(instance.units))
    return instance
