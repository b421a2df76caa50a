FROM python:3.11-slim AS build
WORKDIR /src
COPY requirements.lock .
RUN python -m venv /opt/panitia && /opt/panitia/bin/pip install --no-cache-dir --require-hashes -r requirements.lock
COPY . .
RUN /opt/panitia/bin/pip install --no-cache-dir --no-deps . && /opt/panitia/bin/pip uninstall -y pip setuptools

FROM python:3.11-slim
RUN useradd --uid 10001 --no-create-home panitia && install -d -o panitia -m 700 /data
COPY --from=build /opt/panitia /opt/panitia
ENV PATH=/opt/panitia/bin:$PATH PANITIA_DATA=/data
USER panitia
WORKDIR /data
VOLUME /data
ENTRYPOINT ["panitia"]
CMD ["run"]
