from django.apps import AppConfig


class SchedulingConfig(AppConfig):
    name = "scheduling"
    verbose_name = "Alerts and work"

    def ready(self) -> None:
        from fleet.signals import machines_changed
        from scheduling.notices.queueing import on_alerts_raised
        from scheduling.signals import alerts_raised
        from scheduling.staleness import on_machines_changed
        from scheduling.work import overtaken

        alerts_raised.connect(on_alerts_raised)
        machines_changed.connect(on_machines_changed)
        machines_changed.connect(overtaken.on_machines_changed)
