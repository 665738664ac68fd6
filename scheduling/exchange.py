"""The tables of this app that are imported and exported with the fleet's."""

from fleet.exchange.records import Writer
from fleet.exchange.registry import register
from fleet.exchange.spec import TableSpec, columns_of
from scheduling.models import Subscription

_column = columns_of(Subscription)

register(
    TableSpec(
        "subscriptions",
        Subscription,
        ("address", "site"),
        (
            _column("address*", "email, mail, email address, recipient"),
            _column("site", "plant"),
            _column("level"),
            _column("digest"),
            _column("digest_hour"),
            _column("digest_day"),
        ),
        Writer.write,
        "Who is sent alerts by e-mail.",
    )
)
