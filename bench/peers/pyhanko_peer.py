import os
import sys


def sign(source, target, key):
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import signers

    signer = signers.SimpleSigner.load_pkcs12(key, passphrase=b"peer")
    with open(source, "rb") as original, open(target, "x+b") as output:
        metadata = signers.PdfSignatureMetadata(field_name="Signature1")
        signers.sign_pdf(IncrementalPdfFileWriter(original), metadata, signer=signer, output=output)


def verify(source):
    import logging

    from pyhanko.pdf_utils.reader import PdfFileReader
    from pyhanko.sign.validation import validate_pdf_signature
    from pyhanko_certvalidator import ValidationContext

    logging.disable(logging.CRITICAL)
    with open(source, "rb") as file:
        for signature in PdfFileReader(file).embedded_signatures:
            context = ValidationContext(trust_roots=[], allow_fetching=False)
            assert validate_pdf_signature(signature, context).intact


{"sign": sign, "verify": verify}[sys.argv[1]](*sys.argv[2:])
if os.path.exists("/proc/self/status"):
    print(open("/proc/self/status").read(), file=sys.stderr)
