"""Goes through running text for evaluations, from the surest kind of figure to the least sure."""

from __future__ import annotations

from itertools import pairwise

from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.binding.inputs.scope import Scope
from rfaudit_ingest.binding.prose.anchors import is_anchor, mark_separations
from rfaudit_ingest.binding.prose.distances import take_distance
from rfaudit_ingest.binding.prose.last_resort import take_last_resort
from rfaudit_ingest.binding.prose.passages import Prose
from rfaudit_ingest.binding.prose.results import take_result
from rfaudit_ingest.binding.prose.thresholds import (
    find_thresholds,
    list_ends,
    mark_interim_thresholds,
    take_one_milliwatt,
    take_threshold,
)
from rfaudit_ingest.binding.reading_order import sentences_among
from rfaudit_ingest.candidates.model import Statement
from rfaudit_warehouse.records import Role


def add_prose_drafts(statements: list[Statement], scope: Scope, drafts: list[Draft]) -> None:
    sentences = sentences_among(statements)
    prose = Prose(statements, scope, drafts)
    mark_interim_thresholds(sentences)
    mark_separations(sentences, scope)
    anchors = [(s, c) for s in sentences for c in s.candidates if is_anchor(c, s, scope)]
    thresholds = find_thresholds(sentences, statements)
    prose.end_passages_at(sentence for sentence, _ in anchors)
    prose.end_passages_at(list_ends(thresholds, statements))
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
