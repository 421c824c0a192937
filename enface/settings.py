"""Django and Celery settings. What a host may change comes from the environment."""

from typing import Any

import enface.celery  # noqa: F401  (every process that has these settings must send tasks through this app)
from enface.api_settings import REST_FRAMEWORK, SPECTACULAR_SETTINGS  # noqa: F401
from enface.connections import read_broker_url, read_database
from enface.environment import ASSETS, prepare_data_dir, read_secret_key, seconds, switch, whole_number
from enface.hosting import allowed_hosts, read_site_url, read_trusted_proxies

DATA_DIR = prepare_data_dir()
SECRET_KEY = read_secret_key(DATA_DIR)
DEBUG = False

SITE_URL = read_site_url()
ALLOWED_HOSTS = allowed_hosts(SITE_URL)
CSRF_TRUSTED_ORIGINS = [SITE_URL] if SITE_URL else []
behind_https = SITE_URL.startswith("https:")
TRUSTED_PROXIES = read_trusted_proxies(required=behind_https)
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_HSTS_INCLUDE_SUBDOMAINS = behind_https
SECURE_SSL_HOST = SITE_URL.removeprefix("https://") if behind_https else None
SECURE_REDIRECT_EXEMPT = ["^healthz$"]
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if behind_https else 0
# HSTS `preload` is left off: it would let anyone add the host's whole domain to browsers' HTTPS-only list.
SILENCED_SYSTEM_CHECKS = ["security.W021"]

INSTALLED_APPS = [
    "reader.accounts",
    "reader.library",
    "reader.reading",
    "reader.review",
    "reader.words",
    "reader.dictionaries",
    "reader.api",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "reader.middleware.proxies.apply_proxy_headers",
    "django.middleware.security.SecurityMiddleware",
    "reader.middleware.headers.content_security_policy",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "reader.middleware.headers.private_by_default",
    "reader.middleware.headers.drop_unstorable_cookies",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "reader.middleware.headers.keep_api_in_english",
    "reader.middleware.database_watchdog.DatabaseWatchdog",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "reader.library.sharing.recognise_link_holders",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    # This can be last: the CSRF check reads the body only after every middleware has been entered.
    "reader.middleware.body_limits.limit_request_bodies",
]
ROOT_URLCONF = "enface.urls"
WSGI_APPLICATION = "enface.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["django.templatetags.i18n"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "reader.languages.language_choice",
                "reader.themes.theme",
            ],
        },
    },
]
CACHES = {
    "default": {
        "BACKEND": "reader.api.throttles.ThrottleCache",
        "LOCATION": DATA_DIR / "api-counts",
        # Past this many files, Django deletes some at random, which would reset those clients' counts.
        "OPTIONS": {"MAX_ENTRIES": 10_000},
    },
    # A fragment's key changes whenever its content does, so each process can keep its own cache.
    "template_fragments": {
        "BACKEND": "django.core.cache.backends.locmem.LocMemCache",
        "LOCATION": "fragments",
        "OPTIONS": {"MAX_ENTRIES": 1000},
    },
}

DATABASES = {"default": read_database(DATA_DIR)}
DATABASES["default"].update(CONN_MAX_AGE=600, CONN_HEALTH_CHECKS=True)
if DATABASES["default"]["ENGINE"] == "django.db.backends.sqlite3":
    DATABASES["default"]["OPTIONS"] = {
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA journal_size_limit=33554432",
        # A transaction that starts as a reader cannot wait for the write lock: it fails at once.
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
    }
else:
    DATABASES["default"].setdefault("OPTIONS", {}).setdefault("connect_timeout", 5)
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["reader.accounts.backends.LimitedBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
LOGIN_URL = "accounts:sign_in"
LOGIN_REDIRECT_URL = "library:index"
LOGOUT_REDIRECT_URL = "accounts:sign_in"
# Cookies are shared by all ports of a host, so Django's usual names would clash with other local sites.
SESSION_COOKIE_NAME = "enface_session"
CSRF_COOKIE_NAME = "enface_csrf"
SESSION_COOKIE_AGE = 90 * 24 * 3600
PASSWORD_RESET_TIMEOUT = 24 * 3600
OPEN_SIGN_UP = switch("ENFACE_OPEN_SIGN_UP")
STORAGE_MB_PER_USER = whole_number("ENFACE_STORAGE_MB_PER_USER", 5120)
JOBS_PER_USER = whole_number("ENFACE_JOBS_PER_USER", 20)

LANGUAGE_CODE = "en"
# Each is named in its own language, so that a person can find it whatever the page's language is.
LANGUAGES = [
    ("de", "Deutsch"),
    ("en", "English"),
    ("es", "Español"),
    ("fr", "Français"),
    ("ru", "Русский"),
    ("ja", "日本語"),
    ("zh-hans", "简体中文"),
]
LANGUAGE_COOKIE_NAME = "enface_language"
LOCALE_PATHS = [ASSETS / "locale"]
TIME_ZONE = "UTC"

# There is no MEDIA_URL for uploads: views serve them after checking access.
MEDIA_ROOT = DATA_DIR / "files"
STORAGES = {
    "default": {"BACKEND": "reader.storage.DurableStorage"},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS / "static"]
WHITENOISE_USE_FINDERS = True
# Pasted text is a form field, which this limit covers; `reader.middleware.body_limits` limits the whole request.
DATA_UPLOAD_MAX_MEMORY_SIZE = 32 * 1024 * 1024
DATA_UPLOAD_MAX_NUMBER_FILES = 500

CELERY_BROKER_URL = read_broker_url()
CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, Any] = {}
if CELERY_BROKER_URL.startswith("filesystem:"):
    CELERY_BROKER_TRANSPORT = "enface.folder_queue:Transport"
    CELERY_BROKER_TRANSPORT_OPTIONS = {"folder": str(DATA_DIR / "queue"), "polling_interval": 0.25}
elif CELERY_BROKER_URL.startswith("redis"):
    # Without these, a Redis that has stopped answering would block an upload for ever.
    CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_connect_timeout": 2, "socket_timeout": 2, "socket_keepalive": True}
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CHANNEL_ERROR_RETRY = True
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_HIJACK_ROOT_LOGGER = False

JOB_HEARTBEAT_SECONDS = 5.0
JOB_STALE_SECONDS = seconds("ENFACE_JOB_STALE_SECONDS", 60)
JOB_TIME_LIMIT_SECONDS = seconds("ENFACE_JOB_TIME_LIMIT_SECONDS", 3600)
JOB_MAX_ATTEMPTS = 3

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "{asctime} {levelname} {name}: {message}", "style": "{"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {"django": {"handlers": [], "level": "WARNING"}, "django.request": {"level": "ERROR"}},
}
