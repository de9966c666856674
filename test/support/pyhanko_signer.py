"""Signs a PDF as another vendor would, for each line of JSON. It fetches nothing."""
import json
import sys

from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers

for line in sys.stdin:
    job = json.loads(line)
    signer = signers.SimpleSigner.load(job["key"], job["cert"])
    metadata = signers.PdfSignatureMetadata(
        field_name="Theirs",
        subfilter=fields.SigSeedSubFilter.PADES,
        certify=job.get("certify", False),
        docmdp_permissions=fields.MDPPerm.NO_CHANGES if job.get("certify") else None,
    )
    with open(job["input"], "rb") as source, open(job["output"], "wb") as output:
        writer = IncrementalPdfFileWriter(source, strict=False)
        if "password" in job:
            writer.encrypt(job["password"])
        signers.sign_pdf(writer, metadata, signer=signer, output=output)
    print("{}", flush=True)
