name: aws-for-fluent-bit
version: 3.2.2
description: >-
  AWS's build of Fluent Bit, for ECS and EKS. Version 3.2.2 holds Fluent Bit 4.2.2. Its image has not been run. The
  template was tried on a local build of Fluent Bit 5.1.1.
homepage: https://github.com/aws/aws-for-fluent-bit
supports:
  sources: [tcp, file, container-logs]
  sinks: [cloudwatch-put]
  transforms: [parse-timestamp, join-multiline]
  except:
    - source: tcp
      transform: join-multiline
      reason: Its template joins only lines that come from files.
ignores: [batchSize]
tls: [cloudwatch-put]
config: fluent-bit.yaml.liquid
process:
  # The path in the image, so that another build of Fluent Bit on PATH is not taken for AWS's.
  command: [/fluent-bit/bin/fluent-bit, -c, "{{ configFile }}"]
  versionArgs: [--version]
docker:
  image: "amazon/aws-for-fluent-bit:{{ version }}"
  command: [/fluent-bit/bin/fluent-bit, -c, "{{ configFile }}"]
tried:
  version: fluent-bit-5.1.1
  as: local build
  except:
    - reason: The template has been run only on Fluent Bit 5.1.1, not on AWS's build or on the 4.2.2 in it.
check: { format: fluent-bit }
