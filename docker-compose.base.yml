# The parts of a trial. The harness reads this file and starts them itself: it sets images, CPUs and limits,
# joins only the `trial` network and publishes no port. For the mock of AWS alone, after `make build`:
#
#   docker compose -f docker-compose.base.yml up receiver

x-hardened: &hardened
  init: true
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  tmpfs: ["/tmp:rw,exec,mode=1777,size=256m"]
  pids_limit: 8192
  logging:
    driver: json-file
    options: { max-size: 10m }

x-helper: &helper
  <<: *hardened
  image: weir-helpers
  build: { context: ., dockerfile: containers/Dockerfile }
  # No registry has this image, and one from an earlier build would be stale.
  pull_policy: build
  stdin_open: true

services:
  generator:
    <<: *helper
    entrypoint: [node, /weir/helpers/generator.mjs]
    # For the files of a `file` source.
    volumes: ["work:/weir/work"]
    networks:
      trial: {}

  receiver:
    <<: *helper
    entrypoint: [node, /weir/helpers/receiver.mjs]
    command: [--host, 0.0.0.0, --port, "4599"]
    ports: ["127.0.0.1:4599:4599"]
    # Some subjects reach AWS only by its real names, on port 443.
    sysctls: { net.ipv4.ip_unprivileged_port_start: "0" }
    networks:
      trial:
        aliases:
          - logs.us-east-1.amazonaws.com
          - firehose.us-east-1.amazonaws.com
          - kinesis.us-east-1.amazonaws.com
          - s3.us-east-1.amazonaws.com
          - weir.s3.us-east-1.amazonaws.com
          - s3.amazonaws.com
          - weir.s3.amazonaws.com
      published: {}

  subject:
    <<: *hardened
    image: ${WEIR_SUBJECT_IMAGE:-weir-helpers}
    volumes: ["work:/weir/work"]
    networks:
      trial: {}

  # Only in a trial with Kafka. It keeps its data in the container's own layer.
  server:
    <<: *hardened
    image: ${WEIR_SERVER_IMAGE:-apache/kafka:4.4.0}
    read_only: false
    networks:
      trial: {}

  collector:
    <<: *helper
    entrypoint: [node, /weir/helpers/collector.mjs]
    pid: service:subject
    network_mode: none
    # The disk counters of another user's process are closed without these.
    user: "0:0"
    cap_add: [SYS_PTRACE, DAC_OVERRIDE]

networks:
  trial: { internal: true }
  # An internal network cannot publish a port.
  published: {}

volumes:
  work: {}
