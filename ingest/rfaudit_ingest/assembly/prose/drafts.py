"""Goes through running text for evaluations, from the surest kind of figure to the least sure."""

from __future__ import annotations

from itertools import pairwise

from rfaudit_ingest.assembly.draft import Draft
from rfaudit_ingest.assembly.inputs.scope import Scope
from rfaudit_ingest.assembly.prose.anchors import is_anchor, mark_separations
from rfaudit_ingest.assembly.prose.distances import take_distance
from rfaudit_ingest.assembly.prose.last_resort import take_last_resort
from rfaudit_ingest.assembly.prose.passages import Prose
from rfaudit_ingest.assembly.prose.results import take_result
from rfaudit_ingest.assembly.prose.thresholds import (
    find_thresholds,
    list_ends,
    mark_interim_thresholds,
    take_one_milliwatt,
    take_threshold,
)
from rfaudit_ingest.assembly.reading_order import sentences_among
from rfaudit_ingest.readings.model import Record
from rfaudit_warehouse.records import Role


def add_prose_drafts(records: list[Record], scope: Scope, drafts: list[Draft]) -> None:
    sentences = sentences_among(records)
    prose = Prose(records, scope, drafts)
    mark_interim_thresholds(sentences)
    mark_separations(sentences, scope)
    anchors = [(s, r) for s in sentences for r in s.readings if is_anchor(r, s, scope)]
    thresholds = find_thresholds(sentences, records)
    prose.end_passages_at(sentence for sentence, _ in anchors)
    prose.end_passages_at(list_ends(thresholds, records))
    # Results with their own working first, so that a summary on the cover is seen to quote them.
    for sentence, anchor in sorted(anchors, key=lambda pair: not prose.powers_before(pair[0])):
        take_result(prose, sentence, anchor)
    for sentence, limit in thresholds:
        take_threshold(prose, sentence, limit)
    for earlier, sentence in pairwise(sentences):
        take_one_milliwatt(prose, earlier, sentence)
    for sentence in sentences:
        for distance in sentence.all(Role.DISTANCE):
            take_distance(prose, sentence, distance)
    if not drafts:
        take_last_resort(prose, sentences)
