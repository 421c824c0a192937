"""Sentence ends in Thai and Lao. They have no full stop: a space ends a clause or a sentence."""

import re
from collections.abc import Iterator

from ebooks.text.word_lists import word_list

_PAUSE = re.compile('(?<=[\u0e01-\u0eff])[!?.…]*[”’"]? (?=[“‘"]?[\u0e01-\u0e2e\u0e40-\u0e44\u0e81-\u0ec4])')
# Conjunctions and prepositions, which tie the text on both sides of the space together.
_TIES_BACK = tuple(
    word_list(
        """และ หรือ ซึ่ง ที่ ว่า ของ กับ เพื่อให้ เพื่อที่ เพื่อจะ โดย เพราะ จึง ก็ จน แต่ก็ แล้วก็ ได้ ให้ จะ เป็น คือ เช่น รวมทั้ง รวมถึง
        ตลอดจน พร้อม ด้วย อย่าง ไป อยู่ ไว้ เนื่องจาก ทำให้ กว่า แก่ ต่อ พลาง ແລະ ຫຼື ຊຶ່ງ ເຊິ່ງ ທີ່ ວ່າ ຂອງ ກັບ ໂດຍ ເພາະ ຈຶ່ງ ກໍ"""
    )
)
_TIES_FORWARD = tuple(word_list("ว่า และ หรือ ซึ่ง ของ กับ คือ เช่น ได้แก่ แต่ โดย ชื่อ นาย จาก ใน ວ່າ ແລະ ຫຼື ຂອງ ກັບ ຄື"))
_FINAL_PARTICLES = tuple(word_list("ครับ ค่ะ คะ จ้ะ จ๊ะ นะ ไหม มั้ย เถอะ เถิด หรอก เหรอ หรือเปล่า หรือไม่ ล่ะ ເດີ ບໍ່"))
_OPENERS = tuple(
    word_list(
        """เขา เธอ ฉัน ผม ดิฉัน ข้าพเจ้า เรา พวกเขา พวกเรา มัน หล่อน คุณ นี่ อย่างไรก็ ดังนั้น นอกจากนี้ จากนั้น หลังจากนั้น ต่อมา
        ทันใดนั้น วันหนึ่ง วันรุ่งขึ้น ในที่สุด ขณะเดียวกัน ລາວ ຂ້ອຍ ເຂົາ ພວກເຮົາ ດັ່ງນັ້ນ"""
    )
)
# A sentence that opens with "when" or "if" has its main clause after the first space.
_SUBORDINATORS = tuple(word_list("เมื่อ ถ้า หาก แม้ พอ ขณะที่ ในขณะที่ หลังจากที่ ก่อนที่ เนื่องจาก ເມື່ອ ຖ້າ"))
_SPEECH_TAG = re.compile(r"[^\s“”\"]{1,20}?(?:ถาม|พูด|ตอบ|กล่าว|บอก|ร้อง|ตะโกน|กระซิบ|เอ่ย|ຖາມ|ເວົ້າ|ຕອບ)")
_MIN_MARKED_LENGTH, _MIN_UNMARKED_LENGTH, _MIN_CLAUSE_LENGTH = 15, 40, 15
_MAX_LENGTH = 400


def ends_at_spaces(text: str) -> Iterator[int]:
    start = previous = 0
    for pause in _PAUSE.finditer(text):
        if _is_end(text, pause, start, previous):
            yield pause.end() - 1
            start = pause.end()
        previous = pause.end()


def _is_end(text: str, pause: re.Match[str], start: int, previous: int) -> bool:
    """`start` is the offset of the sentence, and `previous` that of its last clause."""
    marks, following, length = pause[0].strip(), pause.end(), pause.start() - start
    if marks.endswith(("”", "’", '"')):
        return not _SPEECH_TAG.match(text, following) and not text.startswith(_TIES_BACK, following)
    if marks == ".":  # most dots close an abbreviation
        return pause.start() - previous >= _MIN_UNMARKED_LENGTH and text.startswith(_OPENERS, following)
    if marks or length > _MAX_LENGTH:
        return True
    if text.endswith(_TIES_FORWARD, 0, pause.start()):
        return False
    if text.endswith(_FINAL_PARTICLES, 0, pause.start()):
        return True
    if previous == start and text.startswith(_SUBORDINATORS, start) and not text.startswith(("เมื่อวาน", "เมื่อคืน"), start):
        return False
    if text.startswith(_OPENERS, following):
        return length >= _MIN_MARKED_LENGTH
    if text.startswith(_TIES_BACK, following) or text[pause.start() - 1] in "ๆฯໆ" or text[pause.start() - 1].isdigit():
        return False
    # Spaces also set off names and the items of a list, which are short.
    clauses = text[previous : pause.start()], text[following : following + _MIN_CLAUSE_LENGTH].partition(" ")[0]
    return length >= _MIN_UNMARKED_LENGTH and min(map(len, clauses)) >= _MIN_CLAUSE_LENGTH
