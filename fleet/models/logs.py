from django.db import models

from fleet.models.equipment import Equipment


class LogBlock(models.Model):
    """A stretch of one machine's operating log, packed by `fleet.logs.samples`. A machine's blocks never overlap."""

    equipment = models.ForeignKey(Equipment, models.PROTECT, related_name="log_blocks", db_index=False)
    start = models.DateTimeField()
    end = models.DateTimeField()
    data = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["equipment", "start"], name="log_block_once")]

    def __str__(self) -> str:
        return f"Log of {self.equipment.tag} from {self.start:%Y-%m-%d}"
