// The SDK exports no list of its partitions.
import { partitionsInfo } from "../../../../node_modules/@aws-sdk/core/dist-es/submodules/client/util-endpoints/lib/aws/partitions.js";

export const SDK_PARTITIONS = partitionsInfo.partitions.map(({ id, regions, outputs }) => ({
  name: id,
  regions: Object.keys(regions).filter((region) => !region.endsWith("-global")),
  domains: [outputs.dnsSuffix, outputs.dualStackDnsSuffix],
}));
