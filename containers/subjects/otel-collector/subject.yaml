name: otel-collector
version: 0.165.0
description: The OpenTelemetry Collector, in its contrib distribution.
homepage: https://opentelemetry.io/docs/collector/
supports:
  sources: [tcp, file, container-logs, otlp-http, otlp-grpc, kafka, forward]
  sinks:
    [
      cloudwatch-otlp,
      cloudwatch-hlc,
      cloudwatch-put,
      otlp-http,
      otlp-grpc,
      blackhole,
      kinesis,
      s3,
      opensearch,
      kafka,
      splunk-hec,
    ]
  transforms:
    [regex-mask, parse-syslog, parse-timestamp, set-field, filter-route, unwrap-json, add-attribute, join-multiline]
  features: [disk-buffer, reload, tls, fan-out, raw-endpoint]
  except:
    - sink: [cloudwatch-otlp, cloudwatch-hlc, otlp-http, otlp-grpc, kinesis, s3, opensearch, kafka, splunk-hec]
      feature: tls
      reason: Its template names a CA file only for PutLogEvents.
    - { sink: [cloudwatch-ndjson, cloudwatch-json, http], reason: It has no generic HTTP exporter. }
    - { sink: firehose, reason: It has no exporter for Firehose. }
    - { sink: loki, reason: "It has no exporter for Loki's push API. It sends OTLP to Loki, as to the sink otlp-http." }
    - { sink: tcp, reason: It has no exporter of plain lines. Its syslog exporter puts a header before each. }
    - source: [otlp-http, otlp-grpc, kafka, forward]
      transform: parse-timestamp
      reason: Its template reads an event's own time with an operator of a receiver of lines.
    - { sink: blackhole, feature: disk-buffer, reason: Its nop exporter has no queue. }
    - sink: [cloudwatch-put, cloudwatch-hlc]
      transform: [parse-syslog, set-field, unwrap-json]
      reason: Its template sends only the body to this endpoint.
    - source: container-logs
      sink: [cloudwatch-otlp, cloudwatch-hlc]
      reason: The template names one log stream on this endpoint, and each container needs its own.
config: config.yaml.liquid
env:
  # Its awscloudwatchlogs exporter has no setting for a CA.
  SSL_CERT_FILE: "{{ sink.caFile }}"
process:
  command: [otelcol-contrib, --config, "{{ configFile }}"]
  versionArgs: [--version]
  archive:
    url: "https://github.com/open-telemetry/opentelemetry-collector-releases/releases/download/v{{ version }}/otelcol-contrib_{{ version }}_linux_{{ arch }}.tar.gz"
    # Since 0.158 each archive has its own. Earlier releases have one for each distribution, and the earliest one for all.
    checksums:
      - "https://github.com/open-telemetry/opentelemetry-collector-releases/releases/download/v{{ version }}/otelcol-contrib_{{ version }}_linux_{{ arch }}.tar.gz.sha256"
      - "https://github.com/open-telemetry/opentelemetry-collector-releases/releases/download/v{{ version }}/opentelemetry-collector-releases_otelcol-contrib_checksums.txt"
      - "https://github.com/open-telemetry/opentelemetry-collector-releases/releases/download/v{{ version }}/opentelemetry-collector-releases_checksums.txt"
    path: otelcol-contrib
    fetched: false
  go: { folder: build, version: 0.146.0 }
docker:
  image: "otel/opentelemetry-collector-contrib:{{ version }}"
  command: [/otelcol-contrib, --config, "{{ configFile }}"]
tried:
  version: 0.146.0
  as: module
  except:
    - source: container-logs
      sink: [otlp-http, otlp-grpc, blackhole]
      reason: Container logs were run only to PutLogEvents.
defaults:
  - case: [container_logs_power_cut_correctness, disk_buffer_power_cut_correctness]
    after: [power-cut]
    fault: >-
      The file_storage extension of the Collector 0.146.0 does not sync its database. After a power cut, the Collector
      may crash when it opens the damaged file, or send events again. Not every run meets this.
    cure: Set `fsync` to true on the extension.
  - source: container-logs
    case: [container_logs_long_lines_correctness, container_logs_multiline_correctness]
    fault: The container operator joins a part to the next line of its file, even if that is of the other stream.
    cure: a router that gives stdout and stderr a container operator each.
  - source: container-logs
    case: container_logs_long_lines_correctness
    fault: A character that is cut between two parts is replaced, because each part is decoded alone.
    cure: "encoding: utf-8-raw on the receiver."
  - source: container-logs
    case: container_logs_rotation_correctness
    fault: A full queue in memory holds the receiver back, and it misses each file that is rotated away meanwhile.
    cure: a sending_queue in file_storage, with room for the backlog.
  - case: cloudwatch_empty_messages_correctness
    sink: cloudwatch-put
    after: blank
    fault: >-
      With `raw_log`, the awscloudwatchlogs exporter of the Collector 0.146.0 sends the rest of a batch that holds a
      blank line, and then reports the whole batch as failed. Each retry repeats it, and later batches wait behind it.
    cure: Put a `filter` processor that drops `log.body == ""` before the exporter.
  - case: [cloudwatch_timestamps_correctness, cloudwatch_empty_batch_correctness]
    sink: cloudwatch-put
    fault: >-
      The awscloudwatchlogs exporter of the Collector 0.146.0 sends the rest of a batch that holds a time outside
      CloudWatch's window, and then reports the whole batch as failed. Each retry repeats it, and later batches wait
      behind it.
    cure: >-
      Put a `filter` processor that drops `log.time < Now() - Duration("336h") or log.time > Now() + Duration("2h")`
      before the exporter.
  - source: [file, container-logs]
    case: [container_logs_restart_correctness, file_to_cloudwatch_correctness]
    after: [restart, kill]
    fault: >-
      The filelog receiver of the Collector 0.146.0 saves no positions. Each start skips what it had not yet read or,
      with `start_at: beginning`, sends all again.
    cure: "Set `start_at: beginning` on the receiver, and `storage` to a `file_storage` extension."
  - case: kafka_source_crash_correctness
    source: kafka
    fault: >-
      The kafka receiver of the Collector 0.146.0 commits the offsets of events that wait in memory, so a crash loses
      them.
    cure: >-
      Give the exporter's `sending_queue` a `file_storage`.
  - case: disk_buffer_full_disk_correctness
    source: tcp
    after: disk-full
    fault: >-
      While its disk is full, a queue of the Collector 0.146.0 refuses events, even with `block_on_overflow`. The tcplog
      receiver then drops them.
    cure: Set `retry_on_failure.enabled` on the receiver, with a `max_elapsed_time` of 0.
  - case: reload_in_retry_correctness
    after: [reload, sighup]
    fault: >-
      On SIGHUP, the Collector 0.146.0 stops each exporter and ends its retries. A queue in memory drops what it cannot
      send at once.
    cure: Set the exporter's `sending_queue.storage` to a `file_storage` extension.
  - case: cloudwatch_certificate_renewal_correctness
    sink: cloudwatch-put
    after: renew-certificate
    fault: >-
      The awscloudwatchlogs exporter of the Collector 0.146.0 reads its CA file only once. A new CA needs a restart,
      which loses a queue in memory.
    cure: Set the exporter's `sending_queue.storage` to a `file_storage` extension.
  - case: file_same_header_correctness
    source: file
    after: same-header
    fault: >-
      The filelog receiver of the Collector 0.146.0 knows a file by its first 1,000 bytes. It takes files that begin
      alike for one, and skips their lines.
    cure: Set `fingerprint_size` on the receiver to more than the files have in common.
  - case: file_partial_lines_correctness
    source: file
    after: split-line
    fault: >-
      The filelog receiver of the Collector 0.146.0 sends an unfinished line once it has not grown for 500 ms. The rest
      of the line becomes another event.
    cure: >-
      Raise `force_flush_period` above the writer's longest pause. A last line with no line end then waits as long, and
      is lost if its file is renamed meanwhile, unless `include` matches the new name too.
findings:
  - case: container_logs_rotation_correctness
    source: container-logs
    cause: >-
      The filelog receiver of the Collector 0.146.0 reads a renamed file once more, at its next poll, and then closes
      it. Lines that the runtime writes after that poll, before it opens the new file, are lost. Not every run meets
      this.
  - case: file_partial_lines_correctness
    source: file
    after: truncate-keep-offset
    cause: >-
      The filelog receiver of the Collector 0.146.0 knows a file by its first bytes. It takes files that begin with
      zero bytes for copies of each other, and reads only one of them.
    cure: Have the writer open its file for appending, or rotate by renaming.
  - case: cloudwatch_credential_rotation_correctness
    sink: cloudwatch-put
    after: rotate-keys
    cause: >-
      The awscloudwatchlogs exporter of the Collector 0.146.0 reads its credentials file only when it starts. New keys
      need a restart, which loses a queue in memory.
    cure: Use a role, whose keys it renews, or set the exporter's `sending_queue.storage` to a `file_storage` extension.
  - case: forward_disk_buffer_crash_correctness
    source: forward
    after: crash
    cause: >-
      The fluentforward receiver of the Collector 0.146.0 acknowledges a message while it waits in memory, ahead of the
      queue on disk, so a crash can lose it. Whether a run meets this depends on timing, and a higher rate makes it
      likelier.
  - case: container_logs_crash_correctness
    source: [file, container-logs]
    after: crash
    cause: >-
      The filelog receiver of the Collector 0.146.0, like its container operator, holds up to 100 lines for up to
      100 ms, and saves its position without waiting for them. A crash loses those lines, even with a queue on disk.
      Not every run meets this.
    cure: >-
      For plain files, start it with `--feature-gates=stanza.synchronousLogEmitter`, set `start_at: beginning`, give the
      receiver and the exporter's `sending_queue` a `file_storage`, and take out the `batch` processor.
  - case: [container_logs_rotation_correctness, container_logs_crash_correctness]
    sink: cloudwatch-put
    cause: >-
      The awscloudwatchlogs exporter of the Collector 0.146.0 makes a request for each log stream in a batch. If one
      is throttled, the whole batch is sent again, with the events that were accepted. Not every run meets this.
  - case: cloudwatch_timestamps_correctness
    sink: cloudwatch-otlp
    cause: >-
      The Collector 0.165.0 batches by count and bytes, not by time. A batch that spans more than 24 hours is refused,
      and dropped.
  - case: kinesis_partial_failure_correctness
    cause: >-
      The awskinesis exporter of the Collector 0.146.0 takes a 200 for success, and ignores its failed records.
  - case: kinesis_large_records_correctness
    cause: >-
      The awskinesis exporter of the Collector 0.146.0 drops a batch with a record of over 1 MiB, whatever
      `max_record_size` says.
  - case: [s3_access_denied_correctness, s3_unanswered_request_correctness]
    cause: >-
      The awss3 exporter of the Collector 0.146.0 has no retries but the SDK's. Those do not cover a denial, and one
      request that is never answered uses up the timeout of them all.
  - case: opensearch_request_too_large_correctness
    cause: >-
      The elasticsearch exporter of the Collector 0.146.0 drops a batch that gets a 413.
  - case: opensearch_unanswered_request_correctness
    cause: >-
      The elasticsearch exporter of the Collector 0.146.0 does not retry a request that has timed out.
  - case: splunk_hec_partial_failure_correctness
    cause: >-
      The splunk_hec exporter of the Collector 0.146.0 does not read invalid-event-number, and sends the stored events
      again.
  - case: kafka_source_refusal_correctness
    cause: >-
      The Collector 0.146.0 drops a batch that gets a 403, and its kafka receiver commits past it.
check:
  format: otel-collector
  signs: ["^otel", "^receivers:", "^exporters:"]
