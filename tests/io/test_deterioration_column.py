import pytest


def rates(shop):
    return [o.deterioration for job in shop.jobs for step in job.steps for o in step.options]


@pytest.mark.parametrize(
    ("header", "cell"),
    [("deterioration", "0.05"), ("Deterioration rate", "5%"), ("Deterioration (%)", "5")],
)
def test_the_rate_is_a_ratio(read, notes, header, cell):
    shop = read(f"Job,Machine,Duration,{header}\nA,Saw,4,{cell}\nB,Saw,2,\n")
    assert (rates(shop), shop.features, notes) == ([0.05, 0], {"deterioration"}, [])


def test_efficiency_divides_the_added_time_too(read):
    shop = read("Job,Machine,Time,Deterioration\nA,Saw,4,0.1", machines="Machine,OEE\nSaw,50%")
    assert rates(shop) == [0.2]


@pytest.mark.parametrize(("header", "cell"), [("", "-1"), ("", "3 min"), (" (min)", "3")])
def test_a_rate_that_is_no_ratio_is_refused_with_a_way_out(read, header, cell):
    text = f"Job,Machine,Duration,Deterioration{header}\nA,Saw,4,{cell}\n"
    with pytest.raises(ValueError, match=r'line \d: .*--column "deterioration="'):
        read(text)
    assert not read(text, columns={"deterioration": ""}).features
