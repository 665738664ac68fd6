import pytest

from fleet import services
from scheduling.models import Subscription

pytestmark = pytest.mark.django_db


def test_an_address_subscribes_to_a_site_once_in_any_case():
    services.save(Subscription(address="Ann@plant.example"), author=None)
    with pytest.raises(services.Rejected, match="same site and address"):
        services.save(Subscription(address="ann@PLANT.example"), author=None)


@pytest.mark.parametrize("address", ["ann", "ann@plant.example\nBcc: eve@plant.example", "a@x.example, b@x.example"])
def test_what_is_not_one_address_is_refused(address):
    with pytest.raises(services.Rejected, match="valid email"):
        services.save(Subscription(address=address), author=None)
