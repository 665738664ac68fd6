"""Settings, read from the environment. docs/operations.md lists them."""

from pathlib import Path

import django_stubs_ext
import environ
from platformdirs import user_data_path

django_stubs_ext.monkeypatch()
env = environ.Env()

HOME = Path(env.str("BEARINGLIFE_HOME", default="") or user_data_path("bearinglife"))
HOME.mkdir(parents=True, exist_ok=True)

SECRET_KEY = "replaced-by-a-generated-key"
DEBUG = env.bool("BEARINGLIFE_DEBUG", default=False)
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
BASE_URL = env.str("BEARINGLIFE_URL", default="http://127.0.0.1:8000").rstrip("/")

INSTALLED_APPS = [
    "bearinglife",
    "scheduling",
    "fleet",
    "lifecalc.web",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "django_filters",
    "django_tables2",
    "rest_framework",
    "simple_history",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]

ROOT_URLCONF = "bearinglife.urls"
LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "/"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "bearinglife.menu.menu",
            ],
        },
    }
]
FORM_RENDERER = "bearinglife.forms.Renderer"
DJANGO_TABLES2_TEMPLATE = "parts/table.html"

STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True

if env.str("DATABASE_URL", default=""):
    DATABASES = {"default": env.db("DATABASE_URL")}
else:
    DATABASES = {
        "default": {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": HOME / "bearinglife.sqlite3",
            "OPTIONS": {"transaction_mode": "IMMEDIATE", "timeout": 30},
        }
    }
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

TIME_ZONE = "UTC"
USE_TZ = True
LANGUAGE_CODE = "en-gb"

CELERY_BROKER_URL = env.str("REDIS_URL", default="") or "memory://"
CELERY_TASK_IGNORE_RESULT = True
CELERY_BEAT_SCHEDULE = {
    "sweep": {"task": "scheduling.tasks.sweep", "schedule": 10.0, "options": {"expires": 10}},
}
