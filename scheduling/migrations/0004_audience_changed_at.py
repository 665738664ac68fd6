from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("scheduling", "0003_calibration_factor_high_calibration_factor_low_and_more")]

    operations = [
        migrations.RenameField("channel", "created_at", "changed_at"),
        migrations.RenameField("subscription", "created_at", "changed_at"),
        migrations.RenameField("historicalsubscription", "created_at", "changed_at"),
        migrations.AlterField("channel", "changed_at", models.DateTimeField(auto_now=True)),
        migrations.AlterField("subscription", "changed_at", models.DateTimeField(auto_now=True)),
    ]
