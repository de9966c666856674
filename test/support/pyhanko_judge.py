"""Prints, for each file, what pyHanko says of each of its signatures. It fetches nothing."""
import json
import logging
import sys

from pyhanko.keys import load_certs_from_pemder
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import DocumentSecurityStore, validate_pdf_signature, validate_pdf_timestamp
from pyhanko_certvalidator import ValidationContext

logging.disable(logging.CRITICAL)


def judge(reader, signature, revocation):
    # Revocation data is required, and can come only from the file: that is what PAdES-B-LT promises.
    settings = {"trust_roots": roots, "allow_fetching": False, "revocation_mode": revocation}
    has_store = "/DSS" in reader.root
    context = DocumentSecurityStore.read_dss(reader).as_validation_context(settings) if has_store else ValidationContext(**settings)
    is_timestamp = signature.sig_object_type == "/DocTimeStamp"
    status = (validate_pdf_timestamp if is_timestamp else validate_pdf_signature)(signature, context)
    stamp = getattr(status, "timestamp_validity", None)
    return {
        "intact": status.intact,
        "valid": status.valid,
        "trusted": status.trusted,
        "timestamped": bool(stamp and stamp.intact and stamp.valid and stamp.trusted),
        "changes": status.modification_level.name if status.modification_level else None,
        "allowed": status.docmdp_ok,
        "why": str(status.diff_result) if isinstance(status.diff_result, Exception) else None,
        "name": status.signing_cert.subject.native.get("common_name"),
    }


def judge_file(path, password=None, strict=False, revocation="require"):
    with open(path, "rb") as file:
        reader = PdfFileReader(file, strict=strict)
        if reader.encrypted:
            reader.decrypt(password or "")
        for signature in reader.embedded_signatures:
            try:
                yield {"field": signature.field_name, **judge(reader, signature, revocation)}
            except Exception as error:
                yield {"field": signature.field_name, "error": repr(error)}


def guarded(file):
    try:
        return list(judge_file(**file))
    except Exception as error:
        return [{"error": repr(error)}]


for line in sys.stdin:
    job = json.loads(line)
    roots = list(load_certs_from_pemder([job["ca"]]))
    print(json.dumps([guarded(file) for file in job["files"]]), flush=True)
