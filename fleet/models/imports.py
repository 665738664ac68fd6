from django.conf import settings
from django.db import models
from django.urls import reverse


class ImportJob(models.Model):
    """Uploaded tables, or a log, on the way in: checked by a worker, shown to the sender, and saved on request."""

    class State(models.TextChoices):
        CHECKING = "checking", "Being checked"
        REFUSED = "refused", "Needs attention"
        READY = "ready", "Ready to save"
        SAVING = "saving", "Being saved"
        SAVED = "saved", "Saved"

    class Kind(models.TextChoices):
        TABLES = "tables"
        LOG = "log"

    kind = models.CharField(max_length=10, choices=Kind, default=Kind.TABLES)
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    title = models.CharField(max_length=200)
    created = models.DateTimeField()
    state = models.CharField(max_length=10, choices=State, default=State.CHECKING, db_index=True)
    options = models.JSONField(default=dict)
    by_sheet = models.JSONField(default=dict)
    report = models.JSONField(default=dict)
    # Counts every claim and request, so that a worker or a form that has been overtaken can tell.
    turn = models.PositiveIntegerField(default=0)
    attempts = models.PositiveSmallIntegerField(default=0)
    leased_until = models.DateTimeField(null=True, blank=True)
    percent = models.PositiveSmallIntegerField(default=0)
    doing = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["-id"]
        default_permissions = ()

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("log-job" if self.kind == self.Kind.LOG else "import-job", args=[self.pk])

    @property
    def is_pending(self) -> bool:
        return self.state in (self.State.CHECKING, self.State.SAVING)


class ImportFile(models.Model):
    """Kept in the database, since the worker may be on another host. It goes once its job is saved.

    A log is kept as several of these, which are its pieces in order.
    """

    job = models.ForeignKey(ImportJob, models.CASCADE, related_name="files")
    name = models.CharField(max_length=255)
    data = models.BinaryField()

    class Meta:
        ordering = ["id"]
        default_permissions = ()

    def __str__(self) -> str:
        return self.name
