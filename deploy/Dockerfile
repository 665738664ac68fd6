# Built from the repository's root: docker build -f deploy/Dockerfile .
FROM python:3.11-slim

ENV PYTHONUNBUFFERED=1 PIP_NO_CACHE_DIR=1 PIP_ROOT_USER_ACTION=ignore BEARINGLIFE_HOME=/var/lib/bearinglife

COPY requirements.txt /src/
RUN pip install -r /src/requirements.txt
COPY . /src/
RUN pip install --no-deps /src && useradd --system --create-home --home-dir /var/lib/bearinglife bearinglife

USER bearinglife
WORKDIR /var/lib/bearinglife
VOLUME /var/lib/bearinglife
EXPOSE 8000
# Alone, the image is the whole service on SQLite. compose.yaml gives it other commands.
CMD ["bearinglife", "serve", "--host", "0.0.0.0"]
