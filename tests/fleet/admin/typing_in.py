"""Fills in the admin's forms as a browser would: what the page holds is sent back, with some of it typed over."""

from html.parser import HTMLParser

from django.urls import reverse


class _Fields(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.values, self.select = {}, None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "select":
            self.select = given["name"]
        elif tag == "option" and "selected" in given:
            self.values[self.select] = given["value"]
        elif tag == "input" and given.get("type") != "checkbox":
            self.values[given["name"]] = given.get("value", "")
        elif tag == "input" and "checked" in given:
            self.values.setdefault(given["name"], []).append(given.get("value", "on"))


def shown(response):
    return _Fields(response.text).values


def url(model, view, *pk):
    return reverse(f"admin:fleet_{model}_{view}", args=pk)


def send(client, address, *parts, **typed):
    data = shown(client.get(address)) | typed
    for part in parts:
        data |= part
    return client.post(address, data)


def row(prefix, index, **typed):
    """An inline row. One that is added needs `count` too."""
    return {f"{prefix}-{index}-{name}": value for name, value in typed.items()}


def count(prefix, rows):
    return {f"{prefix}-TOTAL_FORMS": rows}


def errors(response):
    """Each error that the page shows, by the name of its field."""
    assert response.status_code == 200
    formsets = [each.formset for each in response.context["inline_admin_formsets"]]
    forms = [response.context["adminform"].form, *(form for formset in formsets for form in formset)]
    found = {form.add_prefix(name): each for form in forms for name, each in form.errors.items()}
    found |= {formset.prefix: formset.non_form_errors() for formset in formsets if formset.non_form_errors()}
    assert all(str(each) in response.text for each in found.values())
    return {name: " ".join(each) for name, each in found.items()}


def act(client, model, action, rows, **typed):
    data = {"action": f"{action}_selected", "_selected_action": [each.pk for each in rows], **typed}
    return client.post(url(model, "changelist"), data)
