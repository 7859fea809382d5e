"""The pdfium functions that are called once per character or per object, bound for speed.

pypdfium2's own bindings check each argument and release the GIL, which costs several times what
these getters do. Here handles go in as `handle(address)` and results land in `byref` buffers.
"""

from __future__ import annotations

import ctypes
from typing import Any

import pypdfium2.raw as pdfium_c

handle = ctypes.c_void_p.from_param


def address_of(pointer: Any) -> int:
    """The address behind a ctypes pointer or function."""
    return ctypes.c_void_p.from_buffer(pointer).value or 0


def _bind(name: str, result: Any = ctypes.c_int) -> Any:
    function = ctypes.PYFUNCTYPE(result)(address_of(getattr(pdfium_c, name)))
    function.argtypes = None  # type: ignore[assignment]
    return function


page_text = _bind("FPDFText_GetText")
char_unicode = _bind("FPDFText_GetUnicode")
char_box = _bind("FPDFText_GetLooseCharBox", None)
char_ink_box = _bind("FPDFText_GetCharBox", None)
char_origin = _bind("FPDFText_GetCharOrigin")
char_matrix = _bind("FPDFText_GetMatrix")
char_font_size = _bind("FPDFText_GetFontSize", ctypes.c_double)
char_font_name = _bind("FPDFText_GetFontInfo")
char_object = _bind("FPDFText_GetTextObject", ctypes.c_void_p)

page_object_count = _bind("FPDFPage_CountObjects")
page_object = _bind("FPDFPage_GetObject", ctypes.c_void_p)
form_object_count = _bind("FPDFFormObj_CountObjects")
form_object = _bind("FPDFFormObj_GetObject", ctypes.c_void_p)
object_type = _bind("FPDFPageObj_GetType")
object_bounds = _bind("FPDFPageObj_GetBounds", None)
object_matrix = _bind("FPDFPageObj_GetMatrix")
set_object_matrix = _bind("FPDFPageObj_SetMatrix")
fill_colour = _bind("FPDFPageObj_GetFillColor")
stroke_colour = _bind("FPDFPageObj_GetStrokeColor")
stroke_width = _bind("FPDFPageObj_GetStrokeWidth")
set_active = _bind("FPDFPageObj_SetIsActive")
mark_count = _bind("FPDFPageObj_CountMarks")
mark = _bind("FPDFPageObj_GetMark", ctypes.c_void_p)
mark_name = _bind("FPDFPageObjMark_GetName")
image_byte_count = _bind("FPDFImageObj_GetImageDataRaw")
text_render_mode = _bind("FPDFTextObj_GetTextRenderMode")

annotation_count = _bind("FPDFPage_GetAnnotCount")
annotation = _bind("FPDFPage_GetAnnot", ctypes.c_void_p)
annotation_type = _bind("FPDFAnnot_GetSubtype")
close_annotation = _bind("FPDFPage_CloseAnnot", None)

clip_path = _bind("FPDFPageObj_GetClipPath", ctypes.c_void_p)
clip_path_count = _bind("FPDFClipPath_CountPaths")
clip_segment_count = _bind("FPDFClipPath_CountPathSegments")
clip_segment = _bind("FPDFClipPath_GetPathSegment", ctypes.c_void_p)

path_draw_mode = _bind("FPDFPath_GetDrawMode", None)
segment_count = _bind("FPDFPath_CountSegments")
path_segment = _bind("FPDFPath_GetPathSegment", ctypes.c_void_p)
segment_point = _bind("FPDFPathSegment_GetPoint")
segment_type = _bind("FPDFPathSegment_GetType")
