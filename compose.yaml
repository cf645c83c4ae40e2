# A real StarRocks for the tests; see docs/testing.md. This file has not been run.
services:
  starrocks:
    image: starrocks/allin1-ubuntu:3.5-latest
    # The image's FE redirects loads to 127.0.0.1:8040, so the ports must keep their numbers.
    ports:
      - "127.0.0.1:8030:8030"
      - "127.0.0.1:8040:8040"
      - "127.0.0.1:9030:9030"
    healthcheck:
      test: ["CMD-SHELL", "mysql -h 127.0.0.1 -P 9030 -u root -e 'SHOW BACKENDS\\G' | grep -q 'Alive: true'"]
      interval: 5s
      timeout: 5s
      retries: 60
