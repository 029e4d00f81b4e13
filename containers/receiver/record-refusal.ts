/** Why a sink did not store a record. */
export interface RecordRefusal {
  /** The rule's name, such as `requestBytes`. */
  rule: string;
  /**
   * True if the same record will be taken later, and false if the client has no reason to send it again. Unset if the
   * client has to change something first, such as the size of its batch.
   */
  mayRetry?: boolean | undefined;
}

export const OVER_QUOTA: RecordRefusal = { rule: "overQuota", mayRetry: true };

export const finalRefusal = (rule: string): RecordRefusal => ({ rule, mayRetry: false });
