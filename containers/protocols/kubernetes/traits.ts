// What a pod sees of its cluster.

export const NODE_NAME = "weir-node";
/** That of the shipper's own pod. */
export const OWN_NAMESPACE = "weir-logging";
export const LOGS_FOLDER = "/var/log";
export const ACCOUNT_FOLDER = "/var/run/secrets/kubernetes.io/serviceaccount";
export const KUBELET_PORT = 10_250;
export const API_HOSTS = [
  "kubernetes.default.svc",
  "kubernetes.default.svc.cluster.local",
  "kubernetes.default",
  "kubernetes",
];
