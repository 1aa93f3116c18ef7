"""Python values as payloads, and back."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
import pandas as pd
import pytest

from devs_ms._times import text_of
from devs_ms._values import Struct, from_json, to_json


@pytest.mark.parametrize(
    ("value", "plain"),
    [
        (Fraction(1, 4), 0.25),
        (Decimal("0.1"), 0.1),
        (np.float32(0.1), 0.1),
        ({3: "a", 4: "b"}.keys(), [3, 4]),
        ((number for number in (3, 4)), [3, 4]),
    ],
)
def test_numbers_and_lists_of_any_class(value: Any, plain: Any) -> None:
    assert to_json(value) == plain


def test_a_date_is_its_text_and_an_object_without_attributes_is_no_payload() -> None:
    assert to_json(pd.Timestamp("2020-01-01")) == "2020-01-01T00:00:00"
    with pytest.raises(TypeError, match="cannot be written"):
        to_json(object())


def test_a_time_may_come_from_numpy() -> None:
    assert text_of(np.timedelta64(3, "ms")) == "3000000ns"  # type: ignore[arg-type]


def test_a_field_named_like_a_method_of_dict_reaches_a_python_model() -> None:
    sent = Struct(items=[Struct(values=3)], keys=2)
    order = from_json(sent, None)
    assert (order.items[0].values, order.keys, order["keys"]) == (3, 2, 2)
    assert to_json(order) == sent


@dataclass
class Line:
    weight: float


@dataclass
class Order:
    first: Line
    limit: float


def test_the_fields_of_a_dataclass_get_their_classes() -> None:
    order = Order(Line(2.0), float("inf"))
    assert from_json(to_json(order), Order) == order
