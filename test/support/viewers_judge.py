"""Renders a page in grey with PDFium or MuPDF, form fields included, and prints it as base64."""
import base64
import json
import sys

import pymupdf
import pypdfium2

pymupdf.TOOLS.mupdf_display_errors(False)


def pdfium(path, page, scale):
    document = pypdfium2.PdfDocument(path)
    document.init_forms()
    if document.formenv:
        pypdfium2.raw.FPDF_RemoveFormFieldHighlight(document.formenv)
    bitmap = document[page - 1].render(scale=scale, force_bitmap_format=pypdfium2.raw.FPDFBitmap_BGRx)
    return bitmap.width, bitmap.height, bytes(bitmap.buffer)[1::4]


def mupdf(path, page, scale):
    pixmap = pymupdf.open(path)[page - 1].get_pixmap(matrix=pymupdf.Matrix(scale, scale))
    return pixmap.width, pixmap.height, pixmap.samples[1::3]


for line in sys.stdin:
    job = json.loads(line)
    width, height, pixels = {"pdfium": pdfium, "mupdf": mupdf}[job.pop("viewer")](**job)
    print(json.dumps({"width": width, "height": height, "pixels": base64.b64encode(pixels).decode()}), flush=True)
