"""The record of how times were made, and the shares of the categories."""

from fractions import Fraction

import pytest

from ushape import InputError
from ushape.model.study import UNCATEGORISED, Study


def study_of(*nodes):
    return Study.of(list(enumerate(nodes)))


def test_shares_follow_the_times_and_tasks_without_a_category_come_last():
    study = study_of({}, {"time_parts": {"Value": 3, "Waste": 1}}, {"time_parts": {"Waste": 1}})
    assert study.categories == ("Value", "Waste", UNCATEGORISED)
    assert list(study.shares([1, 8, 1]).values()) == [Fraction(n, 10) for n in (6, 3, 1)]


def test_a_standard_time_knows_what_was_observed():
    made = {"method": "mean", "cells": {"1": 10, "2": 13}, "rating": 1.1, "allowance": 0.1}
    first, second = study_of({"time_study": made}, {}).times
    assert (first.observed, first.factor, second) == (Fraction(23, 2), Fraction(121, 100), None)


def test_a_column_of_text_with_the_same_name_is_no_study():
    assert study_of({"time_study": "May", "time_parts": "3"}) == Study()


@pytest.mark.parametrize("node", [{"time_study": {"method": "mean"}}, {"time_parts": {"A": -1}}])
def test_a_broken_record_names_its_task(node):
    with pytest.raises(InputError, match="of task 0"):
        study_of(node)
