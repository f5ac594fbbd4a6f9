"""Confirm a result document: its balance, and its lower bound by its certificate."""

import argparse

from exact.verify.claims import verify
from ushape.basics.errors import InputError
from ushape.cli import face
from ushape.model.network import Network
from ushape.model.problem import Problem
from ushape.reading.balance.files import from_document
from ushape.reading.files.content import Content
from ushape.reading.files.json_text import is_json, parse


def configure(parser: argparse.ArgumentParser) -> None:
    face.add_network(parser)
    parser.add_argument(
        "result", metavar="RESULT", help="a .json file, as `ushape solve --certify -o` writes"
    )
    parser.epilog = "Exit status: 0 confirmed, 1 wrong or not confirmed, 2 bad input."


def run(args: argparse.Namespace) -> int:
    content = Content.of(args.result)
    if content.is_workbook or not is_json(text := content.text()):
        raise InputError(f"{content.name}: only a .json result document states a bound")
    document = parse(content.name, text)
    stated = from_document(content.name, document)
    if stated.cycle_time is None:
        raise InputError(f'{content.name}: it has no "cycle_time"')
    network = Network.of(face.read_network(args, stated.limits), stated.limits)
    verdict = verify(Problem.of(network, stated.cycle_time, stated.layout or "u"), stated, document)
    print(verdict)
    return 0 if verdict.word == "Confirmed" else 1
