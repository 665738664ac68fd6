"""Settings, read from the environment. docs/operations.md lists them."""

from datetime import timedelta

import django_stubs_ext

from bearinglife import environment
from bearinglife.environment import variable

django_stubs_ext.monkeypatch()

HOME = environment.home()
SECRET_KEY = environment.secret_key(HOME)
DEBUG = variable("BEARINGLIFE_DEBUG").lower() in ("1", "true", "yes", "on")

PUBLIC_URL = environment.public_url()
BASE_URL = PUBLIC_URL or environment.served_url(HOME)  # For links that leave the service: mail, labels, calendars.
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", environment.host_of(BASE_URL)]
ALLOWED_HOSTS += variable("BEARINGLIFE_HOSTS").replace(",", " ").split()
CSRF_TRUSTED_ORIGINS = [PUBLIC_URL] if PUBLIC_URL else []

# An https address means production, behind a proxy that ends the TLS.
HTTPS = PUBLIC_URL.startswith("https:")
PROXIES = environment.whole_number("BEARINGLIFE_PROXIES", default=int(HTTPS))
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if PROXIES else None
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = HTTPS
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = HTTPS
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if HTTPS else 0
SECURE_REDIRECT_EXEMPT = [r"^(healthz|health|metrics)$"]
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": ["'self'", "data:"],  # Bootstrap draws its form controls so.
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}
MONITOR_TOKEN = variable("BEARINGLIFE_MONITOR_TOKEN")
FIRST_ADMIN_TOKEN = ""  # Made by `serve` while there is no admin.

INSTALLED_APPS = [
    "bearinglife",
    "scheduling",
    "fleet",
    "lifecalc.web",
    "bearinglife.admin_site.Config",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "csp",
    "django_filters",
    "django_tables2",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
    "simple_history",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "bearinglife.api.middleware.ApiAnswersMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "bearinglife.access.AdminDoorMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "bearinglife.urls"
LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "/"
LOGOUT_REDIRECT_URL = "sign-in"
CSRF_FAILURE_VIEW = "bearinglife.views.errors.expired_form"

AUTHENTICATION_BACKENDS = ["bearinglife.access.LimitedBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
]
# By name and address together: a plant shares few addresses, and nobody can lock a colleague out from elsewhere.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_DISABLE_ACCESS_LOG = True
AXES_CLIENT_IP_CALLABLE = "bearinglife.access.client_address"
AXES_LOCKOUT_TEMPLATE = "registration/locked.html"

API_REQUESTS_PER_MINUTE = environment.whole_number(
    "BEARINGLIFE_API_RATE", default=3000
)  # For each token; 0 is no limit.
REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "bearinglife.api.access.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_THROTTLE_CLASSES": ["bearinglife.api.access.RateLimit"],
    "DEFAULT_PARSER_CLASSES": ["fleet.api.parsing.JSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "fleet.api.errors.handle",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "bearinglife",
    "VERSION": "1",
    "DESCRIPTION": "A time with no offset is in its site's zone, and a date alone is the start of that day there.",
    "SCHEMA_PATH_PREFIX": "/api/v1/",
    "COMPONENT_SPLIT_REQUEST": True,
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
    "DISABLE_DOCSTRING_DESCRIPTIONS": True,
    "AUTHENTICATION_WHITELIST": ["bearinglife.api.access.TokenAuthentication"],
    "POSTPROCESSING_HOOKS": [
        "drf_spectacular.hooks.postprocess_schema_enum_id_removal",
        "bearinglife.api.openapi.add_errors",
        "bearinglife.api.openapi.close_bodies",
    ],
}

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

DATABASES = {"default": environment.database(HOME)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

TIME_ZONE = "UTC"
USE_TZ = True
LANGUAGE_CODE = "en-gb"

_mail = environment.mail()
vars().update(_mail)
MAIL_CONFIGURED = bool(_mail)
EMAIL_TIMEOUT = 15
DEFAULT_FROM_EMAIL = variable("EMAIL_FROM", f"bearinglife@{environment.host_of(PUBLIC_URL) or 'localhost'}")

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "filters": {"outages": {"()": "bearinglife.outages.OneLine"}},
    "formatters": {"line": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "line", "filters": ["outages"]}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},  # A refused address may hold a token.
        "waitress.queue": {"level": "ERROR"},
    },
}

REDIS_URL = environment.broker_url()
CELERY_BROKER_URL = REDIS_URL or "memory://localhost/"
# A frozen Redis costs a request two seconds. Workers and beat, in turn, never give up on it.
CELERY_BROKER_TRANSPORT_OPTIONS = (
    {"socket_timeout": 2, "socket_connect_timeout": 2, "socket_keepalive": True, "max_retries": 0}
    if REDIS_URL
    else {"polling_interval": 0.1}
)
CELERY_TASK_PUBLISH_RETRY = False
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
# A worker takes both queues unless told otherwise. deploy/ gives imports their own, so that they hold nothing up.
CELERY_TASK_QUEUES: dict[str, dict] = {"celery": {}, "imports": {"exchange": "imports", "routing_key": "imports"}}
CELERY_TASK_ROUTES = {"fleet.tasks.*": {"queue": "imports"}}
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"  # Keeps no file: what is due is decided from the database.
CELERY_TASK_IGNORE_RESULT = True
CELERY_BEAT_SCHEDULE = {
    "imports": {"task": "fleet.tasks.run_imports", "schedule": 10.0, "options": {"expires": 10}},
    "deliver": {"task": "scheduling.tasks.deliver", "schedule": 3.0, "options": {"expires": 10}},
    "notices": {"task": "scheduling.tasks.queue_notices", "schedule": 20.0, "options": {"expires": 20}},
    "sweep": {"task": "scheduling.tasks.sweep", "schedule": 5.0, "options": {"expires": 10}},
}
