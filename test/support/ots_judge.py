"""Prints the digest and the attestations that the opentimestamps library finds in a proof."""
import json
import sys

from opentimestamps.core.serialize import BytesDeserializationContext
from opentimestamps.core.timestamp import DetachedTimestampFile

for line in sys.stdin:
    proof = DetachedTimestampFile.deserialize(BytesDeserializationContext(bytes.fromhex(json.loads(line))))
    attestations = sorted(repr(found) for _, found in proof.timestamp.all_attestations())
    print(json.dumps([proof.file_digest.hex(), *attestations]), flush=True)
