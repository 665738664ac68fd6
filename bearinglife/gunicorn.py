"""gunicorn's settings: `gunicorn -c python:bearinglife.gunicorn`. Flags override them."""

from bearinglife.environment import whole_number

wsgi_app = "bearinglife.wsgi"
bind = "127.0.0.1:8000"
workers = whole_number("WEB_CONCURRENCY", default=2)
# With threads, a long download or a slow upload is not taken for a worker that hangs.
threads = 4
timeout = 120
graceful_timeout = 20
control_socket_disable = True
