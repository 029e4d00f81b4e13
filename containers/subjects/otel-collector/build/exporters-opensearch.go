//go:build exporters.opensearch

package main

import "github.com/open-telemetry/opentelemetry-collector-contrib/exporter/opensearchexporter"

func init() { exporters = append(exporters, opensearchexporter.NewFactory()) }
