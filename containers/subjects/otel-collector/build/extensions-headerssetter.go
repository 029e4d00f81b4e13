//go:build extensions.headerssetter

package main

import "github.com/open-telemetry/opentelemetry-collector-contrib/extension/headerssetterextension"

func init() { extensions = append(extensions, headerssetterextension.NewFactory()) }
