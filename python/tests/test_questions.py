import json
import pickle
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import locoh
import pandas
import pytest
from conftest import KEY, eventually
from locoh import local

E12 = "x^3+y^7+x*y^5"
ENDLESS = "(x^5+y^6*z+z^7*x+x*y*z*w^2)*(x*w+y^3+z^2*w^3)^2"


def test_every_kind_has_a_function_that_gives_its_example(engine, examples):
    assert len(examples) >= 15
    for kind, (request, expected) in examples.items():
        name = kind.replace("-", "_")
        assert callable(getattr(locoh, name))
        result = getattr(engine, name)(**request)
        assert result.job.result == expected
        assert set(expected) <= {field.removesuffix("_") for field in result.as_dict()}
        assert result._repr_markdown_().startswith("- **Question:**")
        assert str(result).startswith(f"Question: {kind}")


def test_numbers_are_python_s(engine):
    b = engine.b_function("x^2-y^3", point=[0, 0])
    assert [root.root for root in b.roots] == [Fraction(-5, 6), -1, Fraction(-7, 6)]
    assert type(b.log_canonical_threshold) is Fraction and type(b.roots[0].multiplicity) is int
    [points] = engine.singularities("y^2-(x^2+1)^2").points
    assert {point[0] for point in points.approximations} == {1j, -1j}


def test_a_point_may_be_named_and_must_be_exact():
    f = "(x-1/2)^2+(y-1/3)^3"
    assert locoh.invariants(f, point={"y": Fraction(1, 3), "x": 1 / 2}).type == "A2"
    with pytest.raises(locoh.Error, match="point: 0.333.* is a rounded number"):
        locoh.invariants(f, point=[1 / 2, 1 / 3])
    with pytest.raises(locoh.Error, match="point: a set has no order"):
        locoh.invariants(f, point={1, 0})


def test_errors_carry_their_code_place_and_notes(engine):
    with pytest.raises(locoh.Error) as unread:
        engine.invariants("x^2+*y")
    error = pickle.loads(pickle.dumps(unread.value))
    assert (error.code, error.field, error.position["column"]) == ("invalid_polynomial", "f", 5)
    with pytest.raises(locoh.Error, match="note: .*b-function") as failed:
        engine.spectrum("x^2*y^2")
    assert failed.value.code == "not_isolated"
    with pytest.raises(locoh.Error) as late:
        engine.b_function(ENDLESS, timeout_seconds=0.05)
    assert late.value.code == "time_limit"
    with pytest.raises(locoh.Error) as unknown:
        engine.invariants(E12).export("word")
    assert unknown.value.code == "invalid_request"


def test_a_list_gives_rows_and_goes_on_past_a_failure(engine):
    table = pandas.DataFrame(engine.invariants([E12, "x^2*y^2", "x^2+y^5"]))
    assert list(table.input) == [E12, "x^2*y^2", "x^2+y^5"]
    assert list(table.milnor_number.fillna(-1)) == [12, -1, 4]
    assert list(table.error.fillna("")) == ["", "not_isolated", ""]
    assert engine.invariants({"cusp": "x^2+y^3"})[0]["name"] == "cusp"
    assert [row["type"] for row in engine.invariants(f"x^2+y^{k}" for k in (2, 3))] == ["A1", "A2"]


def test_a_list_is_one_input_where_the_kind_takes_a_list():
    assert locoh.residue(["x^2", "y"], numerator="x").total == 1
    rows = locoh.residue([["x^2", "y"], ["2*x^2", "y"]], numerator="x")
    assert [row["total"] for row in rows] == [1, Fraction(1, 2)]


def test_results_survive_pickling(engine):
    result = engine.standard_basis(E12)
    copy = pickle.loads(pickle.dumps(result))
    assert copy == result and "ring" in copy.export("singular")


def test_threads_get_their_own_answers():
    with ThreadPoolExecutor(4) as pool:
        found = pool.map(lambda k: locoh.invariants(f"x^2+y^{k + 1}").milnor_number, range(1, 30))
    assert list(found) == list(range(1, 30))


def interrupt(progress):
    if progress.stage not in ("queued", "running", "starting"):
        raise KeyboardInterrupt


def test_an_interrupt_ends_the_local_engine():
    local.end_idle_sessions()
    locoh.invariants(E12)
    session = local.idle[0].process.pid
    with open(f"/proc/{session}/task/{session}/children") as children:
        [child] = children.read().split()
    with pytest.raises(KeyboardInterrupt):
        locoh.Local(progress=interrupt).b_function(ENDLESS)

    def has_ended():
        try:
            with open(f"/proc/{child}/status") as status:
                return "zombie" in status.read()
        except OSError:
            return True

    eventually(has_ended)
    assert locoh.invariants(E12).milnor_number == 12


def test_an_interrupt_cancels_a_server_s_job(server):
    client = locoh.Client(server, api_key=KEY, progress=interrupt)
    with pytest.raises(KeyboardInterrupt):
        client.b_function(ENDLESS)
    assert json.loads(client._call("GET", "/v1/jobs?limit=1"))["jobs"][0]["status"] == "cancelled"


def test_a_wrong_key_is_refused(server):
    with pytest.raises(locoh.Error) as refused:
        locoh.Client(server, api_key="wrong").invariants([E12])
    assert refused.value.code == "unauthorized"


def test_a_session_that_was_killed_is_replaced():
    locoh.invariants(E12)
    for session in local.idle:
        session.process.kill()
        session.process.wait()
    assert locoh.invariants(E12).milnor_number == 12
