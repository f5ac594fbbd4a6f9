"""What `exact.verify` says of a document, without the files."""

import json
from decimal import Decimal

from exact.verify.claims import verify
from ushape.model.network import Network
from ushape.model.problem import Problem
from ushape.reading.balance.files import from_document


def verdict_on(graph, document):
    document = json.loads(json.dumps(document), parse_float=Decimal)
    stated = from_document("result.json", document)
    problem = Problem.of(Network.of(graph, stated.limits), stated.cycle_time, stated.layout)
    return verify(problem, stated, document)
