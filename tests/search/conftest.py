import pytest


@pytest.fixture(params=[[], ["links"]], ids=["chains", "links"])
def links(request):
    """A feature for `random_plant` that gives a shop kernels of its own, or none."""
    return request.param
