import protobuf from "protobufjs";

// Only the fields that Weir reads or writes, with their numbers in opentelemetry-proto and google/rpc/status.proto.
// All others are passed over as unknown.
const { root } = protobuf.parse(`
  syntax = "proto3";
  message Request { repeated ResourceLogs resourceLogs = 1; }
  message ResourceLogs { Resource resource = 1; repeated ScopeLogs scopeLogs = 2; string schemaUrl = 3; }
  message ResourceHead { Resource resource = 1; string schemaUrl = 3; }
  message Resource { repeated KeyValue attributes = 1; }
  message ScopeLogs { Scope scope = 1; repeated LogRecord logRecords = 2; string schemaUrl = 3; }
  message ScopeHead { Scope scope = 1; string schemaUrl = 3; }
  message Scope { string name = 1; string version = 2; repeated KeyValue attributes = 3; }
  message LogRecord {
    fixed64 timeUnixNano = 1; AnyValue body = 5; repeated KeyValue attributes = 6; fixed64 observedTimeUnixNano = 11;
    int32 severityNumber = 2; string severityText = 3; fixed32 flags = 8; bytes traceId = 9; bytes spanId = 10;
    string eventName = 12;
  }
  message KeyValue { string key = 1; AnyValue value = 2; }
  message AnyValue {
    oneof value {
      string stringValue = 1; bool boolValue = 2; int64 intValue = 3; double doubleValue = 4;
      ArrayValue arrayValue = 5; KeyValueList kvlistValue = 6; bytes bytesValue = 7;
    }
  }
  message ArrayValue { repeated AnyValue values = 1; }
  message KeyValueList { repeated KeyValue values = 1; }
  message Response { PartialSuccess partialSuccess = 1; }
  message PartialSuccess { int64 rejectedLogRecords = 1; string errorMessage = 2; }
  message Status { int32 code = 1; string message = 2; }
`);
root.resolveAll();

const types = new Map<string, protobuf.Type>();

export function messageType(name: string): protobuf.Type {
  if (!types.has(name)) types.set(name, root.lookupType(name));
  return types.get(name) as protobuf.Type;
}

export const RECORD_FIELD = {
  TIME: 1,
  SEVERITY_NUMBER: 2,
  SEVERITY_TEXT: 3,
  BODY: 5,
  ATTRIBUTES: 6,
  FLAGS: 8,
  TRACE_ID: 9,
  SPAN_ID: 10,
  OBSERVED_TIME: 11,
  EVENT_NAME: 12,
} as const;
