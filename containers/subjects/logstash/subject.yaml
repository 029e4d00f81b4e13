name: logstash
version: 9.5.2
description: Elastic's log pipeline, on the JVM.
homepage: https://www.elastic.co/logstash
supports:
  sources: [tcp, http, file, netflow]
  sinks: [tcp, http, blackhole, cloudwatch-ndjson, cloudwatch-json, cloudwatch-hlc]
  transforms: [regex-mask, parse-syslog, parse-timestamp, set-field, filter-route, unwrap-json]
  features: [disk-buffer, reload]
  except:
    - { sink: http, transform: filter-route, reason: The template routes only over TCP. }
    - { sink: cloudwatch-put, reason: "Its bundled CloudWatch output sends metrics, not logs." }
    - { sink: [cloudwatch-otlp, otlp-http, otlp-grpc], reason: It bundles no OTLP plugin. }
    - source: netflow
      sink: [cloudwatch-ndjson, cloudwatch-json, cloudwatch-hlc]
      reason: The template sends only lines to CloudWatch.
    - { source: container-logs, reason: The template does not take off CRI prefixes or join the parts of a line. }
    - { transform: join-multiline, reason: The template does not join lines. }
config: logstash.conf.liquid
files: [logstash.yml.liquid]
env:
  # Its heap is otherwise 1 GiB, whatever the limit.
  LS_JAVA_OPTS: >-
    {% if memoryLimitBytes %}{% assign heapMiB = memoryLimitBytes | divided_by: 2097152 | floor -%}
    -Xms{{ heapMiB }}m -Xmx{{ heapMiB }}m{% endif %}
process:
  command: [logstash, --path.settings, "{{ configDir }}"]
  installFolders: [/usr/share/logstash/bin]
  versionArgs: [--version]
docker:
  image: "docker.elastic.co/logstash/logstash:{{ version }}"
  command: [/usr/share/logstash/bin/logstash, --path.settings, "{{ configDir }}"]
waits: { probe: 2m }
