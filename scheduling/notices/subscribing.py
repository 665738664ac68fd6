"""Who may manage which subscription: anyone their own, planners anyone's."""

from django.contrib.auth.models import User
from django.db.models import Q, QuerySet

from fleet import services
from fleet.models.fields import key_of
from fleet.waking import wake
from scheduling.models import Subscription


def manages_all(user: User) -> bool:
    return user.has_perm("scheduling.change_subscription")


def managed_by(user: User) -> QuerySet[Subscription]:
    """One's own are those to the account's address, and those that one made oneself."""
    rows = Subscription.objects.select_related("site")
    return rows if manages_all(user) else rows.filter(Q(owner=user) | Q(key=key_of(user.email)))


def subscribe(subscription: Subscription, *, user: User) -> Subscription:
    """Add or change a subscription. Its address is then sent the open alerts that it has not had."""
    if not manages_all(user):
        _check_address(key_of(subscription.address), user)
        subscription.owner = user
    services.save(subscription, author=user)
    wake("scheduling.tasks.queue_notices")
    return subscription


def _check_address(key: str, user: User) -> None:
    mine = managed_by(user)
    if key == key_of(user.email) or mine.filter(key=key).exists():
        return
    if user.email:
        raise services.refusal(
            f"You can subscribe your own address, {user.email}. Ask a planner for others.", "address"
        )
    accounts = User.objects.filter(email__iexact=key)
    if Subscription.objects.filter(key=key).exists() or accounts.exists():
        raise services.refusal("Someone else manages this address. Ask a planner.", "address")
