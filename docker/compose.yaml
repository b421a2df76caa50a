name: panitia

services:
  bot:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    env_file: ../.env
    environment:
      PANITIA_DATA: /data
    volumes:
      - data:/data
    init: true
    restart: unless-stopped
    stop_grace_period: 30s
    healthcheck:
      test: ["CMD", "panitia", "doctor"]
      interval: 5m
      timeout: 1m
      start_period: 1m

volumes:
  data:
