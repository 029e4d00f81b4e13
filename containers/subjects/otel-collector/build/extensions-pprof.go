//go:build extensions.pprof

package main

import "github.com/open-telemetry/opentelemetry-collector-contrib/extension/pprofextension"

func init() { extensions = append(extensions, pprofextension.NewFactory()) }
