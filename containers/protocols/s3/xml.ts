import XmlBuilder from "fast-xml-builder";
import type { Answer } from "../../receiver/serving/reply.ts";

export const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';
const builder = new XmlBuilder({ ignoreAttributes: false });

export function xmlAnswer(root: string, members: object, status = 200): Answer {
  const namespace = root === "Error" ? {} : { "@_xmlns": "http://s3.amazonaws.com/doc/2006-03-01/" };
  const body = DECLARATION + builder.build({ [root]: { ...namespace, ...members } });
  return { status, contentType: "application/xml", body };
}

export function emptyAnswer(headers: Record<string, string> = {}, status = 200): Answer {
  return { status, contentType: "application/xml", body: "", headers };
}
