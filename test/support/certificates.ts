// Makes X.509 certificates for one test run, so that the repository holds no private key and needs no openssl.
import { generateKeyPairSync, sign, X509Certificate } from "node:crypto";

/** One DER value of up to 65,535 bytes. */
function der(tag, ...parts) {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const { length } = body;
  const size = length < 128 ? [length] : length < 256 ? [0x81, length] : [0x82, length >> 8, length & 255];
  return Buffer.concat([Buffer.from([tag, ...size]), body]);
}
const sequence = (...parts) => der(0x30, ...parts);
const objectId = (hex) => der(6, Buffer.from(hex, "hex"));
const commonName = (name) => sequence(der(0x31, sequence(objectId("550403"), der(12, name))));
const ECDSA_WITH_SHA256 = sequence(objectId("2a8648ce3d040302"));
const IS_AUTHORITY = sequence(objectId("551d13"), der(4, sequence(der(1, [255]))));
const dnsName = (name) => sequence(objectId("551d11"), der(4, sequence(der(0x82, name))));

/** A certificate for `name` that `issuer` signs, or a root certificate if there is no issuer. */
export function makeCertificate(name, issuer?) {
  const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const key = privateKey.export({ type: "pkcs8", format: "pem" });
  const signed = sequence(
    der(0xa0, der(2, [2])),
    der(2, [1]),
    ECDSA_WITH_SHA256,
    commonName(issuer?.name ?? name),
    sequence(der(0x17, "200101000000Z"), der(0x18, "99991231235959Z")),
    commonName(name),
    publicKey.export({ type: "spki", format: "der" }),
    der(0xa3, sequence(issuer ? dnsName(name) : IS_AUTHORITY)),
  );
  const signature = der(3, [0], sign("sha256", signed, issuer?.key ?? key));
  return { name, key, cert: new X509Certificate(sequence(signed, ECDSA_WITH_SHA256, signature)).toString() };
}
