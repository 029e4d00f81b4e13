//go:build extensions.sigv4auth

package main

import "github.com/open-telemetry/opentelemetry-collector-contrib/extension/sigv4authextension"

func init() { extensions = append(extensions, sigv4authextension.NewFactory()) }
