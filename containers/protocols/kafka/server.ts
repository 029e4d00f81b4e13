import type { Server, ServerPlaces } from "../traits.ts";

export const PARTITIONS = 4;
const CLUSTER_ID = "d2Vpcndlaxdlaxdlaxdlaw";

const properties = (settings: Record<string, unknown>) =>
  Object.entries(settings)
    .map(([name, value]) => `${name}=${value}\n`)
    .join("");

/** One node that is broker and controller. A client of the listener RELAYED is told the receiver's address. */
function settingsOf({ dir, listenHost, address, relayedPort: relayed, sparePort: controller, relay }: ServerPlaces) {
  const controllerHost = listenHost === "0.0.0.0" ? "127.0.0.1" : listenHost;
  const advertised = relay ?? { host: address.host, port: relayed };
  return {
    "process.roles": "broker,controller",
    "node.id": 1,
    "controller.quorum.voters": `1@${controllerHost}:${controller}`,
    "controller.listener.names": "CONTROLLER",
    "inter.broker.listener.name": "DIRECT",
    "listener.security.protocol.map": "DIRECT:PLAINTEXT,RELAYED:PLAINTEXT,CONTROLLER:PLAINTEXT",
    listeners: `DIRECT://${listenHost}:${address.port},RELAYED://${listenHost}:${relayed},CONTROLLER://${controllerHost}:${controller}`,
    "advertised.listeners": `DIRECT://${address.host}:${address.port},RELAYED://${advertised.host}:${advertised.port}`,
    "log.dirs": `${dir}/data`,
    "num.partitions": PARTITIONS,
    "offsets.topic.replication.factor": 1,
    "offsets.topic.num.partitions": 1,
    "transaction.state.log.replication.factor": 1,
    "transaction.state.log.min.isr": 1,
    "transaction.state.log.num.partitions": 1,
    "group.initial.rebalance.delay.ms": 0,
    // The cleaner would set aside 128 MiB, for a trial that it has no time to clean.
    "log.cleaner.dedupe.buffer.size": 2 ** 21,
  };
}

export const server: Server = {
  name: "kafka",
  title: "Kafka",
  version: "4.4.0",
  image: { name: "apache/kafka:4.4.0", jars: "/opt/kafka/libs" },
  maven: {
    artifacts: ["org.apache.kafka:kafka_2.13:4.4.0", "org.slf4j:slf4j-simple:1.7.36"],
    sha256: "2af3725e9a6084d8293167882e227dd0e8250c7c3ec298a0793780248eb87dec",
  },
  leastJava: 17,
  launch: (places) => ({
    files: {
      "server.properties": properties(settingsOf(places)),
      // All that formatting the storage has to write. The tool for it would take a second JVM's start.
      "data/meta.properties": properties({ version: 1, "node.id": 1, "cluster.id": CLUSTER_ID }),
    },
    args: [
      // A trial is too short for the optimizing compiler to earn the CPU that it takes.
      ...["-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-XX:-UsePerfData"],
      ...["-Dorg.slf4j.simpleLogger.defaultLogLevel=warn", "kafka.Kafka", `${places.dir}/server.properties`],
    ],
  }),
};
