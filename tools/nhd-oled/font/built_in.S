/* SPDX-License-Identifier: GPL-2.0-only */
/* The fonts for a panel with no ROM: some of the system's console fonts, named by the Makefile. */

	.macro	embed name, path
	.global	\name, \name\()_size
	.balign	4
\name\()_size:
	.long	1f - \name
\name:
	.incbin	"\path"
1:
	.endm

	.section .rodata
	embed	built_in_font_8, FONT_8
	embed	built_in_more_8, MORE_8
	embed	built_in_font_12, FONT_12
	embed	built_in_font_16, FONT_16

	.section .note.GNU-stack, "", %progbits
