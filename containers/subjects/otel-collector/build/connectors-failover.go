//go:build connectors.failover

package main

import "github.com/open-telemetry/opentelemetry-collector-contrib/connector/failoverconnector"

func init() { connectors = append(connectors, failoverconnector.NewFactory()) }
