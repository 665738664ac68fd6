"""Who wants to hear of what. An address with several subscriptions is one recipient."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from scheduling.models import Audience, Channel, Delivery, Digest, Subscription, Topic


@dataclass(frozen=True)
class Recipient:
    key: str
    name: str
    audiences: tuple[Audience, ...]
    channel: Channel | None = None

    @classmethod
    def by_mail(cls, subscriptions: Sequence[Subscription]) -> "Recipient":
        return cls(subscriptions[0].key, subscriptions[0].address, tuple(subscriptions))

    @classmethod
    def by_channel(cls, channel: Channel) -> "Recipient":
        return cls(f"channel:{channel.pk}", channel.name, (channel,), channel)

    @property
    def channel_id(self) -> int | None:
        return self.channel.pk if self.channel else None

    def delivery(self, topic: Topic, now: datetime, **fields: Any) -> Delivery:
        return Delivery(topic=topic, recipient=self.key, name=self.name, channel=self.channel, created_at=now, **fields)

    def at(self, site_id: int) -> list[Audience]:
        return [each for each in self.audiences if each.site_id in (None, site_id)]

    def wants(self, site_id: int, level: int) -> bool:
        return any(level >= each.lowest for each in self.at(site_id))

    def wants_digest(self, site_id: int) -> bool:
        return any(each.digest != Digest.NEVER for each in self.at(site_id))


def recipients() -> dict[str, Recipient]:
    """Every address and every channel that is switched on, by key."""
    by_address = defaultdict(list)
    for subscription in Subscription.objects.all():
        by_address[subscription.key].append(subscription)
    everyone = [
        *map(Recipient.by_mail, by_address.values()),
        *map(Recipient.by_channel, Channel.objects.filter(enabled=True)),
    ]
    return {each.key: each for each in everyone}
