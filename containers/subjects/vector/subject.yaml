name: vector
version: 0.54.0
description: Datadog's pipeline for logs and metrics, written in Rust.
homepage: https://vector.dev
supports:
  sources: [tcp, http, file, container-logs, otlp-http, otlp-grpc, kafka, forward]
  sinks:
    - cloudwatch-put
    - cloudwatch-ndjson
    - cloudwatch-json
    - cloudwatch-hlc
    - cloudwatch-otlp
    - tcp
    - http
    - otlp-http
    - blackhole
    - firehose
    - kinesis
    - s3
    - opensearch
    - kafka
    - loki
    - splunk-hec
  transforms:
    - regex-mask
    - parse-syslog
    - parse-timestamp
    - set-field
    - filter-route
    - unwrap-json
    - add-attribute
    - join-multiline
  features: [disk-buffer, reload, tls, indexer-acks, raw-endpoint, tenants]
  except:
    - sink:
        [
          cloudwatch-ndjson,
          cloudwatch-json,
          cloudwatch-hlc,
          cloudwatch-otlp,
          tcp,
          http,
          otlp-http,
          firehose,
          kinesis,
          s3,
          opensearch,
          kafka,
          loki,
          splunk-hec,
        ]
      feature: tls
      reason: Its template names a CA file only for PutLogEvents.
    - source: netflow
      reason: It has no NetFlow source.
    - sink: otlp-grpc
      reason: Its opentelemetry sink speaks only HTTP.
    - source: [tcp, http, file, container-logs, kafka, forward]
      sink: otlp-http
      reason: Its otlp codec takes only events that have OTLP's shape, which its template does not build.
    - sink: otlp-http
      transform: [regex-mask, parse-syslog, parse-timestamp, set-field, filter-route, unwrap-json]
      reason: Its template leaves the bodies in an OTLP request as they are.
    - source: [tcp, http, otlp-http, otlp-grpc]
      transform: join-multiline
      reason: Its template joins only lines that come from files.
    - source: container-logs
      sink: [cloudwatch-ndjson, cloudwatch-json, cloudwatch-hlc, cloudwatch-otlp]
      reason: Its template names one log stream for these endpoints, and creates none.
ignores:
  # aws_cloudwatch_logs keeps one request in flight per stream, whatever request.concurrency says.
  - { parameter: parallel, sink: [cloudwatch-put, kafka] }
  - { parameter: batchSize, sink: kafka }
config: vector.yaml.liquid
env:
  # At the default level, aws_cloudwatch_logs logs every request.
  VECTOR_LOG: warn
process:
  command: [vector, --config, "{{ configFile }}"]
  versionArgs: [--version]
  archive:
    url: "https://github.com/vectordotdev/vector/releases/download/v{{ version }}/vector-{{ version }}-{{ arch }}-unknown-linux-musl.tar.gz"
    checksums: "https://github.com/vectordotdev/vector/releases/download/v{{ version }}/vector-{{ version }}-SHA256SUMS"
    path: "vector-{{ arch }}-unknown-linux-musl/bin/vector"
    arch: { linux-x64: x86_64, linux-arm64: aarch64 }
    fetched: false
# It gives itself 60 s to shut down.
waits: { stop: 70s }
docker:
  image: "timberio/vector:{{ version }}-debian"
  command: [/usr/bin/vector, --config, "{{ configFile }}"]
tried:
  version: 0.54.0
  as: local build
  except:
    - source: [otlp-http, otlp-grpc]
      feature: disk-buffer
      reason: It has not been run with acknowledgements.
    - source: container-logs
      sink: [tcp, http, blackhole]
      reason: Container logs were run only to PutLogEvents.
    - source: file
      transform: join-multiline
      reason: This part of its template was written from its source, and has not been run.
findings:
  - case: disk_buffer_mid_flow_crash_correctness
    cause: >-
      The disk buffer of Vector 0.54.0 acknowledges an event once it has encoded it, and writes the bytes to its file a
      moment later. A crash in between loses the event. Not every run meets this.
  - case: container_logs_long_lines_correctness
    source: container-logs
    cause: >-
      The file source of Vector 0.54.0 reads a rotated file and the new one in turns. If it is behind at a rotation that
      cuts a line, the line's end can come before its start, and the parts are not joined. A run meets this only when
      Vector is short of CPU.
  - case: cloudwatch_timestamps_correctness
    sink: cloudwatch-otlp
    cause: >-
      The http sink of Vector 0.54.0 batches by count and bytes, not by the events' times. A batch that spans more than
      24 hours is refused, and dropped.
  - case: [disk_buffer_crash_correctness, tcp_to_tcp_persistent_correctness, tcp_to_tcp_persistent_restart_correctness]
    sink: tcp
    after: sink-down
    cause: >-
      The socket sink of Vector 0.54.0 looks for a reset only when it flushes. It drops the few events of that flush,
      even with a disk buffer, and does not retry them. Whether a run meets this depends on timing.
  - case: cloudwatch_expired_credentials_correctness
    sink: cloudwatch-put
    after: expired-credentials
    cause: >-
      The aws_cloudwatch_logs sink of Vector 0.54.0 drops a batch that is answered with ExpiredTokenException, and no
      setting makes it retry one.
  - case: cloudwatch_deleted_stream_correctness
    sink: cloudwatch-put
    after: delete-stream
    cause: >-
      The aws_cloudwatch_logs sink of Vector 0.54.0 drops a batch that is answered with ResourceNotFoundException, even
      with `create_missing_stream`. Only later batches reach the new stream.
  - case: [firehose_partial_failure_correctness, firehose_quota_correctness]
    cause: >-
      With `request_retry_partial`, the aws_kinesis_firehose sink of Vector 0.54.0 sends the whole request again, with
      the records that were stored. Without it, the failed ones are dropped.
  - case: opensearch_request_too_large_correctness
    cause: >-
      The elasticsearch sink of Vector 0.54.0 drops a batch that gets a 413.
  - case: splunk_hec_partial_failure_correctness
    cause: >-
      The splunk_hec_logs sink of Vector 0.54.0 does not read invalid-event-number, and sends the stored events again.
  - case: splunk_hec_acknowledgement_correctness
    cause: >-
      The splunk_hec_logs sink of Vector 0.54.0 does not send a request again whose acknowledgement never comes.
  - case: kafka_source_refusal_correctness
    cause: >-
      Vector 0.54.0 drops a batch that gets a 403, and its kafka source commits past it, even with acknowledgements.
  - case: cloudwatch_credential_rotation_correctness
    sink: cloudwatch-put
    after: rotate-keys
    cause: >-
      Vector 0.54.0 reads its credentials file only once. When the old keys have expired, the aws_cloudwatch_logs sink
      drops every batch until Vector is restarted.
    cure: Use a role, whose keys it renews. Or restart it before the old keys expire.
  - case: file_partial_lines_correctness
    source: file
    after: truncate-keep-offset
    cause: >-
      The file source of Vector 0.54.0 counts the zero bytes at the start of a file as part of its first line, and
      discards that line if it is then over `max_line_bytes`. It also knows a file by those bytes, so it takes two such
      files for one, and loses more lines.
    cure: >-
      Make the application open its file for appending, or rotate by renaming. A higher `max_line_bytes` helps only if
      it is above the size that the file had.
  - case: disk_buffer_power_cut_correctness
    after: power-cut
    cause: >-
      If its disk buffer ends in a record that was cut off, Vector 0.54.0 may wait for the rest of that record without
      end. New events go to the next file, and are not sent until another restart. Whether a run meets this depends on
      timing.
    cure: Restart it once more, after it has taken new events.
  - case: disk_buffer_full_disk_correctness
    after: disk-full
    cause: >-
      When a write to its disk buffer fails, Vector 0.54.0 drops the few events on their way there, and exits with
      status 0. The write may leave half a record. After the next start it may then send no new events until another
      restart.
    cure: Give `data_dir` a volume of its own, with more room than all buffers' `max_size`.
defaults:
  - case: [container_logs_crash_correctness, container_logs_power_cut_correctness]
    source: container-logs
    after: [crash, kill]
    fault: >-
      The file source of Vector 0.54.0 saves its position once it has read a line. A crash loses the lines that wait in
      memory.
    cure: Turn on `acknowledgements` on the sink, so that a position is saved only once its lines are delivered.
  - case: cloudwatch_empty_messages_correctness
    sink: cloudwatch-put
    after: blank
    fault: >-
      The aws_cloudwatch_logs sink of Vector 0.54.0 panics on an event that encodes to no bytes, as a blank line does
      with the text codec. Vector then exits, and what it held is lost.
    cure: Put a `filter` transform with the condition `.message != ""` before the sink.
  - case: container_logs_rotation_correctness
    source: container-logs
    fault: >-
      The file source of Vector 0.54.0 looks for no new files while a full buffer holds it back, so it misses each file
      that comes and is rotated away meanwhile.
    cure: Give the sink a memory `buffer` whose `max_size` has room for the backlog, and turn on `acknowledgements`.
  - case: [kinesis_partial_failure_correctness, opensearch_partial_failure_correctness]
    sink: [kinesis, opensearch]
    fault: >-
      Vector 0.54.0 drops the records that fail in a request that gets a 200.
    cure: >-
      Set `request_retry_partial` on the sink. For OpenSearch, also give each event an id, with `id_key`.
  - case: s3_access_denied_correctness
    sink: s3
    fault: >-
      The aws_s3 sink of Vector 0.54.0 drops a batch that is denied access.
    cure: >-
      Set `retry_strategy.type` to `all`.
  - case: splunk_hec_raw_correctness
    sink: splunk-hec
    fault: >-
      Vector 0.54.0 puts nothing between the events that it sends to the raw endpoint, so they are stored as one.
    cure: >-
      Add a line end to each message, in a `remap`.
  - case: kafka_cut_requests_correctness
    sink: kafka
    fault: >-
      After a cut connection, the kafka sink of Vector 0.54.0 repeats records.
    cure: >-
      Set `enable.idempotence` in `librdkafka_options`.
  - case: file_same_header_correctness
    source: file
    after: same-header
    fault: >-
      The file source of Vector 0.54.0 knows a file by its first line. It takes files with the same header for one, and
      skips their lines.
    cure: >-
      Set `fingerprint.lines` to one more than the header has. A file is then not read until it has that many lines.
  - case: cloudwatch_certificate_renewal_correctness
    sink: cloudwatch-put
    after: renew-certificate
    fault: >-
      Vector 0.54.0 does not read a sink's CA file again, and `--watch-config` does not watch that file. The restart
      that a new CA needs loses the events that wait in memory.
    cure: Set `buffer.type` to `disk` on the sink, and restart Vector when the CA file changes.
check:
  format: vector
  signs: ['^vector\b', '^\[?"?sinks\b', '^\[?"?sources\b', '\baws_cloudwatch_logs\b']
