/** What a case may ask of a subject beyond its source, sink and transform. */
export const FEATURES = ["disk-buffer", "reload", "fan-out", "indexer-acks", "raw-endpoint", "tenants", "tls"] as const;
export type Feature = (typeof FEATURES)[number];
