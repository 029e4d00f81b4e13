//go:build extensions.healthcheck

package main

import "github.com/open-telemetry/opentelemetry-collector-contrib/extension/healthcheckextension"

func init() { extensions = append(extensions, healthcheckextension.NewFactory()) }
