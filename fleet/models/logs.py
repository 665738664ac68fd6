from django.conf import settings
from django.db import models

from fleet.models.equipment import Equipment
from fleet.models.fields import KeyField


class LogBlock(models.Model):
    """A stretch of one machine's operating log, packed by `fleet.logs.rows`. A machine's blocks never overlap.

    `start` is the time of its first row, and `end` is when its last row stops holding.
    """

    equipment = models.ForeignKey(Equipment, models.PROTECT, related_name="log_blocks", db_index=False)
    start = models.DateTimeField()
    end = models.DateTimeField()
    # Totals, so that a list of logs need not unpack them.
    rows = models.PositiveIntegerField(default=0)
    logged_hours = models.FloatField(default=0)
    running_hours = models.FloatField(default=0)
    data = models.BinaryField()

    class Meta:
        verbose_name = "operating log"
        constraints = [models.UniqueConstraint(fields=["equipment", "start"], name="log_block_once")]

    def __str__(self) -> str:
        return f"Log of {self.equipment.tag} from {self.start:%Y-%m-%d}"


class LogMapping(models.Model):
    """How to read one kind of export: a `fleet.logs.mapping.Mapping`, saved under a name."""

    name = models.CharField(max_length=100)
    key = KeyField("name", unique=True)
    settings = models.JSONField()

    class Meta:
        ordering = ["key"]

    def __str__(self) -> str:
        return self.name


class LogChange(models.Model):
    """On record: a file that changed a machine's log, or a period that was taken out of it."""

    class Action(models.TextChoices):
        IMPORTED = "imported"
        REMOVED = "removed", "Taken out"

    equipment = models.ForeignKey(Equipment, models.CASCADE, related_name="log_changes")
    action = models.CharField(max_length=10, choices=Action)
    start = models.DateTimeField()
    end = models.DateTimeField()
    rows = models.PositiveIntegerField()
    note = models.CharField(max_length=300, help_text="The file's name, or the reason for taking the period out.")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    made_at = models.DateTimeField()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.equipment.tag}: {self.rows:,} rows {self.get_action_display().lower()}"
