# Lets the workers run your own files. CODE is their folder, and ALLOW is a file or a sweep file in it:
#
#   CODE=./mine ALLOW=sweep.yaml docker compose -f docker-compose.yml -f infra/compose.own-code.yml up
services:
  worker:
    command:
      - worker
      - --threads
      - ${WORKER_THREADS:-1}
      - --allow
      - /code/${ALLOW:?set ALLOW to a file or a sweep file in the folder CODE}
    volumes:
      - type: bind
        source: ${CODE:?set CODE to the folder of your files}
        target: /code
        read_only: true
