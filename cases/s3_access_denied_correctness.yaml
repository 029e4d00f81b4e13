name: s3_access_denied_correctness
title: "S3: access denied for a moment"
description: >-
  Two uploads are denied access, as while a policy is changed. Their events have to come again.
type: correctness
source: tcp
sink: s3
params:
  rate: 500
timeline:
  - { do: access-denied, requests: 2 }
duration: 10s
