# A real StarRocks and a real Doris for the tests; see docs/testing.md. This file has not been run.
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

  doris-fe:
    image: apache/doris:fe-3.0.8
    environment:
      FE_SERVERS: fe1:172.28.80.2:9010
      FE_ID: 1
    ports:
      - "127.0.0.1:18030:8030"
      - "127.0.0.1:19030:9030"
    networks:
      doris:
        ipv4_address: 172.28.80.2
    healthcheck:
      test: ["CMD-SHELL", "mysql -h 127.0.0.1 -P 9030 -u root -e 'SHOW BACKENDS\\G' | grep -q 'Alive: true'"]
      interval: 5s
      timeout: 5s
      retries: 60

  # Clients follow the FE's redirects to this container's own address, so it publishes no port.
  doris-be:
    image: apache/doris:be-3.0.8
    environment:
      FE_SERVERS: fe1:172.28.80.2:9010
      BE_ADDR: 172.28.80.3:9050
    depends_on:
      - doris-fe
    networks:
      doris:
        ipv4_address: 172.28.80.3

networks:
  doris:
    ipam:
      config:
        - subnet: 172.28.80.0/24
