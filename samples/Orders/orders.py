"""Runs on the workers, which find this module and pydantic under dep/."""

import logging
from collections.abc import Iterator
from decimal import Decimal

from pydantic import BaseModel, Field, ValidationError


class Item(BaseModel):
    quantity: int = Field(gt=0)
    price: Decimal = Field(ge=0, decimal_places=2)


class Order(BaseModel):
    id: int
    customer: str
    items: list[Item] = Field(min_length=1)


def parse(message: str) -> Iterator[tuple[int, str, Decimal]]:
    """Gives one row for a valid order, and none for anything else."""
    try:
        order = Order.model_validate_json(message)
    except ValidationError as error:
        logging.warning("Skipped a message: %s", error.errors()[0]["msg"])
        return

    total = sum((item.quantity * item.price for item in order.items), Decimal(0))
    yield order.id, order.customer, total
