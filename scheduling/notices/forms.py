from typing import Any

from django import forms

from fleet.forms import DateInput
from scheduling.models import Channel, Subscription
from scheduling.notices.chat import validate_url

WISHES = ["site", "level", "digest", "digest_day", "digest_hour"]


class AudienceForm(forms.ModelForm[Any]):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if isinstance(site := self.fields.get("site"), forms.ModelChoiceField):
            site.empty_label, site.help_text = "Every site", ""
        if hour := self.fields.get("digest_hour"):
            hour.widget.attrs["max"] = 23


class SubscriptionForm(AudienceForm):
    class Meta:
        model = Subscription
        fields = ["address", *WISHES]
        labels = {"address": "E-mail address"}
        help_texts = {"address": ""}


class ChannelForm(AudienceForm):
    """The URL is written and never read back, not even into a form that has an error."""

    secret = forms.CharField(
        label="Apprise URL",
        max_length=2000,
        validators=[validate_url],
        widget=forms.PasswordInput(attrs={"autocomplete": "new-password"}),
        help_text="Such as jsons://host/path, or a Slack, Teams or Discord webhook's address. It is never shown again.",
    )

    class Meta:
        model = Channel
        fields = ["name", "secret", *WISHES, "enabled"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if self.instance.pk:
            self.fields["secret"].required = False
            self.fields["secret"].help_text = "Leave it blank to keep the stored one, which is never shown."

    def save(self, commit: bool = True) -> Channel:
        self.instance.url = self.cleaned_data["secret"] or self.instance.url
        return super().save(commit)


class AnswerForm(forms.Form):
    action = forms.ChoiceField(choices=[(each, each) for each in ("acknowledge", "snooze", "take-back")])
    note = forms.CharField(max_length=500, required=False)
    until = forms.DateField(label="Snooze until", required=False, widget=DateInput)

    def clean(self) -> None:
        action, until = self.cleaned_data.get("action"), self.cleaned_data.get("until")
        if action == "snooze" and not until and "until" not in self.errors:
            self.add_error("until", "Choose the day on which it should come back.")
        elif action == "acknowledge" and until:  # The Enter key presses the first button.
            self.add_error("until", "To snooze, press Snooze. To acknowledge, clear this day.")
