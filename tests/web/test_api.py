import json
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from fastapi.testclient import TestClient
from hypothesis import given

import wayfare
from tests.support.cases import cases
from wayfare.examples import EXAMPLES
from wayfare.options.commands import command_for
from wayfare.web.datasets import Dataset
from wayfare.web.server import create_app
from wayfare.writers.answers import served_json
from wayfare.writers.tables import to_json

SHIPPING = EXAMPLES["shipping"]
ENDS = {"origin": "Rotterdam", "destination": "Milan"}


@pytest.fixture
def client():
    with TestClient(create_app(Dataset.load(SHIPPING.path, SHIPPING.reading)), "http://127.0.0.1:8000") as client:
        yield client


def upload(client, text, name="links.csv", **fields):
    return client.post("/api/upload", files={"file": (name, text)}, data=fields)


@pytest.mark.parametrize(
    ("network", "question", "body"),
    [
        *((name, one.question, one.arguments) for name, one in EXAMPLES.items()),
        ("shipping", "route", {**ENDS, "limits": {"hours": 40}, "avoid": ["Lyon"], "modes": ["rail", "road"]}),
        ("shipping", "alternatives", {**ENDS, "k": 3, "max_overlap": 0.7}),
        ("shipping", "trade-off", {**ENDS, "against": ["hours", "co2"]}),
        ("shipping", "reach", {"origins": ["Milan"], "within": 600, "reverse": True}),
        ("shipping", "matrix", {}),
    ],
)
def test_the_reply_is_what_the_matching_command_prints(client, cli, network, question, body):
    reply = client.post(f"/api/{question}", json={**body, "network": network})
    assert reply.status_code == 200
    assert (
        reply.text == cli(*command_for(question, EXAMPLES[network].path, EXAMPLES[network].reading, body), "--json").out
    )


@given(cases(min_links=8))
def test_the_short_cut_writes_the_same_json(case):
    net = case.read()
    trip = wayfare.route(net, "p0", wayfare.reach(net, "p0").places[-1])
    assert served_json(trip) == f"{to_json(trip.to_dict())}\n".encode()


@pytest.mark.parametrize(
    ("question", "body", "status", "kind", "field"),
    [
        ("route", {**ENDS, "via": ["Basle"]}, 400, "UnknownPlace", "via"),
        ("route", {**ENDS, "limits": {"hours": 1}}, 422, "NoRoute", "limits"),
        ("route", {**ENDS, "modes": ["mule"]}, 400, "InputError", "modes"),
        ("route", {"origin": "Milan"}, 400, "InputError", "destination"),
        ("route", {**ENDS, "network": "/etc/passwd"}, 404, "NotFound", None),
        ("matrix", {"output": "costs.csv"}, 400, "InputError", "output"),
        ("matrix", {"origins": ["Milan"] * 1001, "destinations": ["Lyon"] * 1000}, 413, "LimitExceeded", None),
        ("curriculum", {"courses": EXAMPLES["courses"].path}, 400, "InputError", "courses"),
        ("tour", {"start": "Milan", "time_limit": 1e9}, 413, "LimitExceeded", "time_limit"),
        ("route", {**ENDS, "via": ["x" * 2**20]}, 413, "LimitExceeded", None),
    ],
)
def test_refusals(client, question, body, status, kind, field):
    reply = client.post(f"/api/{question}", json=body)
    assert (reply.status_code, reply.json()["kind"], reply.json().get("field")) == (status, kind, field)


@pytest.mark.parametrize(
    "body", [b"{", b"[" * 10**5, b'{"origin": NaN, "destination": "\\ud800"}', b"\xff", iter([b" " * 2**21])]
)
def test_broken_bodies_are_refused(client, body):
    assert client.post("/api/route", content=body, headers={"content-type": "application/json"}).status_code in (
        400,
        413,
    )


def test_completion_info_and_courses_in_the_body(client):
    assert client.get("/api/places?q=MÀ").json() == {"places": ["Mannheim", "Marseille"]}
    assert client.get("/api/info").json()["links"] == 34
    assert client.post("/api/curriculum", json={"courses": [{"course": "a", "hours": 2}]}).json()["cost"] == 2


def test_uploads_stay_apart_and_a_full_server_refuses(client, monkeypatch):
    monkeypatch.setenv("WAYFARE_MAX_SERVED_NETWORKS", "2")
    names = [upload(client, f"from,to,cost\nA,B,{cost}\n").json()["network"] for cost in (1, 2)]
    assert upload(client, "from,to,cost\nA,B,3\n").status_code == 413
    asked = [client.post("/api/route", json={"origin": "A", "destination": "B", "network": name}) for name in names]
    assert [reply.json()["cost"] for reply in asked] == [1, 2]
    assert client.post("/api/route", json=ENDS).json()["cost"] == 890
    assert client.delete(f"/api/networks/{names[0]}").status_code == 200
    assert upload(client, "from,to,cost\nA,B,3\n").status_code == 200


def test_an_upload_cannot_name_a_file(client):
    assert upload(client, "from,to,cost\nA,B,1\n", options=json.dumps({"places": SHIPPING.path})).status_code == 400
    assert client.post("/api/upload", data={"base": SHIPPING.path}).status_code == 404
    assert upload(client, "x,y\n1,z\n", SHIPPING.path).json()["message"].startswith("links.csv: ")
    assert client.get("/static/..%2Fpage.py").status_code == 404


def test_foreign_requests_and_missing_tokens_are_refused(client, cli):
    for headers in ({"host": "example.test"}, {"origin": "http://example.test"}, {"origin": "http://127.0.0.1:9"}):
        assert client.post("/api/route", json=ENDS, headers={"origin": "http://127.0.0.1:8000"}).status_code == 200
        reply = TestClient(client.app, "http://localhost").post("/api/route", json=ENDS, headers=headers)
        assert reply.status_code == 403
    guarded = TestClient(create_app(token="secret"), "http://localhost")
    codes = [
        guarded.get("/api/health", headers={"authorization": f"Bearer {one}"}).status_code for one in ("no", "secret")
    ]
    assert codes == [401, 200]
    assert "needs --token" in cli("serve", "--host", "0.0.0.0").err


def test_long_questions_hold_up_no_route(client, monkeypatch):
    begun, release, real = threading.Semaphore(0), threading.Event(), wayfare.tour

    def slow_tour(*arguments, **named):
        begun.release()
        release.wait(60)
        return real(*arguments, **named)

    monkeypatch.setattr(wayfare, "tour", slow_tour)
    with ThreadPoolExecutor(8) as pool:
        tours = [pool.submit(client.post, "/api/tour", json={"start": "Milan", "stops": ["Lyon"]}) for _ in range(8)]
        assert all(begun.acquire(timeout=60) for _ in tours)
        codes = [client.post("/api/route", json=ENDS).status_code, client.post("/api/tour", json={}).status_code]
        release.set()
    assert (codes, {tour.result().status_code for tour in tours}) == ([200, 429], {200})


def test_routes_on_an_index_get_their_own_answers_and_errors(client):
    saved = Path(__file__).parent.parent / "fixtures" / "format-1.wayfare"
    network, net = upload(client, saved.read_bytes()).json()["network"], wayfare.read(saved)

    def ask(place):
        return client.post("/api/route", json={**ENDS, "destination": place, "network": network}).json()

    with ThreadPoolExecutor(8) as pool:
        refusal, *replies = pool.map(ask, ["Moon", *net.places])
    assert refusal["kind"] == "UnknownPlace"
    assert replies == [wayfare.route(net, "Rotterdam", place).to_dict() for place in net.places]
