name: loki_tenants_correctness
title: "Loki: two tenants"
description: >-
  Lines of two tenants take turns, and each states its own as "tenant=NAME". Each has to be stored under that tenant.
type: correctness
source: tcp
sink: loki
features: [tenants]
params:
  rate: 500
events:
  - { count: 3, tenant: red }
  - { count: 2, tenant: blue }
duration: 10s
