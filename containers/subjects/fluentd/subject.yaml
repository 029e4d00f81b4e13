name: fluentd
version: 1.19.3
description: >-
  A log collector in Ruby. PutLogEvents needs the gem fluent-plugin-cloudwatch-logs, so the image is the makers' own
  CloudWatch variant, which adds that gem to the plain one.
homepage: https://www.fluentd.org
supports:
  sources: [tcp, file, container-logs, forward]
  sinks: [cloudwatch-put, cloudwatch-ndjson, cloudwatch-json, cloudwatch-hlc, http, blackhole]
  transforms: [parse-timestamp, regex-mask, parse-syslog, filter-route, set-field, unwrap-json, join-multiline]
  features: [disk-buffer, reload]
  except:
    - sink: tcp
      reason: Fluentd has no output of plain lines over TCP. Its forward output speaks a binary protocol of its own.
    - sink: [cloudwatch-otlp, otlp-http, otlp-grpc]
      reason: OTLP output is a separate plugin, which the official image lacks.
    - sink: [cloudwatch-put, cloudwatch-hlc]
      transform: [parse-syslog, filter-route, set-field, unwrap-json]
      reason: The template sends only lines to this endpoint.
    - source: container-logs
      sink: [cloudwatch-ndjson, cloudwatch-json, cloudwatch-hlc]
      reason: The template names one log stream on this endpoint, and each container needs its own.
    - source: container-logs
      transform: [parse-timestamp, parse-syslog, filter-route, unwrap-json]
      reason: The template parses these in the source, whose one parser is taken by the CRI prefix.
    - source: forward
      transform: [parse-timestamp, parse-syslog, filter-route, unwrap-json]
      reason: The template parses these in the source, and the forward source takes no parser.
tried:
  version: 1.19.3
  as: local build
  except:
    - source: forward
      sink: [cloudwatch-put, cloudwatch-ndjson, cloudwatch-json, cloudwatch-hlc, blackhole]
      reason: The forward source was run only to the http sink.
findings:
  - case: disk_buffer_power_cut_correctness
    cause: >-
      After a power cut, Fluentd 1.19.3 appends to its last chunk on disk without checking how that chunk ends. The
      first new line is joined to the damaged one.
  - case: cloudwatch_credential_rotation_correctness
    sink: cloudwatch-put
    cause: >-
      The AWS SDK in Fluentd 1.19.3 reads its credentials file only when it starts. New keys need a restart, which loses
      a buffer in memory.
    cure: Use a role, whose keys it renews.
  - case: container_logs_rotation_correctness
    source: container-logs
    cause: >-
      The tail input of Fluentd 1.19.3 reads all files on one thread, each to its end. It notices no rotation meanwhile,
      nor while it waits for room in the buffer. If it falls a whole rotation behind, it never opens the file that came
      and went. Whether a run meets this depends on how much CPU it gets.
defaults:
  - sink: &posted [cloudwatch-ndjson, cloudwatch-json, cloudwatch-hlc]
    case: [cloudwatch_batch_limits_correctness, cloudwatch_invalid_utf8_correctness, cloudwatch_outage_correctness]
    fault: A chunk may hold 8 MiB, where CloudWatch takes 1 MiB, and a refused one is not sent again.
    cure: chunk_limit_size in the buffer.
  - sink: [cloudwatch-put, cloudwatch-ndjson, cloudwatch-json, cloudwatch-hlc]
    case: cloudwatch_oversize_events_correctness
    fault: One line over the event limit costs its whole chunk.
    cure: message_length_limit on the tcp source.
  - sink: *posted
    case: cloudwatch_invalid_utf8_correctness
    fault: Invalid bytes are sent as they are, and the chunk is too large once CloudWatch has repaired them.
    cure: a record_transformer that calls scrub on the message.
  - sink: *posted
    case: [cloudwatch_throttling_correctness, cloudwatch_outage_correctness]
    fault: The http output does not send a chunk again after a 429 or a 500.
    cure: retryable_response_codes 429,500,502,503,504.
  - sink: *posted
    case: cloudwatch_unanswered_request_correctness
    fault: The http output has no timeout, so a chunk whose request is never answered is not sent again.
    cure: read_timeout 30.
  - source: container-logs
    case: [container_logs_long_lines_correctness, container_logs_multiline_correctness]
    fault: concat joins a part to the next line of its file, even if that is of the other stream.
    cure: a tag for each file, and a stream_identity_key that holds the stream.
  - source: container-logs
    case: container_logs_crash_correctness
    fault: >-
      The tail input of Fluentd 1.19.3 saves a file's position once its lines are in the buffer. That buffer is in
      memory, so a crash loses the lines that it holds.
    cure: a buffer of @type file.
config: fluent.conf.liquid
process:
  command:
    - fluentd
    # Only the supervisor answers SIGHUP. Elsewhere it would be a second Ruby process with nothing to do.
    - &supervisor '{% if features contains "reload" %}--workers=1{% else %}--no-supervisor{% endif %}'
    - -c
    - "{{ configFile }}"
  installFolders: [/opt/fluent/bin]
  versionArgs: [--version]
docker:
  image: "fluent/fluentd-kubernetes-daemonset:v{{ version }}-debian-cloudwatch-1.0"
  # This image turns off the plain image's jemalloc, for the sake of a systemd plugin that is not loaded here.
  command: [env, LD_PRELOAD=/usr/lib/libjemalloc.so.2, fluentd, *supervisor, -c, "{{ configFile }}"]
check:
  format: fluentd
  signs: ['^fluentd?\.conf', '^\s*<match\b', '^\s*@type\b']
