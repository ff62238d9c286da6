# SPDX-License-Identifier: GPL-2.0-only
"""Stand-ins for the US2066's character ROMs: the same characters, from Debian's bitmap fonts."""

import functools

from .standin_rom import SourceFont

ACROSS, DOWN = 5, 8
# Read from the datasheet's charts, 32 codes a line. U+FFFD is a picture that Unicode lacks.
ROMS = {
    "A": (
        "                ▶◀⏫⏬«»↖↗↙↘▲▼↵^ˇ█"
        " !\"#¤%&'()*+,-./0123456789:;<=>?"
        "¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§"
        "¿abcdefghijklmnopqrstuvwxyzäöñüà"
        "⁰¹²³⁴⁵⁶⁷⁸⁹½¼±≥≤μ♪♫�♥♦�｢｣“”()αεδ∞"
        "@£$¥èéùìòÇ�Øø�ÅåΔ¢ΦτλΩπΨΣΘΞ●ÆæßÉ"
        "ΓΛΠΥ_ÈÊêçğŞşİı~◇�����ƒ█▉▋▍▏₧□·↑→"
        "↓←ÁÍÓÚÝáíóúýÔôŮůČĚŘŠŽčěřšž[\\]{¦}"
    ),
    "B": (
        "                ▶◀⏫⏬£¿¡♪��✓     "
        " !\"#$%&'()*+,-./0123456789:;<=>?"
        "@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_"
        "`abcdefghijklmnopqrstuvwxyz{|}~�"
        "АБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ"
        "ĂĄĆČĎĚĘĞğıİłŃŇŐŘŚŞşŠŢŤŮŰŹŻŽ     "
        "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖ×ØÙÚÛÜÝÞß"
        "àáâãäåæçèéêëìíîïðñòóôõö÷øùúûüýþÿ"
    ),
    "C": (
        "⌠⌡∞∇↵↑↓→←┌┐└┘·®©™†§¶ΓΔΘΛΞΠΣΥΦΨΩα"
        " !\"#$%&'()*+,-./0123456789:;<=>?"
        "@ABCDEFGHIJKLMNOPQRSTUVWXYZ[¥]^_"
        "`abcdefghijklmnopqrstuvwxyz{|}→←"
        "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜñÑªº¿"
        " ｡｢｣､･ｦｧｨｩｪｫｬｭｮｯｰｱｲｳｴｵｶｷｸｹｺｻｼｽｾｿ"
        "ﾀﾁﾂﾃﾄﾅﾆﾇﾈﾉﾊﾋﾌﾍﾎﾏﾐﾑﾒﾓﾔﾕﾖﾗﾘﾙﾚﾛﾜﾝﾞﾟ"
        "áíóú¢£¥₧ƒ¡ÃãÕõØø˙¨˚ˋ´½¼×÷≥≤«»≠√‾"
    ),
}


@functools.cache
def _fonts() -> list[tuple[SourceFont, int]]:
    """Each font, and the blank columns on the left of its cell."""
    return [(SourceFont("clR6x8", ascent=DOWN - 1), 1), (SourceFont("5x8", ascent=DOWN - 1), 0)]


@functools.cache
def dots(character: str) -> bytes:
    """Eight rows of five dots. What neither font has is its code point, in binary, in a frame."""
    for font, margin in _fonts():
        ink = {(x - margin, y) for x, y in font.shape(character).ink}
        if (ink or character == " ") and all(0 <= x < ACROSS for x, _ in ink):
            return bytes(sum(16 >> x for x, y in ink if y == row) for row in range(DOWN))
    return bytes([31, *(17 | (ord(character) >> shift & 7) << 1 for shift in range(0, 18, 3)), 31])


@functools.cache
def image() -> bytes:
    return b"".join(dots(character) for rom in ROMS.values() for character in rom)
