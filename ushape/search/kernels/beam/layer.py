"""The best states at the same depth: a bounded heap, hashed against repeats."""

from typing import NamedTuple

import numpy as np

from ushape.search.kernels.beam.proof import Proof, begin_layer, drop, layer_is_whole
from ushape.search.kernels.bits import Bits, Floats, Ints, copy, equal
from ushape.search.kernels.jit import helper

START, SIZE = range(2)
NONE = -1


class Layer(NamedTuple):
    """The layer being filled. Its slot s is row `counts[START] + s` of `states`."""

    states: Bits  # the remembered states, of all layers so far
    parents: Ints  # for each of those rows, the row that it came from
    counts: Ints  # START and SIZE
    identity: int  # the first words of a row, which tell states apart; the next is the cost
    proof: Proof
    scores: Floats  # [slot]
    hashes: Bits  # [slot]
    heap: Ints  # slots, with the lowest score on top
    places: Ints  # [slot]: where it is in the heap
    buckets: Ints  # the first slot of each hash chain, plus 1
    chain: Ints  # [slot]: the next in its chain


@helper
def threshold(layer: Layer) -> float:
    """Return the score that a state must beat to be kept."""
    return float(layer.scores[layer.heap[0]]) if layer.counts[SIZE] == len(layer.heap) else -np.inf


@helper
def keep(layer: Layer, state: Bits, key: np.uint64, score: float, parent: int) -> None:
    """Keep a state, unless it is there at no more cost, or loses to one with its key or to all."""
    if not layer_is_whole(layer.proof) and score <= threshold(layer):
        return  # with no need to find out whether it is a repeat
    slot = _slot_of(layer, key)
    if slot != NONE:
        rival = layer.states[layer.counts[START] + slot]
        if equal(state[: layer.identity], rival):
            if len(state) == layer.identity or rival[layer.identity] <= state[layer.identity]:
                return
        else:
            drop(layer.proof)  # two states with one key: the better stays
            if score <= layer.scores[slot]:
                return
    elif score <= threshold(layer):
        drop(layer.proof)
        return
    else:
        if layer.counts[SIZE] < len(layer.heap):
            slot = layer.places[layer.counts[SIZE]] = layer.counts[SIZE]
            layer.counts[SIZE] += 1
        else:
            drop(layer.proof)
            slot = layer.heap[0]
            _unlink(layer, slot)
        layer.hashes[slot] = key
        layer.chain[slot] = layer.buckets[_bucket(layer, key)] - 1
        layer.buckets[_bucket(layer, key)] = slot + 1
    layer.scores[slot] = score
    _settle(layer, slot, layer.places[slot], layer.counts[SIZE])
    copy(layer.states[layer.counts[START] + slot], state)
    layer.parents[layer.counts[START] + slot] = parent


@helper
def holds(layer: Layer, state: Bits, key: np.uint64) -> bool:
    """Return whether a state with its key is in the layer."""
    slot = _slot_of(layer, key)
    return slot != NONE and equal(state[: layer.identity], layer.states[layer.counts[START] + slot])


@helper
def pop_worst(layer: Layer, size: int) -> int:
    """Take the top off a heap that now has `size` slots. The states stay where they are."""
    slot = layer.heap[0]
    _settle(layer, layer.heap[size - 1], 0, size - 1)
    return int(slot)


@helper
def begin_next(layer: Layer) -> None:
    """Remember this layer's states, and start an empty layer after them."""
    for slot in range(layer.counts[SIZE]):
        layer.buckets[_bucket(layer, layer.hashes[slot])] = 0
    if layer.counts[SIZE]:  # empty layers in a row are judged together
        begin_layer(layer.proof)
    layer.counts[START] += layer.counts[SIZE]
    layer.counts[SIZE] = 0


@helper
def _slot_of(layer: Layer, key: np.uint64) -> int:
    slot = layer.buckets[_bucket(layer, key)] - 1
    while slot != NONE and layer.hashes[slot] != key:
        slot = layer.chain[slot]
    return int(slot)


@helper
def _bucket(layer: Layer, key: np.uint64) -> np.uint64:
    return key & np.uint64(len(layer.buckets) - 1)


@helper
def _unlink(layer: Layer, slot: int) -> None:
    bucket = _bucket(layer, layer.hashes[slot])
    before = layer.buckets[bucket] - 1
    if before == slot:
        layer.buckets[bucket] = layer.chain[slot] + 1
        return
    while layer.chain[before] != slot:
        before = layer.chain[before]
    layer.chain[before] = layer.chain[slot]


@helper
def _settle(layer: Layer, slot: int, place: int, size: int) -> None:
    """Move a slot up or down from a place in the heap to where its score belongs."""
    heap, scores = layer.heap, layer.scores
    while True:
        other = 2 * place + 1
        if other + 1 < size and scores[heap[other + 1]] < scores[heap[other]]:
            other += 1
        if place and scores[heap[(place - 1) >> 1]] > scores[slot]:
            other = (place - 1) >> 1
        elif other >= size or scores[heap[other]] >= scores[slot]:
            break
        heap[place] = heap[other]
        layer.places[heap[place]] = place
        place = other
    heap[place], layer.places[slot] = slot, place
