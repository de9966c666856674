"""Draws a file's first pages in grey with PDFium, MuPDF and Poppler. What cannot be drawn is null."""
import base64
import json
import re
import subprocess
import sys

import pymupdf
import pypdfium2

pymupdf.TOOLS.mupdf_display_errors(False)


def attempt(work, otherwise=None):
    try:
        return work()
    except Exception:
        return otherwise


def drawing(width, height, pixels):
    return {"width": width, "height": height, "pixels": base64.b64encode(pixels).decode()}


def pdfium(path, pages, scale):
    def draw(index):
        bitmap = document[index].render(scale=scale, force_bitmap_format=pypdfium2.raw.FPDFBitmap_BGRx)
        return drawing(bitmap.width, bitmap.height, bytes(bitmap.buffer)[1::4])

    document = pypdfium2.PdfDocument(path)
    try:
        document.init_forms()
        if document.formenv:
            pypdfium2.raw.FPDF_RemoveFormFieldHighlight(document.formenv)
        return [attempt(lambda: draw(index)) for index in range(min(pages, len(document)))]
    finally:
        document.close()


def mupdf(path, pages, scale):
    def draw(index):
        pixmap = document[index].get_pixmap(matrix=pymupdf.Matrix(scale, scale))
        return drawing(pixmap.width, pixmap.height, pixmap.samples[1::3])

    with pymupdf.open(path) as document:
        return [attempt(lambda: draw(index)) for index in range(min(pages, len(document)))]


def poppler(path, pages, scale):
    command = ["pdftoppm", "-q", "-gray", "-cropbox", "-r", str(72 * scale), "-l", str(pages), path]
    rest = subprocess.run(command, capture_output=True, timeout=60).stdout
    drawings = []
    while header := re.match(rb"P5\s(\d+) (\d+)\s255\s", rest):
        width, height = map(int, header.groups())
        end = header.end() + width * height
        drawings.append(drawing(width, height, rest[header.end() : end]))
        rest = rest[end:]
    return drawings


VIEWERS = {"PDFium": pdfium, "MuPDF": mupdf, "Poppler": poppler}

for line in sys.stdin:
    job = json.loads(line)
    print(json.dumps({name: attempt(lambda: draw(**job), []) for name, draw in VIEWERS.items()}), flush=True)
