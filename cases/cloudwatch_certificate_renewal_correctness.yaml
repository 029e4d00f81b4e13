name: cloudwatch_certificate_renewal_correctness
title: Certificate under a new CA
description: >-
  The sink's certificate is renewed under a new CA, and the CA file is replaced. A shipper that does not read the file
  again is restarted after 60 s. Every event has to arrive.
type: correctness
source: tcp
sink: cloudwatch-put
features: [tls]
params:
  rate: 500
timeline:
  - { do: renew-certificate, after: 1s }
delivery: at-least-once
duration: 10s
